package apertura.planning.goals;

import apertura.dose.Dose;
import apertura.model.Goal;
import apertura.planning.aperture.WeightedAperture;
import java.util.List;

/**
 * Segments judged on every voxel.
 *
 * @param decidingGy for each goal, the dose that decides it
 * @param miss see {@link #miss(List, double[], double, double)}, with the usual margin
 */
public record FullDoseCheck(List<WeightedAperture> segments, Dose dose, double[] decidingGy, double miss) {
    /** The room that a plan should leave each goal, as a share of the goal's dose, so that rounding cannot lose it. */
    public static final double MARGIN = 0.0006;

    /** What missing a goal at all costs, as a share of its dose, beside how far it is missed. */
    private static final double ANY_MISS = 0.015;

    private static final double PESSIMISM = 0.5;

    /**
     * How badly a dose misses, for ranking plans: the shortfalls in Gy by priority and {@link Precedence}. It is 0 when every goal holds with
     * the margin.
     *
     * @param factor the dose is multiplied by this
     */
    public static double miss(List<StructureGoal> structureGoals, double[] decidingGy, double factor, double margin) {
        double sum = 0;
        for (int g = 0; g < decidingGy.length; g++) {
            Goal goal = structureGoals.get(g).goal();
            double gy = goal.sense().sign() * (factor * decidingGy[g] - goal.doseGy());
            sum += StructureGoal.gravity(goal)
                    * (Math.max(0, gy + margin * goal.doseGy()) + (gy > 0 ? ANY_MISS * goal.doseGy() : 0));
        }
        return sum;
    }

    public static double miss(List<StructureGoal> structureGoals, double[] decidingGy, double factor) {
        return miss(structureGoals, decidingGy, factor, MARGIN);
    }

    /**
     * A copy for calibrating the next repair, and for no figure. A repair helps the sampled voxels more than the others, so a goal
     * that is missed although the sample said that it held is made to look worse, by half of the sample's error.
     */
    public FullDoseCheck pessimistic(List<StructureGoal> structureGoals, double[] estimatedMissGy) {
        double[] worseGy = decidingGy.clone();
        for (int g = 0; g < worseGy.length; g++) {
            Goal goal = structureGoals.get(g).goal();
            double missGy = goal.sense().sign() * (worseGy[g] - goal.doseGy());
            worseGy[g] += missGy > 0 && estimatedMissGy[g] < 0
                    ? goal.sense().sign() * PESSIMISM * (missGy - estimatedMissGy[g])
                    : 0;
        }
        return new FullDoseCheck(segments, dose, worseGy, miss);
    }

    public boolean met() {
        return miss == 0;
    }
}
