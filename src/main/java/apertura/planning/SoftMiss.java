package apertura.planning;

import apertura.solver.ScalarFunction;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * A smooth form of how far a goal is missed, over doses in units of the highest prescription. For a dose-volume goal it
 * rests on the dose at which the sigmoid count of rows equals the allowed share, and is nonconvex. For a maximum, a
 * minimum or a mean it rests on log-sum-exp, and is convex.
 */
final class SoftMiss implements ScalarFunction {
    private static final double THETA = 0.003;
    /** Beyond this many θ a sigmoid is 0 or 1 to rounding. */
    private static final double SATURATED = 30;

    private final Criterion criterion;
    private final double shift;

    /** Shifted so that it equals {@code miss} at x. */
    SoftMiss(Criterion criterion, double[] x, double miss) {
        this.criterion = criterion;
        shift = miss - deciding(x, null);
    }

    @Override
    public double evaluate(double[] x, double smoothing, double @Nullable [] gradient) {
        return deciding(x, gradient) + shift;
    }

    private double deciding(double[] x, double @Nullable [] gradient) {
        int[] rows = criterion.rows();
        double[] keys = new double[rows.length];
        double worst = Double.NEGATIVE_INFINITY;
        for (int i = 0; i < keys.length; i++) {
            keys[i] = criterion.sign() * x[rows[i]] / THETA;
            worst = Math.max(worst, keys[i]);
        }
        double[] pull = new double[keys.length];
        double at = criterion.allowedShare() == 0 ? softMaximum(keys, worst, pull) : softQuantile(keys, x, pull);
        double total = Arrays.stream(pull).sum();
        for (int i = 0; gradient != null && total > 0 && i < rows.length; i++) {
            gradient[rows[i]] = criterion.sign() * pull[i] / total;
        }
        return THETA * at;
    }

    private static double softMaximum(double[] keys, double worst, double[] pull) {
        double sum = 0;
        for (int i = 0; i < keys.length; i++) {
            pull[i] = keys[i] < worst - SATURATED ? 0 : Math.exp(keys[i] - worst);
            sum += pull[i];
        }
        return worst + Math.log(sum);
    }

    /** Newton's method from the sharp quantile, kept within a bracket. */
    private double softQuantile(double[] keys, double[] x, double[] pull) {
        float[] dose = new float[x.length];
        for (int row : criterion.rows()) {
            dose[row] = (float) x[row];
        }
        float[] shares = criterion.shares();
        double at = criterion.sign() * criterion.decidingGy(dose) / THETA;
        double low = at - SATURATED;
        double high = at + SATURATED;
        for (int k = 0; k < 50; k++) {
            double excess = -criterion.allowedShare();
            double slope = 0;
            for (int i = 0; i < keys.length; i++) {
                double u = keys[i] - at;
                double sigmoid = u > SATURATED ? 1 : u < -SATURATED ? 0 : 1 / (1 + Math.exp(-u));
                pull[i] = shares[i] * sigmoid * (1 - sigmoid);
                excess += shares[i] * sigmoid;
                slope += pull[i];
            }
            if (excess > 0) {
                low = at;
            } else {
                high = at;
            }
            double next = at + excess / slope;
            if (Math.abs(next - at) < 1e-6) {
                return next;
            }
            at = next > low && next < high ? next : (low + high) / 2;
        }
        return at;
    }
}
