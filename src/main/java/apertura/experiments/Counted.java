package apertura.experiments;

import apertura.solver.ConvexSet;
import apertura.solver.Iterate;
import apertura.solver.Solver;

/** Counts a solver's inner iterations, each of which takes one projection. */
final class Counted implements ConvexSet {
    private final ConvexSet set;
    private final long startNs = System.nanoTime();
    private int count;

    Counted(ConvexSet set) {
        this.set = set;
    }

    @Override
    public double[] nearest(double[] x) {
        count++;
        return set.nearest(x);
    }

    /** Steps until the solver finishes or has used this many projections. */
    Iterate run(Solver solver, int most) {
        Iterate at = solver.step();
        while (!solver.finished() && count < most) {
            at = solver.step();
        }
        return at;
    }

    String count(Solver solver) {
        return (solver.finished() ? "" : "over ") + count;
    }

    String time() {
        return Numbers.since(startNs);
    }
}
