package apertura.planning.run;

/** Watches a run and may stop it. Called on the planner's threads, so it must return quickly. */
public interface Monitor {
    Monitor NONE = new Monitor() {};

    /** Work that has no plan to show yet, such as reading the matrices. The fraction lies in [0, 1]. */
    default void preparing(String task, double fraction) {}

    /** The least time between two snapshots. */
    default long snapshotMillis() {
        return 120;
    }

    /** Comes after the first iteration, and then as often as {@link #snapshotMillis} allows. */
    default void snapshot(Snapshot snapshot) {}

    /** Once true, the run ends with its best plan so far. */
    default boolean stopRequested() {
        return false;
    }
}
