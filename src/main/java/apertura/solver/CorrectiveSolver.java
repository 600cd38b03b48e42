package apertura.solver;

/** A solver whose caller may improve the iterate between two iterations, as in fully corrective Frank-Wolfe methods. */
public interface CorrectiveSolver extends Solver {
    /** The next iteration starts from this point of the set. The multipliers, the level and the count of steps stay. */
    void moveTo(double[] corrected);
}
