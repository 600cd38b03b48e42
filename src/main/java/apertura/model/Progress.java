package apertura.model;

/** Hears how long work is going. To cancel the work, throw {@link java.util.concurrent.CancellationException}. */
@FunctionalInterface
public interface Progress {
    Progress NONE = (task, fraction) -> {};

    /** The fraction lies in [0, 1], or is NaN when the end is not known. */
    void report(String task, double fraction);
}
