package apertura.solver;

/**
 * D.AICG, the doubly accelerated form of {@link Aicg} (Kong's thesis, Algorithm 7.4.1): each proximal step starts from an
 * extrapolated point. A failed step starts the extrapolation afresh.
 */
public final class Daicg implements Solver {
    private final SpectralStep prox;
    private final ConvexSet omega;
    private final double tolerance;
    private SpectralStep.Point z;
    private SpectralStep.Point refined;
    private double[] y;
    /** A_k. */
    private double total;

    private double residual = Double.POSITIVE_INFINITY;
    private int k;

    /** {@code omega} is the set of matrices that h allows, such as a ball. It holds the start. */
    public Daicg(SpectralProblem problem, ConvexSet omega, double[] start, double tolerance) {
        prox = new SpectralStep(problem);
        this.omega = omega;
        this.tolerance = tolerance;
        z = prox.at(start);
        refined = z;
        y = start;
    }

    /** Gives the best point so far and, once finished, the stationary one. */
    @Override
    public Iterate step() {
        double a = (1 + Math.sqrt(1 + 4 * total)) / 2;
        double[] ahead = Vectors.mix(z.matrix(), y, a / (total + a));
        SpectralStep.Taken taken = prox.from(ahead, z).orElse(null);
        if (taken == null) {
            total = 0;
            y = z.matrix();
        } else {
            total += a;
            y = omega.nearest(Vectors.sum(
                    1,
                    y,
                    -a,
                    Vectors.sum(
                            1,
                            taken.error(),
                            1,
                            Vectors.minus(ahead, taken.point().matrix()))));
            z = taken.point().objective() <= z.objective() ? taken.point() : z;
            refined = taken.refined();
            residual = taken.residual();
        }
        SpectralStep.Point shown = finished() ? refined : z;
        return Iterate.of(++k, shown.matrix(), shown.objective(), 0);
    }

    /** The norm of an element of ∇f₁ + ∇f₂ + ∂h where the last step ended; 0 at a stationary point. */
    public double residual() {
        return residual;
    }

    @Override
    public boolean finished() {
        return residual <= tolerance;
    }
}
