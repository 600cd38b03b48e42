package apertura.planning.problem;

import apertura.solver.ScalarFunction;
import java.util.Map;
import java.util.TreeMap;

/** A convex constraint that stands for a goal, against a bound b and divided by the goal's dose. */
public interface ConvexStandIn extends ScalarFunction {
    /** By the goal's number; a goal that every dose meets has none. */
    static Map<Integer, ConvexStandIn> ofStatedGoals(SampledProblem model, double unitGy, double firstEta) {
        Map<Integer, ConvexStandIn> standIns = new TreeMap<>();
        for (int g = 0; g < model.criteria().size(); g++) {
            if (model.demands().get(g).stated() && !model.criteria().get(g).alwaysHolds()) {
                standIns.put(g, model.criteria().get(g).convexStandIn(unitGy, firstEta));
            }
        }
        return standIns;
    }

    /** Moves b part of the way to where the constraint is violated at x by as much as the true goal is. */
    void calibrate(double[] x, double smoothing, double trueMiss, double rate);
}
