package apertura.planning.goals;

import apertura.dose.RowSelection;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A quadratic penalty beyond a threshold for each row and, in the nonconvex model, a sigmoid count of the rows. */
final class QuantileTerm implements GoalTerm {
    /** The quadratic thresholds lie this far inside the goals' doses. */
    private static final double INSET = 0.03;

    /** Brings a sigmoid's slope to that of a quadratic term. */
    private static final double SIGMOID_WEIGHT = 0.005;

    /** An extreme goal weighs each row as at least this share, whatever volume it stands for. */
    private static final float EXTREME_SHARE = 0.001f;

    /** A sigmoid is flat far from its dose, so this share of the quadratic term stays to lead there. */
    private static final double LEADING_SHARE = 0.3;

    private final QuantileGoal sampledGoal;
    private final double level;
    private final RowSelection.Mean penalised;

    QuantileTerm(QuantileGoal sampledGoal, double unitGy, float[] prescribedGy) {
        this.sampledGoal = sampledGoal;
        level = sampledGoal.levelGy() / unitGy;
        penalised = penalisedRows(sampledGoal, prescribedGy);
    }

    /** An upper dose-volume goal leaves alone the rows of a target that is prescribed more. */
    private static RowSelection.Mean penalisedRows(QuantileGoal sampledGoal, float[] prescribedGy) {
        int[] kept = IntStream.range(0, sampledGoal.rows().length)
                .filter(i -> sampledGoal.allowedShare() < 1
                        && (sampledGoal.sign() < 0
                                || sampledGoal.isExtreme()
                                || prescribedGy[sampledGoal.rows()[i]]
                                        <= sampledGoal.goal().doseGy()))
                .toArray();
        float[] shares = new float[kept.length];
        for (int i = 0; i < kept.length; i++) {
            shares[i] = Math.max(
                    sampledGoal.isExtreme() ? EXTREME_SHARE : 0, sampledGoal.shares()[kept[i]]);
        }
        return new RowSelection.Mean(
                Arrays.stream(kept).map(i -> sampledGoal.rows()[i]).toArray(), shares);
    }

    @Override
    public double convex(double weight, double[] x, double @Nullable [] gradient) {
        int sign = sampledGoal.sign();
        double threshold = sign * level - INSET * Math.min(1, level);
        int[] rows = penalised.rows();
        float[] shares = penalised.weights();
        double sum = 0;
        for (int i = 0; i < rows.length; i++) {
            double excess = sign * x[rows[i]] - threshold;
            if (excess > 0) {
                sum += shares[i] * excess * excess;
                if (gradient != null) {
                    gradient[rows[i]] += 2 * weight * sign * shares[i] * excess;
                }
            }
        }
        return weight * sum;
    }

    @Override
    public double nonconvex(double weight, double theta, double[] x, double @Nullable [] gradient) {
        if (sampledGoal.isMean() || sampledGoal.isExtreme() || sampledGoal.alwaysHolds()) {
            return convex(weight, x, gradient);
        }
        return convex(weight * LEADING_SHARE, x, gradient) + sigmoid(SIGMOID_WEIGHT * weight, theta, x, gradient);
    }

    private double sigmoid(double weight, double theta, double[] x, double @Nullable [] gradient) {

        int[] rows = sampledGoal.rows();

        double steepness = sampledGoal.sign() / theta;
        double sum = 0;
        for (int i = 0; i < rows.length; i++) {
            double u = steepness * (x[rows[i]] - level);
            if (u > -20) {
                double share = 1 / (1 + Math.exp(-u));
                sum += sampledGoal.shares()[i] * share;
                if (gradient != null) {
                    gradient[rows[i]] += weight * sampledGoal.shares()[i] * steepness * share * (1 - share);
                }
            }
        }
        return weight * sum;
    }

    @Override
    public void addLowerCurvatures(double weight, double theta, double[] curvatures) {
        for (int i = 0; i < sampledGoal.rows().length; i++) {
            // The logistic function's second derivative is at most 1/(6√3).
            curvatures[sampledGoal.rows()[i]] +=
                    SIGMOID_WEIGHT * weight * sampledGoal.shares()[i] / (6 * Math.sqrt(3) * theta * theta);
        }
    }
}
