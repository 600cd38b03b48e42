package apertura.planning;

import apertura.model.Goal;
import java.util.List;

/** Finds the factor on all weights with which a plan misses least. */
final class Rescaling {
    private static final double FURTHEST = 2;
    /** The room to leave a goal, as a share of its dose, most wanted first. */
    private static final double[] MARGINS = {3 * Verdict.MARGIN, 1.01 * Verdict.MARGIN, 1e-6};

    private Rescaling() {}

    /** The miss is piecewise linear in the factor, so the best one has some goal just met. */
    static double factor(List<Demand> demands, double[] decidingGy) {
        double best = 1;
        double least = Verdict.miss(demands, decidingGy, 1);
        for (double margin : MARGINS) {
            for (int g = 0; g < decidingGy.length; g++) {
                Goal goal = demands.get(g).goal();
                double factor =
                        goal.doseGy() / decidingGy[g] * (1 - goal.sense().sign() * margin);
                if (factor > 1 / FURTHEST && factor < FURTHEST && Verdict.miss(demands, decidingGy, factor) < least) {
                    least = Verdict.miss(demands, decidingGy, factor);
                    best = factor;
                }
            }
        }
        return best;
    }

    static List<Segment> apply(List<Segment> segments, double factor) {
        return segments.stream()
                .map(segment -> segment.withWeight(factor * segment.weight()))
                .toList();
    }
}
