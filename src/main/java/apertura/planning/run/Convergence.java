package apertura.planning.run;

import apertura.solver.Iterate;

/**
 * The solver's own figures at one iteration, on the reduced rows and the smoothed model: they show progress and
 * certify nothing. The level and the bounds on φ(level) are NaN for methods that have none.
 *
 * @param violation the Euclidean norm of the model's violated constraints, each relative to its limit
 */
public record Convergence(int iteration, double objective, double violation, double level, double lower, double upper) {
    public static Convergence of(int iteration, Iterate at) {
        return new Convergence(iteration, at.objective(), at.violation(), at.level(), at.lower(), at.upper());
    }
}
