package apertura.api;

/** Hears how a run is going. It is called often and on the planner's threads, so it must return quickly. */
@FunctionalInterface
public interface ProgressListener {
    /**
     * Says what is being done.
     *
     * @param task in words for a person, which may change between releases
     * @param fraction from 0 to 1, or NaN where the end is not known
     */
    void report(String task, double fraction);
}
