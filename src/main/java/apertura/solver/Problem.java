package apertura.solver;

import java.util.List;
import java.util.stream.Stream;

/** Minimise the objective over a set, where every inequality is at most 0. */
public record Problem(ScalarFunction objective, List<ScalarFunction> inequalities) {
    public Problem {
        inequalities = List.copyOf(inequalities);
    }

    /** The Euclidean norm of the violated inequalities. */
    public double violation(double[] x) {
        return Vectors.positiveNorm(values(inequalities, x, 0));
    }

    Problem withObjective(ScalarFunction other) {
        return new Problem(other, inequalities);
    }

    /** The objective, then the inequalities. */
    List<ScalarFunction> functions() {
        return Stream.concat(Stream.of(objective), inequalities.stream()).toList();
    }

    static double[] values(List<ScalarFunction> functions, double[] x, double smoothing) {
        return functions.stream()
                .mapToDouble(f -> f.evaluate(x, smoothing, null))
                .toArray();
    }
}
