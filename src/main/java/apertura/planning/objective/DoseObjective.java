package apertura.planning.objective;

import apertura.planning.goals.GoalTerm;
import apertura.planning.sample.SampledProblem;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The objectives of the two published models, over doses in units of the highest prescription. The convex one is a
 * quadratic penalty beyond a threshold for each row; the nonconvex one adds each dose-volume goal's sigmoid count of the
 * rows that break it. Both hold the normal-tissue term.
 */
public final class DoseObjective {
    private static final double TISSUE_WEIGHT = 0.05;

    private static final double AIM_YIELDS = 0.4;
    private static final double AIM_GONE = 0.75;
    private static final double LEAST_AIM_SHARE = 0.1;

    /** Uncorrected steps cannot hold the goals against the aim's full weight. */
    private static final double AIM_WEIGHT = 0.15;

    private static final double FIRST_THETA = 0.04;
    private static final double LAST_THETA = 0.015;

    /** The room that adapted weights and calibrated bounds steer each goal towards. */
    public static final double WANTED_ROOM = 0.005;

    /** An iteration changes a weight's logarithm by this times what the goal lacks, within the next two bounds. */
    private static final double WEIGHT_RATE = 5;

    private static final double MOST_RISE = 0.06;
    private static final double MOST_FALL = 0.05;
    private static final double FIRST_UPPER_WEIGHT = 0.3;

    private static final double LEAST_WEIGHT = 0.02;
    private static final double MOST_WEIGHT = 20;

    private final SampledProblem model;
    private final double unitGy;
    private final boolean withNormalTissue;
    private final double[] weights;
    private final List<GoalTerm> terms;
    private double normalTissueWeight = AIM_WEIGHT;
    private double theta = LAST_THETA;

    /** The normal-tissue term is the {@link NormalTissueObjective} or, without {@code withNormalTissue}, only a bar on gross spill. */
    public DoseObjective(SampledProblem model, double unitGy, boolean withNormalTissue) {
        this.withNormalTissue = withNormalTissue;
        this.model = model;
        this.unitGy = unitGy;
        weights = model.sampledGoals().stream()
                .mapToDouble(c -> Math.sqrt(c.importance()) * (c.sign() < 0 ? 1 : FIRST_UPPER_WEIGHT))
                .toArray();
        terms = model.sampledGoals().stream()
                .map(c -> c.term(unitGy, model.prescribedGy()))
                .toList();
    }

    /** Raises the weights of missed goals and lowers those of goals with room. */
    public void adapt(double[] missGy) {
        for (int g = 0; g < weights.length; g++) {
            double importance = model.sampledGoals().get(g).importance();
            double change = Math.max(-MOST_FALL, Math.min(MOST_RISE, WEIGHT_RATE * (missGy[g] / unitGy + WANTED_ROOM)));
            weights[g] = Math.max(
                    LEAST_WEIGHT * Math.min(1, importance),
                    Math.min(MOST_WEIGHT * importance, weights[g] * StrictMath.exp(change)));
        }
    }

    /** The goals come first, so the aim gives way once a run is this far along, from 0 to 1, and still misses some. */
    public void yieldAim(double progress) {
        normalTissueWeight =
                AIM_WEIGHT * Math.max(LEAST_AIM_SHARE, Math.min(1, (AIM_GONE - progress) / (AIM_GONE - AIM_YIELDS)));
    }

    /** Sets θ for a run that is this far along, from 0 to 1. */
    public void sharpen(double progress) {
        theta = FIRST_THETA * StrictMath.pow(LAST_THETA / FIRST_THETA, progress);
    }

    public double convex(double[] x, double smoothing, double @Nullable [] gradient) {
        double sum = tissue(x, gradient);
        for (int g = 0; g < weights.length; g++) {
            sum += terms.get(g).convex(weights[g], x, gradient);
        }
        return sum;
    }

    public double nonconvex(double[] x, double smoothing, double @Nullable [] gradient) {
        double sum = tissue(x, gradient);
        for (int g = 0; g < weights.length; g++) {
            sum += terms.get(g).nonconvex(weights[g], theta, x, gradient);
        }
        return sum;
    }

    /** For each row, a bound on how negative the nonconvex objective's curvature gets there. */
    public double[] lowerCurvatures(int dimension) {
        double[] curvatures = new double[dimension];
        for (int g = 0; g < weights.length; g++) {
            terms.get(g).addLowerCurvatures(weights[g], theta, curvatures);
        }
        return curvatures;
    }

    private double tissue(double[] x, double @Nullable [] gradient) {
        if (withNormalTissue) {
            return model.normalTissue().ofTissue(normalTissueWeight, x, unitGy, gradient);
        }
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
}
