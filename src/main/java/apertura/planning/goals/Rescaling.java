package apertura.planning.goals;

import apertura.model.Goal;
import apertura.planning.aperture.WeightedAperture;
import java.util.List;

/** Finds the factor on all weights with which a plan misses least. */
public final class Rescaling {
    private static final double FURTHEST = 2;
    /** The room to leave a goal, as a share of its dose, most wanted first. */
    private static final double[] MARGINS = {3 * FullDoseCheck.MARGIN, 1.01 * FullDoseCheck.MARGIN, 1e-6};

    private Rescaling() {}

    /** The miss is piecewise linear in the factor, so the best one has some goal just met. */
    public static double factor(List<StructureGoal> structureGoals, double[] decidingGy) {
        double best = 1;
        double least = FullDoseCheck.miss(structureGoals, decidingGy, 1);
        for (double margin : MARGINS) {
            for (int g = 0; g < decidingGy.length; g++) {
                Goal goal = structureGoals.get(g).goal();
                double factor =
                        goal.doseGy() / decidingGy[g] * (1 - goal.sense().sign() * margin);
                if (factor > 1 / FURTHEST
                        && factor < FURTHEST
                        && FullDoseCheck.miss(structureGoals, decidingGy, factor) < least) {
                    least = FullDoseCheck.miss(structureGoals, decidingGy, factor);
                    best = factor;
                }
            }
        }
        return best;
    }

    public static List<WeightedAperture> apply(List<WeightedAperture> segments, double factor) {
        return segments.stream()
                .map(segment -> segment.withWeight(factor * segment.weight()))
                .toList();
    }
}
