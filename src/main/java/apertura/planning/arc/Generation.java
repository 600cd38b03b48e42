package apertura.planning.arc;

import apertura.planning.descent.Penalty;
import apertura.planning.descent.ProjectedDescent;
import apertura.planning.objective.PenaltyWeights;
import apertura.planning.sample.SampledProblem;
import java.util.Random;
import java.util.SplittableRandom;

/** One line of column generation: static apertures at some control points, priced anew and corrected in turns. */
final class Generation {
    private static final int ROUNDS_PER_SWEEP = 4;

    private final PenaltyWeights penaltyWeights;
    private final double usualWeightPerDeg;
    private final Random random;
    private Motion motion;
    private float[] dose = {};
    private double cost = Double.POSITIVE_INFINITY;

    Generation(Motion start, PenaltyWeights penaltyWeights, double usualWeightPerDeg, long seed) {
        this.penaltyWeights = penaltyWeights;
        this.usualWeightPerDeg = usualWeightPerDeg;
        motion = start;
        random = new Random(new SplittableRandom(seed).nextLong());
    }

    /** The points that are not yet in use lie on the straight way between those that are. */
    Motion motion() {
        return motion;
    }

    float[] dose() {
        return dose;
    }

    double cost() {
        return cost;
    }

    void sweep(ArcDose doseOf, LeafCost leafCost) {
        dose = doseOf.of(motion);
        ArcPricing.sweep(doseOf, leafCost, penalty(doseOf.model()), penaltyWeights.topGy(), motion, dose, random);
        MotionVariables variables = new MotionVariables(doseOf, leafCost, motion, usualWeightPerDeg);
        ProjectedDescent descent = new ProjectedDescent(variables, variables.start());
        for (int round = 0; round < ROUNDS_PER_SWEEP; round++) {
            descent.round(penalty(doseOf.model()));
            dose = descent.dose();
        }
        motion = variables.unpacked(descent.x());
        motion.fillBetween(doseOf.points());
        cost = penalty(doseOf.model()).value(dose);
    }

    private Penalty penalty(SampledProblem model) {
        return penaltyWeights.penalty(model, dose, model.decidingGy(dose));
    }
}
