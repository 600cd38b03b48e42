package apertura.solver;

import java.util.function.Function;
import java.util.random.RandomGenerator;
import org.jspecify.annotations.Nullable;

/**
 * One stage of a multistage programme, as chance has made it: minimise cost(x) + simple(x) + the expected cost of the
 * later stages, under Ax − b − Bu ∈ K, where u is the decision of the stage before.
 *
 * @param cost convex, and used by its subgradient
 * @param simple holds the set to which x is confined
 * @param next draws the following stage, given all that has happened up to this one; null in the last
 */
public record Stage(
        ScalarFunction cost,
        Regulariser simple,
        Link link,
        double[] start,
        @Nullable Function<RandomGenerator, Stage> next) {
    /**
     * Ax − b − Bu ∈ K. The first stage's u is empty.
     *
     * @param dualCone the whole space for equalities, and the numbers of 0 or more for Ax ≥ b + Bu
     */
    public record Link(LinearMap own, double[] offset, LinearMap earlier, ConvexSet dualCone) {}
}
