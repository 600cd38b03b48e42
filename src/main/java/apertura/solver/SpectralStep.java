package apertura.solver;

import java.util.Optional;

/**
 * The inexact proximal step of {@link Aicg} and {@link Daicg}. It linearises f₁ alone, takes one SVD, and solves the
 * rest among the singular values (Kong's thesis, Algorithm 7.5.1). Where that proves nonconvex, ξ‖U‖²/2 is moved from f₁
 * to f₂ with twice the ξ (Algorithm 7.3.2). ξ = M₁ and λ = 5/M₁ at first, as in section 7.6.
 */
final class SpectralStep {
    private static final double THETA = 0.3;
    private static final double ROUNDING = 1e-11;

    private final SpectralProblem problem;
    private final double lambda;
    private double xi;
    private double curvature;

    /** A matrix with f₂ + h and the whole objective there. */
    record Point(double[] matrix, double ofValues, double objective) {}

    /**
     * A step that succeeded.
     *
     * @param error v, the subproblem's residual at the point
     * @param residual the norm of an element of ∇f₁ + ∇f₂ + ∂h at the refined point
     */
    record Taken(Point point, double[] error, Point refined, double residual) {}

    SpectralStep(SpectralProblem problem) {
        this.problem = problem;
        xi = problem.curvature();
        lambda = 5 / problem.curvature();
    }

    Point at(double[] matrix) {
        return point(matrix, problem.spectrum().of(matrix).values());
    }

    private Point point(double[] matrix, double[] values) {
        double ofValues = problem.ofValues(values);
        return new Point(matrix, ofValues, problem.smooth().value(matrix) + ofValues);
    }

    /** Empty, with ξ doubled, if the subproblem proves nonconvex, within itself or towards the point {@code before}. */
    Optional<Taken> from(double[] centre, Point before) {
        double[] slope = new double[centre.length];
        problem.smooth().evaluate(centre, 0, slope);
        double[] target = Vectors.sum(1 + lambda * xi, centre, -lambda, slope);
        Spectrum.Factors factors = problem.spectrum().of(target);
        double[] start = factors.diagonal(centre);
        double[] tilt = Vectors.sum(1 / lambda, start, -1 / lambda, factors.values());
        double offDiagonal = Math.max(0, Vectors.squaredNorm(centre) - Vectors.squaredNorm(start));
        Acg acg = new Acg(convexified(tilt), problem.simple(), start, lambda, curvature / 2);
        boolean solved = acg.solve(at -> at.squaredSubgradient() + 2 * at.eta()
                <= THETA * THETA * (offDiagonal + Vectors.squaredNorm(Vectors.minus(at.point(), start))));
        curvature = acg.curvatureOfF();
        Point point = point(factors.compose(acg.point()), acg.point());
        double[] error = factors.compose(acg.subgradient());
        double atPoint = psi(point, target);
        if (!solved
                || psi(before, target)
                        < atPoint
                                + Vectors.dot(error, Vectors.minus(before.matrix(), point.matrix()))
                                - acg.eta()
                                - ROUNDING * Math.abs(atPoint)) {
            xi *= 2;
            return Optional.empty();
        }
        // Algorithm 7.2.1, done among the singular values.
        Acg.Refined refined = acg.refine();
        Point end = point(factors.compose(refined.point()), refined.point());
        double[] residual = new double[centre.length];
        problem.smooth().evaluate(end.matrix(), 0, residual);
        double[] rest = factors.compose(Vectors.minus(Vectors.sum(1, refined.slope(), -xi, refined.point()), tilt));
        return Optional.of(new Taken(point, error, end, Vectors.norm(Vectors.sum(1, residual, 1, rest))));
    }

    /** f₂ + ξ‖·‖²/2 + ⟨tilt, ·⟩. */
    private ScalarFunction convexified(double[] tilt) {
        return (z, smoothing, gradient) -> {
            double value = problem.spectral().evaluate(z, smoothing, gradient);
            for (int i = 0; i < z.length; i++) {
                value += (xi / 2 * z[i] + tilt[i]) * z[i];
                if (gradient != null) {
                    gradient[i] += xi * z[i] + tilt[i];
                }
            }
            return value;
        };
    }

    /** The subproblem's objective, but for a constant. */
    private double psi(Point at, double[] target) {
        return lambda * at.ofValues()
                + (1 + lambda * xi) / 2 * Vectors.squaredNorm(at.matrix())
                - Vectors.dot(target, at.matrix());
    }
}
