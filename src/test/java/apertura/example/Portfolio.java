package apertura.example;

import apertura.solver.LinearOracle;
import apertura.solver.ScalarFunction;
import java.util.Comparator;
import java.util.Random;
import java.util.stream.IntStream;

/**
 * The cardinality-constrained portfolio models of Cheng, Lan and Romeijn, section 4.1, written against the public
 * solver API. A point is the assets' weights, then CVaR's threshold u, then the cardinality constraint's v.
 *
 * @param returns by week, then by asset
 * @param index the return to beat in each week
 */
record Portfolio(double[][] returns, double[] index) {
    /** The share of the weeks that CVaR averages over. */
    static final double TAIL = 0.1;

    static final double U_BOUND = 0.1;
    static final double V_BOUND = 0.5;

    /** Every asset follows the market, with its own exposure, drift and noise. */
    static Portfolio seeded(long seed, int weeks, int assets) {
        Random random = new Random(seed);
        double[] exposure = random.doubles(assets, 0.6, 1.4).toArray();
        double[] drift = random.doubles(assets, -0.004, 0.008).toArray();
        double[] index = IntStream.range(0, weeks)
                .mapToDouble(w -> 0.002 + 0.02 * random.nextGaussian())
                .toArray();
        double[][] returns = new double[weeks][assets];
        for (int w = 0; w < weeks; w++) {
            for (int i = 0; i < assets; i++) {
                returns[w][i] = exposure[i] * index[w] + drift[i] + 0.015 * random.nextGaussian();
            }
        }
        return new Portfolio(returns, index);
    }

    int assets() {
        return returns[0].length;
    }

    /** Σx ≤ 1 and x ≥ 0, with u and v in intervals. The best vertex holds one asset or none. */
    LinearOracle set() {
        return costs -> {
            double[] vertex = new double[costs.length];
            int best = IntStream.range(0, assets())
                    .boxed()
                    .min(Comparator.comparingDouble(i -> costs[i]))
                    .orElseThrow();
            vertex[best] = costs[best] < 0 ? 1 : 0;
            vertex[assets()] = costs[assets()] < 0 ? U_BOUND : -U_BOUND;
            vertex[assets() + 1] = costs[assets() + 1] < 0 ? V_BOUND : -V_BOUND;
            return vertex;
        };
    }

    private double shortfall(int week, double[] x) {
        double shortfall = index[week];
        for (int i = 0; i < assets(); i++) {
            shortfall -= returns[week][i] * x[i];
        }
        return shortfall;
    }

    /** The share of the weeks in which the portfolio trails the index: what all the models stand in for. */
    double risk(double[] x) {
        return IntStream.range(0, index.length).filter(w -> shortfall(w, x) > 0).count() / (double) index.length;
    }

    /** [t]₊ smoothed from below over a width η. */
    private static double hinge(double t, double eta) {
        return t <= 0 ? 0 : t < eta ? t * t / (2 * eta) : t - eta / 2;
    }

    private static double hingeSlope(double t, double eta) {
        return t <= 0 ? 0 : t < eta ? t / eta : 1;
    }

    /** u + Σ[shortfall − u]₊ / (αK). */
    double cvar(double[] x, double smoothing, double[] gradient) {
        double share = 1 / (TAIL * index.length);
        double value = x[assets()];
        double slopes = 0;
        for (int w = 0; w < index.length; w++) {
            double excess = shortfall(w, x) - x[assets()];
            value += share * hinge(excess, smoothing * U_BOUND);
            double slope = share * hingeSlope(excess, smoothing * U_BOUND);
            slopes += slope;
            for (int i = 0; gradient != null && i < assets(); i++) {
                gradient[i] -= slope * returns[w][i];
            }
        }
        if (gradient != null) {
            gradient[assets()] = 1 - slopes;
        }
        return value;
    }

    /** The paper's convex stand-in (4.2) for holding at most {@code most} assets, divided by their number. */
    ScalarFunction cardinality(int most) {
        return (x, smoothing, gradient) -> {
            double v = x[assets() + 1];
            double value = v;
            double slopes = 0;
            for (int i = 0; i < assets(); i++) {
                value += hinge(x[i] - v, smoothing) / (most * assets());
                double slope = hingeSlope(x[i] - v, smoothing) / (most * assets());
                slopes += slope;
                if (gradient != null) {
                    gradient[i] = slope;
                }
            }
            if (gradient != null) {
                gradient[assets() + 1] = 1 - slopes;
            }
            return value;
        };
    }

    /** The risk with a sigmoid of width θ for each step, plus {@code price} for each asset held, likewise smoothed. */
    ScalarFunction smoothRisk(double theta, double price) {
        return (x, smoothing, gradient) -> {
            double value = 0;
            for (int w = 0; w < index.length; w++) {
                double trails = 1 / (1 + Math.exp(-shortfall(w, x) / theta));
                value += trails / index.length;
                for (int i = 0; gradient != null && i < assets(); i++) {
                    gradient[i] -= trails * (1 - trails) / (theta * index.length) * returns[w][i];
                }
            }
            for (int i = 0; i < assets(); i++) {
                double held = 1 / (1 + Math.exp(-x[i] / (10 * theta)));
                value += price * held;
                if (gradient != null) {
                    gradient[i] += price * held * (1 - held) / (10 * theta);
                }
            }
            return value;
        };
    }
}
