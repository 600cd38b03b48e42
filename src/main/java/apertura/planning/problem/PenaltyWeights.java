package apertura.planning.problem;

import apertura.solver.ConvexSet;
import java.util.Arrays;
import java.util.List;

/**
 * How hard the automatic planner presses on each goal and on the normal tissue. A goal costs the squared miss of the
 * rows between its aim and its deciding dose; the rows that the goal lets go cost nothing. Immutable.
 *
 * @param weights of the criteria
 * @param insets how far inside its limit each criterion aims; like the constants, a share of the highest prescription
 * @param resolve the share of its ceiling that each criterion may use
 * @param tissueAllowance the share of the fall-off that tissue outside the targets may get for free
 * @param aimWeight of the {@link DoseAim}, which takes the place of the tissue term unless this is 0
 * @param rising some missed goal has not yet reached its ceiling
 */
public record PenaltyWeights(
        double[] weights,
        double[] insets,
        double[] resolve,
        double tissueWeight,
        double tissueAllowance,
        double topGy,
        double aimWeight,
        boolean rising) {
    /** The room that the weights steer each goal towards. */
    private static final double MARGIN = 0.0025;

    private static final double FIRST_INSET = 0.008;
    private static final double LEAST_INSET = 0.004;
    private static final double MOST_INSET = 0.02;
    private static final double INSET_RATE = 0.1;
    private static final double MOST_SHIFT = 0.0005;

    /** A round changes a weight's logarithm by this times what the goal lacks, within the next two bounds. */
    private static final double WEIGHT_RATE = 40;

    private static final double MOST_RISE = 0.25;
    private static final double MOST_FALL = 0.05;
    private static final double FIRST_UPPER_WEIGHT = 0.3;
    private static final double LEAST_WEIGHT = 0.1;
    private static final double MOST_WEIGHT = 300;
    /**
     * The ceiling on a goal's total pull on the dose. It grows with the priority and not with the miss, so a goal that
     * cannot be met does not drag more important ones down.
     */
    private static final double MOST_FORCE = 0.6;

    /** The ceiling halves at this miss and keeps falling, so that one hopeless goal does not cost several near ones. */
    private static final double HOPELESS = 0.01;

    /** In the best dose a target's coverage is never given up as hopeless, and outweighs this many goals of its priority. */
    private static final double COVERAGE_FORCE = 2;

    private static final double TISSUE_WEIGHT = 0.03;
    /** The ceiling on the normal tissue's pull, which around a small target would otherwise outweigh the goals. */
    private static final double TISSUE_FORCE = 0.005;

    private static final double SPARING_ALLOWANCE = 0.5;
    private static final double PROBE = 0.05;

    /** The ξ of {@link #scenarioShares}, for misses as shares of the highest prescription. */
    private static final double XI = 3;

    public static PenaltyWeights initial(List<SampledGoal> criteria, double topGy) {
        double[] weights = criteria.stream()
                .mapToDouble(c -> Math.min(1, Math.sqrt(c.importance())) * (c.sign() < 0 ? 1 : FIRST_UPPER_WEIGHT))
                .toArray();
        return new PenaltyWeights(
                weights,
                criteria.stream().mapToDouble(c -> FIRST_INSET).toArray(),
                criteria.stream().mapToDouble(c -> 1).toArray(),
                TISSUE_WEIGHT,
                1,
                topGy,
                0,
                true);
    }

    /** Presses on dose outside the targets well below its usual allowance, with this share of the usual weight. */
    public PenaltyWeights sparing(double share) {
        return new PenaltyWeights(
                weights, insets, resolve, share * TISSUE_WEIGHT, SPARING_ALLOWANCE, topGy, aimWeight, rising);
    }

    public PenaltyWeights aiming(double weight) {
        return new PenaltyWeights(weights, insets, resolve, tissueWeight, tissueAllowance, topGy, weight, rising);
    }

    /** Leaves one criterion only this share of its pull. */
    public PenaltyWeights conceding(int criterion, double share) {
        double[] less = resolve.clone();
        less[criterion] *= share;
        return new PenaltyWeights(weights, insets, less, tissueWeight, tissueAllowance, topGy, aimWeight, rising);
    }

    /** More on goals that lack their margin and less on those with room. */
    public PenaltyWeights adapted(SampledProblem model, float[] dose, float[] decidingGy) {
        double[] newWeights = new double[weights.length];
        double[] newInsets = new double[weights.length];
        double leastImportance = model.demands().stream()
                .filter(StructureGoal::stated)
                .mapToDouble(d -> StructureGoal.importance(d.goal()))
                .min()
                .orElse(1);
        boolean anyRising = false;
        for (int g = 0; g < weights.length; g++) {
            SampledGoal criterion = model.criteria().get(g);
            double lack = criterion.sign() * (decidingGy[g] - criterion.levelGy()) / topGy + MARGIN;
            double ratio = criterion.importance() / leastImportance;
            double rank = ratio > 1 ? ratio * Math.sqrt(ratio) : ratio;
            double wanted = weights[g] * StrictMath.exp(Math.max(-MOST_FALL, Math.min(MOST_RISE, WEIGHT_RATE * lack)));
            boolean covering = aimWeight > 0 && criterion.sign() < 0;
            double force = resolve[g] * MOST_FORCE * (covering ? COVERAGE_FORCE : 1 / (1 + lack / HOPELESS));
            double ceiling = rank
                    * Math.min(
                            MOST_WEIGHT,
                            lack > MARGIN
                                    ? force * topGy / criterion.pull(aimGy(criterion, g), dose, decidingGy[g])
                                    : MOST_WEIGHT);
            newWeights[g] = Math.min(ceiling, Math.max(LEAST_WEIGHT * Math.min(1, rank), wanted));
            newInsets[g] = Math.max(
                    LEAST_INSET,
                    Math.min(MOST_INSET, insets[g] + Math.max(-MOST_SHIFT, Math.min(MOST_SHIFT, INSET_RATE * lack))));
            anyRising |= lack > 2 * MARGIN && wanted < ceiling;
        }
        double newTissueWeight = tissueAllowance < 1 || aimWeight > 0
                ? tissueWeight
                : Math.min(TISSUE_WEIGHT, TISSUE_FORCE * topGy / tissuePull(model, dose));
        shareAmongScenarios(model, decidingGy, newWeights, newInsets);
        return new PenaltyWeights(
                newWeights, newInsets, resolve, newTissueWeight, tissueAllowance, topGy, aimWeight, anyRising);
    }

    /** A goal has one weight and one inset, those that its worst scenario asks for. */
    private static void shareAmongScenarios(
            SampledProblem model, float[] decidingGy, double[] weights, double[] insets) {
        double[] missGy = model.missGy(decidingGy);
        for (int[] scenarios : model.inScenarios()) {
            int worst = Arrays.stream(scenarios)
                    .reduce((a, b) -> missGy[b] > missGy[a] ? b : a)
                    .orElseThrow();
            for (int g : scenarios) {
                weights[g] = weights[worst];
                insets[g] = insets[worst];
            }
        }
    }

    /** Each criterion's y in the smoothed maximum of AIPP.S over its goal's scenarios; 1 for a goal with only one. */
    private double[] scenarioShares(SampledProblem model, float[] decidingGy) {
        double[] missGy = model.missGy(decidingGy);
        double[] shares = new double[weights.length];
        Arrays.fill(shares, 1);
        for (int[] scenarios : model.inScenarios()) {
            double[] y = ConvexSet.simplex()
                    .nearest(Arrays.stream(scenarios)
                            .mapToDouble(g -> 1.0 / scenarios.length + XI * missGy[g] / topGy)
                            .toArray());
            for (int s = 0; s < y.length; s++) {
                shares[scenarios[s]] = y[s];
            }
        }
        return shares;
    }

    /** The cost, with the rows that each goal lets go fixed as they are under this dose. */
    public Penalty penalty(SampledProblem model, float[] dose, float[] decidingGy) {
        Penalty penalty = new Penalty(dose.length);
        double[] shares = scenarioShares(model, decidingGy);
        for (int g = 0; g < weights.length; g++) {
            SampledGoal criterion = model.criteria().get(g);
            if (!criterion.alwaysHolds()) {
                criterion.addPenalty(
                        penalty,
                        shares[g] * weights[g],
                        aimGy(criterion, g),
                        (float) (PROBE * topGy),
                        dose,
                        decidingGy[g]);
            }
        }
        if (aimWeight > 0) {
            penalty.add(model.aim(), aimWeight);
        } else {
            addTissue(penalty, model, dose);
        }
        return penalty;
    }

    private static double tissuePull(SampledProblem model, float[] dose) {
        float[] shares = model.tissueShares();
        float[] allowedGy = model.allowedGy();
        float sum = 0;
        for (int row = 0; row < dose.length; row++) {
            sum += shares[row] * Penalty.positive(dose[row] - allowedGy[row]);
        }
        return sum;
    }

    private void addTissue(Penalty penalty, SampledProblem model, float[] dose) {
        float[] roots = Penalty.roots(model.tissueShares());
        float root = (float) Math.sqrt(tissueWeight);
        float allowance = (float) tissueAllowance;
        float[] allowedGy = model.allowedGy();
        float[] prescribedGy = model.prescribedGy();
        float probeGy = (float) (PROBE * topGy);
        for (int row = 0; row < dose.length; row++) {
            float levelGy = prescribedGy[row] > 0 ? allowedGy[row] : allowance * allowedGy[row];
            penalty.add(row, root * roots[row], levelGy, dose[row], probeGy);
        }
    }

    private float aimGy(SampledGoal criterion, int g) {
        return (float) (criterion.levelGy()
                - criterion.sign()
                        * insets[g]
                        * Math.min(topGy, 2 * criterion.goal().doseGy()));
    }
}
