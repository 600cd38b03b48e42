package apertura.solver;

import java.util.Arrays;
import java.util.List;

/**
 * The function base(x) + Σ over groups of the greatest of the group's functions. Each maximum is one over a simplex of
 * weights y, which Kong's thesis smooths in section 6.2 by taking ‖y − y₀‖²/2ξ from it. Here y₀ is uniform.
 */
public record MinMax(ScalarFunction base, List<List<ScalarFunction>> groups) {
    public MinMax {
        groups = groups.stream().map(List::copyOf).toList();
        if (groups.stream().anyMatch(List::isEmpty)) {
            throw new IllegalArgumentException("a maximum needs at least one function");
        }
    }

    /** The greatest of these. */
    public static MinMax of(List<ScalarFunction> functions) {
        return new MinMax((x, smoothing, gradient) -> 0, List.of(functions));
    }

    /** Unsmoothed. */
    public double value(double[] x) {
        return base.value(x)
                + groups.stream()
                        .mapToDouble(group ->
                                Arrays.stream(Problem.values(group, x, 0)).max().orElseThrow())
                        .sum();
    }

    /** D_y. The smoothed function lies at most D_y²/2ξ below the true one (Lemma 6.2.2). */
    public double diameter() {
        return Math.sqrt(2.0 * Math.max(1, groups.size()));
    }

    /** y_ξ for a group with these values: the projection of y₀ + ξ · values on the simplex. */
    public static double[] weights(double[] values, double xi) {
        // The projection ignores a constant, and large values would drown the weights in rounding.
        double greatest = Arrays.stream(values).max().orElseThrow();
        return Vectors.onSimplex(
                Arrays.stream(values).map(value -> xi * (value - greatest)).toArray());
    }

    /** y_ξ(x), a row for each group. */
    double[][] weightsAt(double[] x, double xi) {
        return groups.stream()
                .map(group -> weights(Problem.values(group, x, 0), xi))
                .toArray(double[][]::new);
    }

    /** The ξ that keeps the residual in y within ρ_y. */
    public double xi(double rhoY) {
        if (!(rhoY > 0)) {
            throw new IllegalArgumentException("the tolerance in y must be positive");
        }
        return diameter() / rhoY;
    }

    /** p_ξ, whose gradient is the weighted sum of the functions' own. */
    public ScalarFunction smoothed(double xi) {
        return (x, smoothing, gradient) -> {
            double sum = base.evaluate(x, smoothing, gradient);
            for (List<ScalarFunction> group : groups) {
                double[] values = Problem.values(group, x, smoothing);
                double[] y = weights(values, xi);
                sum += Vectors.dot(y, values) - (Vectors.squaredNorm(y) - 1.0 / y.length) / (2 * xi);
                for (int s = 0; gradient != null && s < y.length; s++) {
                    if (y[s] > 0) {
                        double[] part = new double[x.length];
                        group.get(s).evaluate(x, smoothing, part);
                        System.arraycopy(Vectors.sum(1, gradient, y[s], part), 0, gradient, 0, x.length);
                    }
                }
            }
            return sum;
        };
    }
}
