package apertura.planning.goals;

import apertura.solver.ScalarFunction;

/** A convex constraint that stands for a goal, against a bound b and divided by the goal's dose. */
public interface ConvexStandIn extends ScalarFunction {

    /** Moves b part of the way to where the constraint is violated at x by as much as the true goal is. */
    void calibrate(double[] x, double smoothing, double trueMiss, double rate);
}
