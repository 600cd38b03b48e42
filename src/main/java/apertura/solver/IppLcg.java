package apertura.solver;

import org.jspecify.annotations.Nullable;

/**
 * The inexact proximal point method (Cheng, Lan and Romeijn, Algorithm 3), for a weakly convex objective under convex
 * constraints with a strictly feasible point. LCG solves each subproblem, and one iteration is one of CGO's.
 */
public final class IppLcg implements CorrectiveSolver {
    private final ScalarFunction objective;
    private final LevelOptions options;
    private final Proximal proximal;
    private final Cgo cgo;
    private double[] centre;
    private Lcg inner;
    private int innerIterations;
    private int solvedSubproblems;
    private boolean finished;

    /**
     * The subproblems, which add Σ weights·(x − centre)² to the objective.
     *
     * @param weights at least the objective's lower curvature, in each coordinate that it depends on
     * @param floor at most the objective's least value; each subproblem's first level
     * @param maxIterations the centre moves after this many iterations even if LCG has not finished
     */
    public record Proximal(double[] weights, double floor, int maxIterations) {}

    public IppLcg(Problem problem, LinearOracle set, double[] start, LevelOptions options, Proximal proximal) {
        objective = problem.objective();
        this.options = options;
        this.proximal = proximal;
        centre = start;
        cgo = new Cgo(problem.withObjective(this::regularised), set, start, options);
        inner = new Lcg(cgo, options, proximal.floor());
    }

    private double regularised(double[] x, double smoothing, double @Nullable [] gradient) {
        double value = objective.evaluate(x, smoothing, gradient);
        for (int i = 0; i < x.length; i++) {
            double pull = proximal.weights()[i] * (x[i] - centre[i]);
            value += pull * (x[i] - centre[i]);
            if (gradient != null) {
                gradient[i] += 2 * pull;
            }
        }
        return value;
    }

    @Override
    public Iterate step() {
        Iterate at = inner.step();
        double value = objective.value(at.x());
        if (inner.finished() || ++innerIterations >= proximal.maxIterations()) {
            // The paper returns the step with the least decrease. The first step is left out: from an infeasible start
            // the objective may rise without the point being stationary.
            finished =
                    inner.finished() && solvedSubproblems++ > 0 && objective.value(centre) - value <= options.epsilon();
            centre = at.x();
            innerIterations = 0;
            cgo.functionsChanged();
            inner = new Lcg(cgo, options, proximal.floor());
        }
        return new Iterate(at.iteration(), at.x(), value, at.violation(), at.level(), at.lower(), at.upper());
    }

    @Override
    public void moveTo(double[] corrected) {
        inner.moveTo(corrected);
    }

    /** A solved subproblem lowered the objective by at most ε. */
    @Override
    public boolean finished() {
        return finished;
    }
}
