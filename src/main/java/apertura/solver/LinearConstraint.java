package apertura.solver;

/** Bx ∈ S. A {@link Box} as S gives equalities where its bounds meet, and inequalities where they do not. */
public record LinearConstraint(LinearMap map, ConvexSet allowed) {
    /** Bx − Π(Bx), whose norm is dist(Bx, S). */
    public double[] excess(double[] x) {
        double[] image = map.apply(x);
        return Vectors.minus(image, allowed.nearest(image));
    }

    /** f + (c/2) dist²(B·, S). */
    ScalarFunction penalised(ScalarFunction f, double c) {
        return (x, smoothing, gradient) -> {
            double value = f.evaluate(x, smoothing, gradient);
            double[] excess = excess(x);
            if (gradient != null) {
                System.arraycopy(Vectors.sum(1, gradient, c, map.adjoint(excess)), 0, gradient, 0, x.length);
            }
            return value + c / 2 * Vectors.squaredNorm(excess);
        };
    }
}
