package apertura.solver;

/** A solver that closes in on f* by levels. */
public interface LevelMethod extends Solver {
    /**
     * Moves the level this share of the way to the last iterate's objective, if that lies in the method's direction. It is
     * for runs too short for the bounds to move the level. The level is then an estimate of f*, and no longer a bound.
     */
    void estimateLevel(double share);
}
