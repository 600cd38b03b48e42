package apertura.solver;

/**
 * Minimise f₁(U) + f₂(σ(U)) + h(σ(U)) over matrices U, held in flat arrays, where σ gives the singular values.
 *
 * @param smooth f₁, which may be nonconvex
 * @param curvature M₁, an upper bound on its curvature
 * @param spectral f₂, smooth and perhaps nonconvex; like h, it must ignore the order and the signs of its arguments
 * @param simple h
 */
public record SpectralProblem(
        ScalarFunction smooth, double curvature, ScalarFunction spectral, Regulariser simple, Spectrum spectrum) {
    public SpectralProblem {
        if (!(curvature > 0)) {
            throw new IllegalArgumentException("the bound on the curvature must be positive");
        }
    }

    public double value(double[] matrix) {
        return smooth.value(matrix) + ofValues(spectrum.of(matrix).values());
    }

    /** f₂ + h. */
    double ofValues(double[] values) {
        return spectral.value(values) + simple.value(values);
    }
}
