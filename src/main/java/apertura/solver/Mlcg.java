package apertura.solver;

/** The modified LCG method (Cheng, Lan and Romeijn, Algorithm 6), which lowers its level from a feasible start. */
public final class Mlcg implements LevelMethod, CorrectiveSolver {
    private final Cgo cgo;
    private final LevelOptions options;
    private final double firstGap;
    private double level;
    private double objective = Double.NaN;
    private double kappa = Double.NaN;
    private boolean finished;

    /** The start must satisfy the constraints: only then is its objective at least f*. */
    public Mlcg(Problem problem, LinearOracle set, double[] feasibleStart, LevelOptions options) {
        this(problem, set, feasibleStart, options, Cgo.objectiveFloor(problem, set, feasibleStart));
    }

    /** With a value that is known to be at most f*. */
    public Mlcg(Problem problem, LinearOracle set, double[] feasibleStart, LevelOptions options, double floor) {
        if (problem.violation(feasibleStart) > options.epsilon()) {
            throw new IllegalArgumentException("MLCG needs a feasible start");
        }
        cgo = new Cgo(problem, set, feasibleStart, options);
        this.options = options;
        level = problem.objective().value(feasibleStart);
        firstGap = level - floor;
    }

    @Override
    public Iterate step() {
        Iterate at = cgo.step(level);
        objective = at.objective();
        double condition = !Double.isNaN(kappa) ? kappa : at.upper() < 0 ? -at.upper() / firstGap : options.epsilon();
        double accuracy = condition * options.epsilon();
        // As in LCG, a small relative gap is all that the outer rate needs.
        if (at.upper() - at.lower() <= (1 - options.mu()) * Math.max(accuracy, -at.lower())) {
            kappa = condition;
            finished = at.lower() >= -accuracy;
            if (!finished) {
                level += at.upper();
                cgo.levelChanged();
            }
        }
        return at;
    }

    @Override
    public boolean finished() {
        return finished;
    }

    @Override
    public void moveTo(double[] corrected) {
        objective = cgo.moveTo(corrected);
    }

    @Override
    public void estimateLevel(double share) {
        if (objective < level) {
            level += share * (objective - level);
            cgo.levelChanged();
        }
    }
}
