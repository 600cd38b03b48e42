package apertura.planning.objective;

import apertura.model.Goal;
import apertura.planning.descent.Penalty;
import apertura.planning.goals.Precedence;
import apertura.planning.goals.SampledGoal;
import apertura.planning.goals.StructureGoal;
import apertura.planning.sample.SampledProblem;
import apertura.solver.ConvexSet;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * The weights of the goals' penalties and of the normal tissue's. A goal costs the squared miss of the rows between its aim
 * and its deciding dose; the rows that the goal lets go cost nothing. Immutable.
 *
 * @param weights one for each sampled goal
 * @param insets how far inside its limit each goal aims; like the constants, a share of the highest prescription
 * @param pullShares 1 for each goal, or less for one that is conceded: it scales the goal's {@link #MOST_FORCE}
 * @param spillWeight of dose above the {@link FallOff}
 * @param spillAllowance the share of that fall-off which tissue outside the targets may get for free
 * @param normalTissueWeight of the normal-tissue objective, which takes the place of the spill term unless this is 0
 * @param rising some missed goal's weight has not yet reached its ceiling
 */
public record PenaltyWeights(
        double[] weights,
        double[] insets,
        double[] pullShares,
        double spillWeight,
        double spillAllowance,
        double topGy,
        double normalTissueWeight,
        boolean rising) {
    /** The normal-tissue objective's weights with which missed goals are tried again. */
    public static final List<Double> YIELDING = List.of(0.3, 0.03);

    /** The room that the weights steer each goal towards. */
    private static final double WANTED_ROOM = 0.0025;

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

    /** The ceiling halves at this miss and keeps falling, so that one hopeless goal does not cost several near ones. In the best dose no maximum and no coverage is given up like this. */
    private static final double HOPELESS = 0.01;

    private static final double GIVING_WAY = 0.25;
    /** See {@link #isLost}. */
    private static final double LOST = 0.04;

    private static final double TISSUE_WEIGHT = 0.03;
    /** The ceiling on the normal tissue's pull, which around a small target would otherwise outweigh the goals. */
    private static final double TISSUE_FORCE = 0.005;

    private static final double SPARING_ALLOWANCE = 0.5;
    private static final double PROBE = 0.05;

    /** The ξ of {@link #scenarioShares}, for misses as shares of the highest prescription. */
    private static final double XI = 3;

    public static PenaltyWeights initial(List<SampledGoal> sampledGoals, double topGy) {
        double[] weights = sampledGoals.stream()
                .mapToDouble(c -> Math.min(1, Math.sqrt(c.importance())) * (c.sign() < 0 ? 1 : FIRST_UPPER_WEIGHT))
                .toArray();
        return new PenaltyWeights(
                weights,
                sampledGoals.stream().mapToDouble(c -> FIRST_INSET).toArray(),
                sampledGoals.stream().mapToDouble(c -> 1).toArray(),
                TISSUE_WEIGHT,
                1,
                topGy,
                0,
                true);
    }

    /** Presses on dose outside the targets well below its usual allowance, with this share of the usual weight. */
    public PenaltyWeights sparing(double share) {
        return new PenaltyWeights(
                weights,
                insets,
                pullShares,
                share * TISSUE_WEIGHT,
                SPARING_ALLOWANCE,
                topGy,
                normalTissueWeight,
                rising);
    }

    public PenaltyWeights withNormalTissue(double weight) {
        return new PenaltyWeights(weights, insets, pullShares, spillWeight, spillAllowance, topGy, weight, rising);
    }

    /** Normal tissue gives way to this weight. Goals that are {@link #isLost} give way alike, or they would spoil the dose for nothing. */
    public PenaltyWeights yielding(double weight, SampledProblem model, double[] missGy) {
        PenaltyWeights next = withNormalTissue(weight);
        for (int g = 0; g < missGy.length; g++) {
            next = isLost(model.sampledGoals().get(g).goal(), missGy[g])
                    ? next.conceding(g, weight / normalTissueWeight)
                    : next;
        }
        return next;
    }

    /** Whether a goal that is missed by so much, after a search for it, is past winning back at normal tissue's expense. */
    public boolean isLost(Goal goal, double missGy) {
        return Precedence.of(goal) == Precedence.OTHER
                && goal.priority() >= Goal.DEFAULT_PRIORITY
                && missGy > LOST * topGy;
    }

    /** Where several goals are missed, those that another outranks keep only a small share of their pull. Empty if there are none. */
    public Optional<PenaltyWeights> givingWay(SampledProblem model, double[] missGy) {
        List<StructureGoal> goals = model.structureGoals();
        int[] missed =
                IntStream.range(0, missGy.length).filter(g -> missGy[g] > 0).toArray();
        PenaltyWeights next = null;
        for (int g : missed) {
            if (Arrays.stream(missed).anyMatch(other -> goals.get(other).outranks(goals.get(g)))) {
                next = Objects.requireNonNullElse(next, this).conceding(g, GIVING_WAY);
            }
        }
        return Optional.ofNullable(next);
    }

    /** Leaves one sampled goal only this share of its pull. */
    public PenaltyWeights conceding(int sampledGoal, double share) {
        double[] less = pullShares.clone();
        less[sampledGoal] *= share;
        return new PenaltyWeights(
                weights, insets, less, spillWeight, spillAllowance, topGy, normalTissueWeight, rising);
    }

    /**
     * More weight on goals that lack room, and less on those that have it. With lack = (miss + wanted room) / prescription, a weight
     * w becomes w · exp(clamp({@link #WEIGHT_RATE} · lack)), capped so that a missed goal's total pull on the dose stays under its
     * rank times {@link #MOST_FORCE}. The inset moves by clamp({@link #INSET_RATE} · lack).
     */
    public PenaltyWeights adapted(SampledProblem model, float[] dose, float[] decidingGy) {
        double[] newWeights = new double[weights.length];
        double[] newInsets = new double[weights.length];
        double leastImportance = model.structureGoals().stream()
                .filter(StructureGoal::stated)
                .mapToDouble(d -> StructureGoal.importance(d.goal()))
                .min()
                .orElse(1);
        boolean anyRising = false;
        for (int g = 0; g < weights.length; g++) {
            SampledGoal sampledGoal = model.sampledGoals().get(g);
            double lack = sampledGoal.sign() * (decidingGy[g] - sampledGoal.levelGy()) / topGy + WANTED_ROOM;
            double ratio = sampledGoal.importance() / leastImportance;
            double rank = ratio > 1 ? ratio * Math.sqrt(ratio) : ratio;
            double wanted = weights[g] * StrictMath.exp(Math.max(-MOST_FALL, Math.min(MOST_RISE, WEIGHT_RATE * lack)));
            Precedence precedence = Precedence.of(sampledGoal.goal());
            boolean held = normalTissueWeight > 0 && precedence != Precedence.OTHER;
            double force = pullShares[g] * MOST_FORCE * precedence.weight() / (held ? 1 : 1 + lack / HOPELESS);
            double most = MOST_WEIGHT * (held ? precedence.weight() : 1);
            double ceiling = rank
                    * Math.min(
                            most,
                            lack > WANTED_ROOM
                                    ? force * topGy / sampledGoal.pull(aimGy(sampledGoal, g), dose, decidingGy[g])
                                    : most);
            newWeights[g] = Math.min(ceiling, Math.max(LEAST_WEIGHT * Math.min(1, rank), wanted));
            newInsets[g] = Math.max(
                    LEAST_INSET,
                    Math.min(MOST_INSET, insets[g] + Math.max(-MOST_SHIFT, Math.min(MOST_SHIFT, INSET_RATE * lack))));
            anyRising |= lack > 2 * WANTED_ROOM && wanted < ceiling;
        }
        double newSpillWeight = spillAllowance < 1 || normalTissueWeight > 0
                ? spillWeight
                : Math.min(TISSUE_WEIGHT, TISSUE_FORCE * topGy / tissuePull(model, dose));
        shareAmongScenarios(model, decidingGy, newWeights, newInsets);
        return new PenaltyWeights(
                newWeights,
                newInsets,
                pullShares,
                newSpillWeight,
                spillAllowance,
                topGy,
                normalTissueWeight,
                anyRising);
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

    /** How a goal's weight is shared among its set-up scenarios: the worse a scenario, the larger its share, as in the smoothed maximum of AIPP.S. It is 1 without scenarios. */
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
            SampledGoal sampledGoal = model.sampledGoals().get(g);
            if (!sampledGoal.alwaysHolds()) {
                sampledGoal.addPenalty(
                        penalty,
                        shares[g] * weights[g],
                        aimGy(sampledGoal, g),
                        (float) (PROBE * topGy),
                        dose,
                        decidingGy[g]);
            }
        }
        if (normalTissueWeight > 0) {
            penalty.add(model.normalTissue(), normalTissueWeight);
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
        float root = (float) Math.sqrt(spillWeight);
        float allowance = (float) spillAllowance;
        float[] allowedGy = model.allowedGy();
        float[] prescribedGy = model.prescribedGy();
        float probeGy = (float) (PROBE * topGy);
        for (int row = 0; row < dose.length; row++) {
            float levelGy = prescribedGy[row] > 0 ? allowedGy[row] : allowance * allowedGy[row];
            penalty.add(row, root * roots[row], levelGy, dose[row], probeGy);
        }
    }

    private float aimGy(SampledGoal sampledGoal, int g) {
        return (float) (sampledGoal.levelGy()
                - sampledGoal.sign()
                        * insets[g]
                        * Math.min(topGy, 2 * sampledGoal.goal().doseGy()));
    }
}
