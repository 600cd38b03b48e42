package apertura.experiments;

import apertura.solver.ConvexSet;
import apertura.solver.LinearMap;
import apertura.solver.Stage;
import java.util.Arrays;
import java.util.function.Function;
import java.util.random.RandomGenerator;
import org.jspecify.annotations.Nullable;

/**
 * The three-stage asset allocation of Zhou's section 4.5. A decision holds n assets and cash, then the n sales and the n
 * purchases that precede the next returns. Wealth W has the utility W − W²/3w₀.
 */
record Market(int assets, double wealth, double mostTrade, Function<RandomGenerator, double[]> returns) {
    private static final double FEE = 0.05;

    int size() {
        return 3 * assets + 1;
    }

    /** Equal holdings, and no trades. */
    double[] start() {
        return Arrays.copyOf(Numbers.filled(assets + 1, wealth / (assets + 1)), size());
    }

    /** The holdings of a first decision are 0 or more and sum to the wealth. Later ones are free. */
    ConvexSet decisions(boolean first) {
        return x -> {
            double[] nearest = x.clone();
            if (first) {
                double[] shares = ConvexSet.simplex()
                        .nearest(Arrays.stream(x, 0, assets + 1)
                                .map(v -> v / wealth)
                                .toArray());
                for (int i = 0; i <= assets; i++) {
                    nearest[i] = wealth * shares[i];
                }
            }
            for (int i = assets + 1; i < x.length; i++) {
                nearest[i] = Math.max(0, Math.min(mostTrade, x[i]));
            }
            return nearest;
        };
    }

    /** Minus the utility of the holdings, which come first in x. */
    double loss(double[] x, double smoothing, double @Nullable [] gradient) {
        double total = 0;
        for (int i = 0; i <= assets; i++) {
            total += x[i];
        }
        if (gradient != null) {
            Arrays.fill(gradient, 0, assets + 1, 2 * total / (3 * wealth) - 1);
        }
        return total * total / (3 * wealth) - total;
    }

    /** From a decision to the holdings after these returns. */
    LinearMap growth(double[] factors) {
        return new LinearMap() {
            @Override
            public double[] apply(double[] x) {
                double[] after = new double[assets + 1];
                after[assets] = x[assets];
                for (int i = 0; i < assets; i++) {
                    double sold = x[assets + 1 + i];
                    double bought = x[2 * assets + 1 + i];
                    after[i] = factors[i] * (x[i] - sold + bought);
                    after[assets] += (1 - FEE) * sold - (1 + FEE) * bought;
                }
                return after;
            }

            @Override
            public double[] adjoint(double[] y) {
                double[] x = new double[size()];
                x[assets] = y[assets];
                for (int i = 0; i < assets; i++) {
                    x[i] = factors[i] * y[i];
                    x[assets + 1 + i] = (1 - FEE) * y[assets] - x[i];
                    x[2 * assets + 1 + i] = x[i] - (1 + FEE) * y[assets];
                }
                return x;
            }
        };
    }

    Stage firstStage() {
        Stage.Link none = new Stage.Link(LinearMap.of(size()), new double[0], LinearMap.of(0), y -> y);
        return new Stage((x, smoothing, gradient) -> 0, decisions(true), none, start(), random -> later(random, false));
    }

    private Stage later(RandomGenerator random, boolean last) {
        double[] start = Arrays.copyOf(start(), last ? assets + 1 : size());
        LinearMap holdings = new LinearMap() {
            @Override
            public double[] apply(double[] x) {
                return Arrays.copyOf(x, assets + 1);
            }

            @Override
            public double[] adjoint(double[] y) {
                return Arrays.copyOf(y, start.length);
            }
        };
        Stage.Link link = new Stage.Link(holdings, new double[assets + 1], growth(returns.apply(random)), y -> y);
        return new Stage(this::loss, decisions(false), link, start, last ? null : next -> later(next, true));
    }

    /** The loss of both periods on one path of returns, for a first decision followed by the second stage's trades. */
    double pathLoss(double[] both, double[] firstReturns, double[] secondReturns, double @Nullable [] gradient) {
        double[] second = new double[size()];
        System.arraycopy(growth(firstReturns).apply(both), 0, second, 0, assets + 1);
        System.arraycopy(both, size(), second, assets + 1, 2 * assets);
        double[] lastSlope = new double[assets + 1];
        double[] ownSlope = new double[assets + 1];
        double value = loss(growth(secondReturns).apply(second), 0, lastSlope) + loss(second, 0, ownSlope);
        if (gradient != null) {
            double[] slope = growth(secondReturns).adjoint(lastSlope);
            Arrays.setAll(ownSlope, i -> ownSlope[i] + slope[i]);
            System.arraycopy(growth(firstReturns).adjoint(ownSlope), 0, gradient, 0, size());
            System.arraycopy(slope, assets + 1, gradient, size(), 2 * assets);
        }
        return value;
    }
}
