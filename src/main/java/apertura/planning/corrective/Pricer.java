package apertura.planning.corrective;

import apertura.planning.run.Convergence;

/** Decides which aperture enters a working plan next, and so which angles open. */
public interface Pricer {
    /** One pricing call. It adds at most one aperture, and none beyond the room. */
    void price(WorkingPlan working, SizeLimit room);

    /** The figures of the last call, from those that any search has. */
    default Convergence figures(Convergence common) {
        return common;
    }
}
