package apertura.solver;

/**
 * A solver's state after an iteration. The objective and the violation are those of the unsmoothed functions.
 *
 * @param level the level l, and lower ≤ φ(l) ≤ upper; all three NaN for methods without levels
 */
public record Iterate(
        int iteration, double[] x, double objective, double violation, double level, double lower, double upper) {
    static Iterate of(int iteration, double[] x, double objective, double violation) {
        return new Iterate(iteration, x, objective, violation, Double.NaN, Double.NaN, Double.NaN);
    }

    static Iterate of(int iteration, double[] x, Problem problem) {
        return of(iteration, x, problem.objective().value(x), problem.violation(x));
    }
}
