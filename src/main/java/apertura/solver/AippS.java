package apertura.solver;

/**
 * The smoothing method AIPP.S for a nonconvex min-max problem (Kong's thesis, Algorithm 6.3.1): it sets ξ = D_y/ρ_y and
 * minimises the smoothed maximum, by R.AIPP as the thesis's own experiments do.
 */
public final class AippS implements Solver {
    private final MinMax problem;
    private final double xi;
    private final Raipp aipp;

    /**
     * @param lambda the first proximal step, 1/m for functions of lower curvature m
     * @param rhoX asked of the residual in x
     * @param rhoY asked of the residual in y, which is in the functions' unit
     */
    public AippS(MinMax problem, ConvexSet set, double[] start, double lambda, double rhoX, double rhoY) {
        this.problem = problem;
        xi = problem.xi(rhoY);
        aipp = Raipp.adaptive(problem.smoothed(xi), set, start, lambda, rhoX);
    }

    @Override
    public Iterate step() {
        Iterate at = aipp.step();
        return Iterate.of(at.iteration(), at.x(), problem.value(at.x()), 0);
    }

    /** The y that goes with x, a row for each group. */
    public double[][] weights(double[] x) {
        return problem.weightsAt(x, xi);
    }

    /** The norm of an element of ∇ₓΦ + the set's normal cone at the last iterate. That in y is within ρ_y throughout. */
    public double residual() {
        return aipp.residual();
    }

    @Override
    public boolean finished() {
        return aipp.finished();
    }
}
