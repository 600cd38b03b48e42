package apertura.planning.goals;

import apertura.solver.ScalarFunction;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * A smooth form of a goal's deciding dose, over doses in units of the highest prescription. For a dose-volume goal it
 * rests on the dose at which the sigmoid count of rows equals the allowed share, and is nonconvex. For a maximum, a
 * minimum or a mean it rests on log-sum-exp, and is convex.
 */
final class SmoothedQuantile implements ScalarFunction {
    private static final double THETA = 0.003;
    /** A sigmoid is taken as 0 or 1 beyond this many θ. */
    private static final double SATURATED = 18;

    private final QuantileGoal sampledGoal;

    SmoothedQuantile(QuantileGoal sampledGoal) {
        this.sampledGoal = sampledGoal;
    }

    @Override
    public double evaluate(double[] x, double smoothing, double @Nullable [] gradient) {
        int[] rows = sampledGoal.rows();
        float[] all = new float[rows.length];
        int sign = sampledGoal.sign();
        for (int i = 0; i < all.length; i++) {
            all[i] = (float) (sign * x[rows[i]]);
        }
        double sharp = WeightedQuantile.of(all, sampledGoal.shares(), sampledGoal.allowedShare());
        // Only the rows near the sharp value take part; odds[n] is e^((dose − sharp)/θ) of the n-th.
        int[] near = new int[rows.length];
        double[] odds = new double[rows.length];
        int count = 0;
        double beyond = 0;
        for (int i = 0; i < rows.length; i++) {
            double u = (sign * x[rows[i]] - sharp) / THETA;
            if (u > SATURATED) {
                beyond += sampledGoal.shares()[i];
            } else if (u > -SATURATED) {
                near[count] = i;
                odds[count++] = Math.exp(u);
            }
        }
        boolean extreme = sampledGoal.allowedShare() == 0;
        double[] pull = Arrays.copyOf(odds, count);
        double at = extreme ? Math.log(sum(pull)) : softQuantile(near, odds, sampledGoal.allowedShare() - beyond, pull);
        double total = sum(pull);
        for (int n = 0; gradient != null && total > 0 && n < count; n++) {
            gradient[rows[near[n]]] = sign * pull[n] / total;
        }
        return sharp + THETA * at;
    }

    private static double sum(double[] values) {
        double sum = 0;
        for (double value : values) {
            sum += value;
        }
        return sum;
    }

    /** In θ from the sharp quantile, by Newton's method within a bracket. {@code pull} gets each row's slope. */
    private double softQuantile(int[] near, double[] odds, double allowed, double[] pull) {
        double at = 0;
        double low = -SATURATED;
        double high = SATURATED;
        for (int k = 0; k < 50; k++) {
            double oddsAt = Math.exp(at);
            double excess = -allowed;
            for (int n = 0; n < pull.length; n++) {
                double sigmoid = odds[n] / (odds[n] + oddsAt);
                excess += sampledGoal.shares()[near[n]] * sigmoid;
                pull[n] = sampledGoal.shares()[near[n]] * sigmoid * (1 - sigmoid);
            }
            if (excess > 0) {
                low = at;
            } else {
                high = at;
            }
            double next = at + excess / sum(pull);
            if (Math.abs(next - at) < 1e-5) {
                return next;
            }
            at = next > low && next < high ? next : (low + high) / 2;
        }
        return at;
    }
}
