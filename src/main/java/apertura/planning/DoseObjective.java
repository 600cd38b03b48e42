package apertura.planning;

import apertura.dose.RowSelection;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The objectives of the two published models, over doses in units of the highest prescription. The convex one is a
 * quadratic penalty beyond a threshold for each row; the nonconvex one adds each dose-volume goal's sigmoid count of the
 * rows that break it. Both hold the normal-tissue term.
 */
final class DoseObjective {
    private static final double TISSUE_WEIGHT = 0.05;
    /** The quadratic thresholds lie this far inside the goals' doses. */
    private static final double INSET = 0.03;

    private static final double FIRST_THETA = 0.04;
    private static final double LAST_THETA = 0.015;
    /** Brings a sigmoid's slope to that of a quadratic term. */
    private static final double SIGMOID_WEIGHT = 0.005;

    /** An extreme goal weighs each row as at least this share, whatever volume it stands for. */
    private static final float EXTREME_SHARE = 0.001f;

    /** The room that adapted weights and calibrated bounds steer each goal towards. */
    static final double MARGIN = 0.005;

    /** An iteration changes a weight's logarithm by this times what the goal lacks, within the next two bounds. */
    private static final double WEIGHT_RATE = 5;

    private static final double MOST_RISE = 0.06;
    private static final double MOST_FALL = 0.05;
    private static final double FIRST_UPPER_WEIGHT = 0.3;
    private static final double LEADING_SHARE = 0.3;
    private static final double LEAST_WEIGHT = 0.02;
    private static final double MOST_WEIGHT = 20;

    private final ReducedModel model;
    private final double unitGy;
    private final double[] weights;
    private final double[] levels;
    private final List<RowSelection.Mean> penalised = new ArrayList<>();
    private double theta = LAST_THETA;

    DoseObjective(ReducedModel model, double unitGy) {
        this.model = model;
        this.unitGy = unitGy;
        weights = model.criteria().stream()
                .mapToDouble(c -> Math.sqrt(c.importance()) * (c.sign() < 0 ? 1 : FIRST_UPPER_WEIGHT))
                .toArray();
        levels =
                model.criteria().stream().mapToDouble(c -> c.levelGy() / unitGy).toArray();
        model.criteria().forEach(criterion -> penalised.add(penalisedRows(criterion)));
    }

    /** An upper dose-volume goal leaves alone the rows of a target that is prescribed more. */
    private RowSelection.Mean penalisedRows(Criterion criterion) {
        int[] kept = IntStream.range(0, criterion.rows().length)
                .filter(i -> criterion.allowedShare() < 1
                        && (criterion.sign() < 0
                                || criterion.isExtreme()
                                || model.prescribedGy()[criterion.rows()[i]]
                                        <= criterion.goal().doseGy()))
                .toArray();
        float[] shares = new float[kept.length];
        for (int i = 0; i < kept.length; i++) {
            shares[i] = Math.max(
                    criterion.isExtreme() ? EXTREME_SHARE : 0, criterion.shares()[kept[i]]);
        }
        return new RowSelection.Mean(
                Arrays.stream(kept).map(i -> criterion.rows()[i]).toArray(), shares);
    }

    /** Raises the weights of missed goals and lowers those of goals with room. */
    void adapt(double[] missGy) {
        for (int g = 0; g < weights.length; g++) {
            double importance = model.criteria().get(g).importance();
            double change = Math.max(-MOST_FALL, Math.min(MOST_RISE, WEIGHT_RATE * (missGy[g] / unitGy + MARGIN)));
            weights[g] = Math.max(
                    LEAST_WEIGHT * Math.min(1, importance),
                    Math.min(MOST_WEIGHT * importance, weights[g] * StrictMath.exp(change)));
        }
    }

    /** Sets θ for a run that is this far along, from 0 to 1. */
    void sharpen(double progress) {
        theta = FIRST_THETA * StrictMath.pow(LAST_THETA / FIRST_THETA, progress);
    }

    double convex(double[] x, double smoothing, double @Nullable [] gradient) {
        double sum = tissue(x, gradient);
        for (int g = 0; g < weights.length; g++) {
            sum += quadratic(g, weights[g], x, gradient);
        }
        return sum;
    }

    /** A sigmoid is flat far from its dose, so a share of each quadratic term stays to lead there. */
    double nonconvex(double[] x, double smoothing, double @Nullable [] gradient) {
        double sum = tissue(x, gradient);
        for (int g = 0; g < weights.length; g++) {
            Criterion criterion = model.criteria().get(g);
            boolean counts = !criterion.isMean() && !criterion.isExtreme() && criterion.allowedShare() < 1;
            sum += quadratic(g, weights[g] * (counts ? LEADING_SHARE : 1), x, gradient)
                    + (counts ? sigmoid(g, x, gradient) : 0);
        }
        return sum;
    }

    /** For each row, a bound on how negative the nonconvex objective's curvature gets there. */
    double[] lowerCurvatures(int dimension) {
        double[] curvatures = new double[dimension];
        for (int g = 0; g < weights.length; g++) {
            Criterion criterion = model.criteria().get(g);
            for (int i = 0; i < criterion.rows().length; i++) {
                // The logistic function's second derivative is at most 1/(6√3).
                curvatures[criterion.rows()[i]] +=
                        SIGMOID_WEIGHT * weights[g] * criterion.shares()[i] / (6 * Math.sqrt(3) * theta * theta);
            }
        }
        return curvatures;
    }

    private double tissue(double[] x, double @Nullable [] gradient) {
        float[] shares = model.tissueShares();
        float[] allowedGy = model.allowedGy();
        double perGy = 1 / unitGy;
        double sum = 0;
        for (int row = 0; row < shares.length; row++) {
            double excess = x[row] - allowedGy[row] * perGy;
            if (excess > 0) {
                sum += shares[row] * excess * excess;
                if (gradient != null) {
                    gradient[row] += 2 * TISSUE_WEIGHT * shares[row] * excess;
                }
            }
        }
        return TISSUE_WEIGHT * sum;
    }

    private double quadratic(int g, double weight, double[] x, double @Nullable [] gradient) {
        int sign = model.criteria().get(g).sign();
        double threshold = sign * levels[g] - INSET * Math.min(1, levels[g]);
        int[] rows = penalised.get(g).rows();
        float[] shares = penalised.get(g).weights();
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

    private double sigmoid(int g, double[] x, double @Nullable [] gradient) {
        Criterion criterion = model.criteria().get(g);
        int[] rows = criterion.rows();
        double weight = SIGMOID_WEIGHT * weights[g];
        double steepness = criterion.sign() / theta;
        double sum = 0;
        for (int i = 0; i < rows.length; i++) {
            double u = steepness * (x[rows[i]] - levels[g]);
            if (u > -20) {
                double share = 1 / (1 + Math.exp(-u));
                sum += criterion.shares()[i] * share;
                if (gradient != null) {
                    gradient[rows[i]] += weight * criterion.shares()[i] * steepness * share * (1 - share);
                }
            }
        }
        return weight * sum;
    }
}
