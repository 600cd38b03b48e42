package apertura.solver;

import java.util.function.DoubleUnaryOperator;

/** How far DNCG moves towards the oracle's point. */
@FunctionalInterface
public interface StepRule {

    /** The step that minimises the merit, by golden section on log α. It finds a local minimum to about 2 %. */
    StepRule LINE_SEARCH = (k, merit) -> {
        double ratio = (Math.sqrt(5) - 1) / 2;
        double low = Math.log(1e-3 / k);
        double high = 0;
        double left = high - ratio * (high - low);
        double right = low + ratio * (high - low);
        double atLeft = merit.applyAsDouble(Math.exp(left));
        double atRight = merit.applyAsDouble(Math.exp(right));
        while (high - low > 0.08) {
            if (atLeft < atRight) {
                high = right;
                right = left;
                atRight = atLeft;
                left = high - ratio * (high - low);
                atLeft = merit.applyAsDouble(Math.exp(left));
            } else {
                low = left;
                left = right;
                atLeft = atRight;
                right = low + ratio * (high - low);
                atRight = merit.applyAsDouble(Math.exp(right));
            }
        }
        return high == 0 && merit.applyAsDouble(1) < atRight ? 1 : Math.exp(atLeft < atRight ? left : right);
    };

    /**
     * The step α in [0, 1] of iteration k, which counts from 1.
     *
     * @param merit what the method would like to lower, as a function of α
     */
    double step(int k, DoubleUnaryOperator merit);

    static StepRule constant(double step) {
        return (k, merit) -> step;
    }
}
