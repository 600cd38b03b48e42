package apertura.planning.goals;

import org.jspecify.annotations.Nullable;

/** A goal's part in the published objectives. Each method adds its gradient to the one given. */
public interface GoalTerm {
    double convex(double weight, double[] x, double @Nullable [] gradient);

    /** θ is the width of a sigmoid. */
    default double nonconvex(double weight, double theta, double[] x, double @Nullable [] gradient) {
        return convex(weight, x, gradient);
    }

    /** Adds, for each row, a bound on how negative the nonconvex term's curvature gets there. */
    default void addLowerCurvatures(double weight, double theta, double[] curvatures) {}
}
