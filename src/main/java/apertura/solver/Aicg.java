package apertura.solver;

/**
 * The accelerated inexact composite gradient method for a {@link SpectralProblem} (Kong's thesis, Algorithms 7.3.1 and
 * 7.3.2). An iteration costs one SVD. After a failed one it goes on from where it is, not from the start.
 */
public final class Aicg implements Solver {
    private final SpectralStep prox;
    private final double tolerance;
    private SpectralStep.Point z;
    private SpectralStep.Point refined;
    private double residual = Double.POSITIVE_INFINITY;
    private int k;

    /** The start must be a matrix that h allows. */
    public Aicg(SpectralProblem problem, double[] start, double tolerance) {
        prox = new SpectralStep(problem);
        this.tolerance = tolerance;
        z = prox.at(start);
        refined = z;
    }

    @Override
    public Iterate step() {
        prox.from(z.matrix(), z).ifPresent(taken -> {
            z = taken.point();
            refined = taken.refined();
            residual = taken.residual();
        });
        return Iterate.of(++k, refined.matrix(), refined.objective(), 0);
    }

    /** The norm of an element of ∇f₁ + ∇f₂ + ∂h at the last iterate; 0 at a stationary point. */
    public double residual() {
        return residual;
    }

    @Override
    public boolean finished() {
        return residual <= tolerance;
    }
}
