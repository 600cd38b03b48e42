package apertura.api;

/** Lets any thread, or a {@link ProgressListener}, end a run early. */
public final class Cancellation {
    private volatile boolean cancelled;

    /** Makes one that is not cancelled. */
    public Cancellation() {}

    /** Ends the run with its best plan so far. */
    public void cancel() {
        cancelled = true;
    }

    /** Whether {@link #cancel} has been called. */
    public boolean isCancelled() {
        return cancelled;
    }
}
