package apertura.solver;

import java.util.Arrays;

/**
 * The direct nonconvex conditional gradient method (Cheng, Lan and Romeijn, Algorithm 4): conditional gradient steps
 * on the smoothed Lagrangian f + ‖[h]₊‖²/2c. For K iterations the paper takes c = K^(−1/4) and steps of 1/√K.
 */
public final class Dncg implements CorrectiveSolver {
    private final Problem problem;
    private final LinearOracle set;
    private final double c;
    private final StepRule steps;
    private final Linearisation model;
    private double[] x;
    private double wolfeGap = Double.POSITIVE_INFINITY;
    private int k;

    public Dncg(Problem problem, LinearOracle set, double[] start, double c, StepRule steps) {
        if (!(c > 0)) {
            throw new IllegalArgumentException("c must be positive");
        }
        this.problem = problem;
        this.set = set;
        this.c = c;
        this.steps = steps;
        model = new Linearisation(problem.functions(), start);
        x = start;
    }

    @Override
    public Iterate step() {
        model.at(x, ++k);
        double[] y = Arrays.stream(model.values()).map(h -> Math.max(h / c, 0)).toArray();
        y[0] = 1;
        double[] gradient = model.gradient(y);
        double[] p = set.argmin(set.costs(gradient));
        wolfeGap = Vectors.dot(gradient, Vectors.minus(x, p));
        x = Vectors.mix(x, p, steps.step(k, alpha -> lagrangian(Vectors.mix(x, p, alpha))));
        return Iterate.of(k, x, problem);
    }

    private double lagrangian(double[] at) {
        double violation = Vectors.positiveNorm(Problem.values(problem.inequalities(), at, model.smoothing()));
        return problem.objective().evaluate(at, model.smoothing(), null) + violation * violation / (2 * c);
    }

    /** Q, the stationarity measure, at the point from which the last step started. */
    public double wolfeGap() {
        return wolfeGap;
    }

    @Override
    public void moveTo(double[] corrected) {
        x = corrected;
    }

    @Override
    public boolean finished() {
        return wolfeGap <= 0;
    }
}
