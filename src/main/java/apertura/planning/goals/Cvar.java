package apertura.planning.goals;

import org.jspecify.annotations.Nullable;

/**
 * A goal's convex stand-in: the mean dose of its worst share, against a bound b and divided by the goal's dose. The
 * threshold τ of the published form is minimised out, and the hinge is smoothed by a quadratic prox term.
 */
public final class Cvar implements ConvexStandIn {
    private final int[] rows;
    private final float[] shares;
    private final int sign;
    private final double tail;
    private final double scale;
    private final double firstEta;
    /** sign · b. */
    private double bound;

    /** Doses are in units of {@code unitGy}; {@code firstEta} is η at smoothing 1. */
    public Cvar(QuantileGoal sampledGoal, double unitGy, double firstEta) {
        rows = sampledGoal.rows();
        shares = sampledGoal.shares();
        sign = sampledGoal.sign();
        this.firstEta = firstEta;
        double least = 1;
        for (float share : shares) {
            least = Math.min(least, share);
        }
        tail = Math.min(0.999, Math.max(sampledGoal.allowedShare(), least / 2));
        scale = 1 / Math.max(sampledGoal.goal().doseGy() / unitGy, 0.1);
        bound = sign * sampledGoal.levelGy() / unitGy;
    }

    @Override
    public void calibrate(double[] x, double smoothing, double trueMiss, double rate) {
        bound += rate * (evaluate(x, smoothing, null) / scale - trueMiss);
    }

    @Override
    public double evaluate(double[] x, double smoothing, double @Nullable [] gradient) {
        double eta = Math.max(smoothing * firstEta, 1e-9);
        double[] keys = new double[rows.length];
        for (int i = 0; i < keys.length; i++) {
            keys[i] = sign * x[rows[i]];
        }
        double tau = threshold(keys, eta);
        double sum = 0;
        for (int i = 0; i < keys.length; i++) {
            double excess = keys[i] - tau;
            if (excess > 0) {
                sum += shares[i] * (excess < eta ? excess * excess / (2 * eta) : excess - eta / 2);
                if (gradient != null) {
                    gradient[rows[i]] = scale * sign * shares[i] * Math.min(1, excess / eta) / tail;
                }
            }
        }
        return scale * (tau + sum / tail - bound);
    }

    /** The τ at which the smoothed share above τ is the tail. Rows drop out once the bracket has settled their part. */
    private double threshold(double[] allKeys, double eta) {
        double[] keys = allKeys.clone();
        float[] weights = shares.clone();
        double low = Double.POSITIVE_INFINITY;
        double high = Double.NEGATIVE_INFINITY;
        for (double key : keys) {
            low = key - eta < low ? key - eta : low;
            high = key > high ? key : high;
        }
        int size = keys.length;
        // The rows that dropped out add constant − slope · τ to the share.
        double constant = 0;
        double slope = 0;
        for (int k = 0; k < 60 && size > 0; k++) {
            double tau = (low + high) / 2;
            double share = constant - slope * tau;
            for (int i = 0; i < size; i++) {
                double excess = keys[i] - tau;
                share += excess <= 0 ? 0 : excess >= eta ? weights[i] : weights[i] * excess / eta;
            }
            if (share > tail) {
                low = tau;
            } else {
                high = tau;
            }
            int kept = 0;
            for (int i = 0; i < size; i++) {
                if (keys[i] - eta >= high) {
                    constant += weights[i];
                } else if (keys[i] >= high && keys[i] - eta <= low) {
                    constant += weights[i] * keys[i] / eta;
                    slope += weights[i] / eta;
                } else if (keys[i] > low) {
                    weights[kept] = weights[i];
                    keys[kept++] = keys[i];
                }
            }
            size = kept;
        }
        return slope > 0 ? Math.max(low, Math.min(high, (constant - tail) / slope)) : (low + high) / 2;
    }
}
