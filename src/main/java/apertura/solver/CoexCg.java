package apertura.solver;

import java.util.List;
import java.util.stream.Stream;

/**
 * CoexCG and CoexDurCG, from Lan, Romeijn and Zhou, "Conditional Gradient Methods for Convex Optimization with Function
 * Constraints", Algorithms 1 to 3. They differ only in the weights of the dual update.
 */
public final class CoexCg implements CorrectiveSolver {
    private final Problem problem;
    private final List<ScalarFunction> equalities;
    private final LinearOracle set;
    private final int stepsDone;
    private final Schedule schedule;
    private final Linearisation model;
    private final Extrapolation extrapolation = new Extrapolation();
    /** The objective's 1, the inequalities' r, then the equalities' q. */
    private final double[] multipliers;

    private double[] x;
    private int k;

    /**
     * @param equalities affine functions that must be 0
     * @param start a point of the set
     * @param stepsDone how many steps the start counts as; with the papers' 0 the first step discards it
     */
    public CoexCg(
            Problem problem,
            List<ScalarFunction> equalities,
            LinearOracle set,
            double[] start,
            Schedule schedule,
            int stepsDone) {
        this.problem = problem;
        this.equalities = List.copyOf(equalities);
        this.set = set;
        this.schedule = schedule;
        this.stepsDone = stepsDone;
        x = start;
        List<ScalarFunction> functions =
                Stream.concat(problem.functions().stream(), equalities.stream()).toList();
        model = new Linearisation(functions, start);
        multipliers = new double[functions.size()];
        multipliers[0] = 1;
    }

    @Override
    public Iterate step() {
        k++;
        model.at(x, schedule instanceof FixedHorizon fixed ? fixed.iterations() : k);
        double[] predicted = extrapolation.predict(k, model);
        double tau = schedule.tau(k);
        for (int i = 1; i < multipliers.length; i++) {
            double free = (tau * multipliers[i] + predicted[i]) / (tau + schedule.gamma(k));
            multipliers[i] = i <= problem.inequalities().size() ? Math.max(free, 0) : free;
        }
        double[] p = set.argmin(set.costs(model.gradient(multipliers)));
        extrapolation.observe(model.towards(p));
        x = Vectors.mix(x, p, 2.0 / (stepsDone + k + 1));
        double residual = Math.sqrt(Vectors.squaredNorm(Problem.values(equalities, x, 0)));
        return Iterate.of(k, x, problem.objective().value(x), problem.violation(x) + residual);
    }

    @Override
    public void moveTo(double[] corrected) {
        x = corrected;
    }

    @Override
    public boolean finished() {
        return schedule instanceof FixedHorizon fixed && k >= fixed.iterations();
    }

    /** The dual weights τ and γ. The papers' β is D_X √(9 M_h² + ‖A‖²). */
    public sealed interface Schedule {
        double tau(int k);

        double gamma(int k);
    }

    /** CoexCG (Corollary 2.5): the number of iterations is fixed beforehand, and so is the smoothing. */
    public record FixedHorizon(double beta, int iterations) implements Schedule {
        @Override
        public double tau(int k) {
            return beta * Math.pow(iterations, 1.5) / k;
        }

        @Override
        public double gamma(int k) {
            return 0;
        }
    }

    /** CoexDurCG (Corollaries 3.4 and 3.7): the duals are regularised and the smoothing adapts, so it can run on. */
    public record DualRegularised(double beta) implements Schedule {
        @Override
        public double tau(int k) {
            return beta * Math.sqrt(k);
        }

        @Override
        public double gamma(int k) {
            return beta / k * (Math.pow(k + 1, 1.5) - Math.pow(k, 1.5));
        }
    }
}
