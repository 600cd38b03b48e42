package apertura.solver;

/**
 * AIP.QP.S for a nonconvex min-max problem under Bx ∈ S (Kong's thesis, Algorithm 6.4.1): {@link AipQp} on the smoothed
 * maximum of {@link AippS}. The thesis states it for equalities; here S is any convex set, as it is for AIP.QP.
 */
public final class AipQpS implements Solver {
    private final MinMax problem;
    private final double xi;
    private final AipQp penalty;

    /** {@code rhoY} is asked of the residual in y, and is in the functions' unit. */
    public AipQpS(
            MinMax problem,
            LinearConstraint constraint,
            ConvexSet set,
            double[] start,
            AipQp.Options options,
            double rhoY) {
        this.problem = problem;
        xi = problem.xi(rhoY);
        penalty = new AipQp(problem.smoothed(xi), constraint, set, start, options);
    }

    @Override
    public Iterate step() {
        Iterate at = penalty.step();
        return Iterate.of(at.iteration(), at.x(), problem.value(at.x()), at.violation());
    }

    /** The y that goes with x, a row for each group. */
    public double[][] weights(double[] x) {
        return problem.weightsAt(x, xi);
    }

    /** The Lagrange multipliers that go with the final x. */
    public double[] multipliers(double[] x) {
        return penalty.multipliers(x);
    }

    @Override
    public boolean finished() {
        return penalty.finished();
    }
}
