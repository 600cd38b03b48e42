package apertura.solver;

/**
 * The constants of LCG, MLCG and IPP-LCG.
 *
 * @param epsilon the accuracy asked of the objective and of each constraint
 * @param mu in (1/2, 1): how well each level's subproblem is solved
 * @param dualScale CGO's τ is this times √t; the paper's value is 9 M̄ D_X
 * @param warmStart a new level goes on with the last one's iterate, duals and lower model instead of starting CGO anew
 * @param stepsDone under a warm start, how many steps the start counts as; with 0 the first step discards it
 */
public record LevelOptions(double epsilon, double mu, double dualScale, boolean warmStart, int stepsDone) {
    public LevelOptions {
        if (!(epsilon > 0 && mu > 0.5 && mu < 1 && dualScale > 0)) {
            throw new IllegalArgumentException("epsilon and dualScale must be positive, and mu must lie in (1/2, 1)");
        }
    }

    /** The published method, with μ = 3/4. */
    public static LevelOptions published(double epsilon, double dualScale) {
        return new LevelOptions(epsilon, 0.75, dualScale, false, 0);
    }
}
