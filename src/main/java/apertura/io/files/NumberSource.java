package apertura.io.files;

/** A flat run of numbers that may be too long to hold at once. Thread-safe. */
public interface NumberSource {
    long size();

    Numbers read(long from, int count);

    default Numbers all() {
        return read(0, Limits.count(size(), Integer.MAX_VALUE - 8, "values in one array"));
    }
}
