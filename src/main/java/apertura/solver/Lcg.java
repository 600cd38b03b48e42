package apertura.solver;

/**
 * The level conditional gradient method: Cheng, Lan and Romeijn, "Functional Constrained Optimization for Risk Aversion
 * and Sparsity Control", Algorithm 1. It raises a level towards f* by inexact Newton steps on φ(l) = 0. One iteration
 * is one of CGO's.
 */
public final class Lcg implements LevelMethod, CorrectiveSolver {
    private final Cgo cgo;
    private final LevelOptions options;
    private double level;
    private double objective = Double.NaN;
    private boolean solved;
    private boolean infeasible;

    public Lcg(Problem problem, LinearOracle set, double[] start, LevelOptions options) {
        this(problem, set, start, options, Cgo.objectiveFloor(problem, set, start));
    }

    /** Starts from a level that is known to be at most f*. */
    public Lcg(Problem problem, LinearOracle set, double[] start, LevelOptions options, double firstLevel) {
        this(new Cgo(problem, set, start, options), options, firstLevel);
    }

    Lcg(Cgo cgo, LevelOptions options, double firstLevel) {
        this.cgo = cgo;
        this.options = options;
        level = firstLevel;
    }

    @Override
    public Iterate step() {
        Iterate at = cgo.step(level);
        objective = at.objective();
        solved = at.upper() <= options.epsilon();
        // The outer rate rests on L ≥ μU alone, which the paper's test U − L ≤ (1 − μ)ε implies while U > ε.
        if (!solved && at.lower() >= options.mu() * at.upper()) {
            infeasible = cgo.gamma() < Math.ulp(1.0);
            if (!infeasible) {
                level += at.lower() / cgo.gamma();
                cgo.levelChanged();
            }
        }
        return at;
    }

    /** The last iterate is ε-optimal and ε-feasible, or {@link #infeasible()} holds. */
    @Override
    public boolean finished() {
        return solved || infeasible;
    }

    /** The constraints alone have a positive lower bound, so no point satisfies them. */
    public boolean infeasible() {
        return infeasible;
    }

    @Override
    public void moveTo(double[] corrected) {
        objective = cgo.moveTo(corrected);
    }

    @Override
    public void estimateLevel(double share) {
        if (objective > level) {
            level += share * (objective - level);
            cgo.levelChanged();
        }
    }
}
