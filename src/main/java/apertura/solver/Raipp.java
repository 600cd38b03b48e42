package apertura.solver;

/**
 * The relaxed accelerated inexact proximal point method, for a smooth nonconvex function on a convex set: Kong, "Accelerated
 * Inexact First-Order Methods for Solving Nonconvex Composite Optimization Problems", Algorithms 5.3.2 and 5.3.3. One
 * iteration is one attempt at a proximal subproblem; a failed one halves λ.
 */
public final class Raipp implements Solver {
    private static final double THETA = 4;
    private static final double TAU = 5000;

    private final ScalarFunction f;
    private final ConvexSet set;
    private final double tolerance;
    /** τ is at least this multiple of the subproblem's curvature. */
    private double tauPerCurvature;

    private double lambda;
    private double curvature;
    private double[] z;
    private double[] refined;
    private double residual = Double.POSITIVE_INFINITY;
    private int k;

    /**
     * @param lambda the first proximal step, which may be too large
     * @param tolerance the residual at which the method has finished
     */
    public Raipp(ScalarFunction f, ConvexSet set, double[] start, double lambda, double tolerance) {
        this.f = f;
        this.set = set;
        this.lambda = lambda;
        this.tolerance = tolerance;
        z = start;
        refined = start;
    }

    public Raipp(ScalarFunction f, Box box, double[] start, double lambda, double tolerance) {
        this(f, (ConvexSet) box, start, lambda, tolerance);
    }

    /** The variant of section 5.5.1, for stiff functions: τ = 10 (λM + 1), with the curvature as it is found. */
    static Raipp adaptive(ScalarFunction f, ConvexSet set, double[] start, double lambda, double tolerance) {
        Raipp variant = new Raipp(f, set, start, lambda, tolerance);
        variant.tauPerCurvature = 10;
        return variant;
    }

    private double tau(Acg acg) {
        return Math.max(TAU, tauPerCurvature * acg.curvature());
    }

    /** The proximal step that the failures so far have left. */
    double lambda() {
        return lambda;
    }

    @Override
    public Iterate step() {
        Acg acg = new Acg(f, set, z, lambda, curvature / 2);
        boolean solved = acg.solve(at -> 2 * at.curvature() * at.eta() <= tau(at) * at.squaredProgress()
                && at.squaredProgress() <= THETA * at.decrease());
        Acg.Refined candidate = acg.refine();
        curvature = acg.curvatureOfF();
        if (solved && 2 * acg.curvature() * candidate.gain() <= tau(acg) * acg.squaredProgress()) {

            z = acg.point();
            refined = candidate.point();
            residual = candidate.residual();
        } else {
            lambda /= 2;
        }
        return Iterate.of(++k, refined, f.value(refined), 0);
    }

    /** The norm of an element of ∇f + the set's normal cone at the last iterate; 0 at a stationary point. */
    public double residual() {
        return residual;
    }

    @Override
    public boolean finished() {
        return residual <= tolerance;
    }
}
