package apertura.solver;

/** A method under way. The caller drives it, so it can watch, stop or adapt the functions between iterations. */
public interface Solver {
    /** One iteration. It may be called after {@link #finished()} too. */
    Iterate step();

    /** Whether the method's own stopping rule holds. */
    boolean finished();

    /** Steps at least once, until finished or this many times. */
    default Iterate run(int maxIterations) {
        Iterate last = step();
        for (int k = 1; k < maxIterations && !finished(); k++) {
            last = step();
        }
        return last;
    }
}
