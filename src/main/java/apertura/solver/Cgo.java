package apertura.solver;

import java.util.Arrays;
import java.util.List;

/**
 * The conditional gradient oracle of Cheng, Lan and Romeijn (Algorithms 2 and 5), which bounds φ(l) = min over x of
 * max{f(x) − l, h(x)} from both sides. The prox term on the dual simplex is Euclidean.
 */
final class Cgo {
    private final List<ScalarFunction> functions;
    private final LinearOracle set;
    private final LevelOptions options;
    private final Linearisation model;
    private final Extrapolation extrapolation = new Extrapolation();
    private double[] x;
    private double[] r;
    /** The objective's weight in z, the average of r. */
    private double gamma;
    /** The lower model is ⟨costs, x⟩ + constant − γl; keeping l out lets it serve the next level too. */
    private double[] costs = new double[0];

    private double constant;
    private int t;
    private int iterations;

    Cgo(Problem problem, LinearOracle set, double[] start, LevelOptions options) {
        functions = problem.functions();
        this.set = set;
        this.options = options;
        model = new Linearisation(functions, start);
        x = start;
        r = new double[functions.size()];
        r[0] = 1;
    }

    /** The least value on the set of the objective's linear model at the start, which is at most f*. */
    static double objectiveFloor(Problem problem, LinearOracle set, double[] start) {
        double[] gradient = new double[start.length];
        double value = problem.objective().evaluate(start, 1, gradient);
        return value - Vectors.dot(gradient, start) + set.lowerBound(set.costs(gradient));
    }

    Iterate step(double level) {
        t++;
        iterations++;
        model.at(x, t);
        double[] predicted = extrapolation.predict(t, model);
        predicted[0] -= level;
        r = Vectors.onSimplex(Vectors.sum(1, r, 1 / (options.dualScale() * Math.sqrt(t)), predicted));
        double[] gradient = model.gradient(r);
        double[] newCosts = set.costs(gradient);
        double[] p = set.argmin(newCosts);
        extrapolation.observe(model.towards(p));

        double alpha = 2.0 / (t + 1);
        gamma += alpha * (r[0] - gamma);
        costs = t == 1 ? newCosts : Vectors.mix(costs, newCosts, alpha);
        constant += alpha * (Vectors.dot(r, model.values()) - Vectors.dot(gradient, x) - constant);
        // The bounds hold for any steps of x, as long as z and the lower model share their weights.
        x = Vectors.mix(x, p, options.warmStart() ? 2.0 / (options.stepsDone() + iterations + 1) : alpha);

        double[] values = Problem.values(functions, x, 0);
        double[] constraints = Arrays.copyOfRange(values, 1, values.length);
        double upper = Arrays.stream(constraints).reduce(values[0] - level, Math::max);
        double lower = set.lowerBound(costs) + constant - gamma * level;
        return new Iterate(iterations, x, values[0], Vectors.positiveNorm(constraints), level, lower, upper);
    }

    /** Returns the objective there. */
    double moveTo(double[] corrected) {
        x = corrected;
        return functions.get(0).value(x);
    }

    double gamma() {
        return gamma;
    }

    /** Ends the call for one level. */
    void levelChanged() {
        if (!options.warmStart()) {
            t = 0;
        }
    }

    /** The functions are no longer those that the lower model lies below. */
    void functionsChanged() {
        t = 0;
    }
}
