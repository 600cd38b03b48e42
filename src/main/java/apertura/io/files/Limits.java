package apertura.io.files;

import apertura.model.BadInputException;
import apertura.model.Decimals;

/** How much a file may declare. All lie well above real cases; docs/importing.md lists them. */
public final class Limits {
    public static final int MAX_NESTING = 64;
    public static final int MAX_VOXELS = 500_000_000;
    public static final int MAX_BEAMLETS = 1_000_000;
    public static final int MAX_TEXT_BYTES = 32 << 20;
    private static final long FREE_INFLATION_BYTES = 256L << 20;
    private static final int MAX_RATIO = 200;
    private static final long MB = 1 << 20;
    /** What the program itself keeps in the heap. */
    private static final long RESERVE_BYTES = 48 * MB;

    private Limits() {}

    /** The most that a file of this size may unpack to. */
    public static long unpackedBytes(long fileBytes) {
        return FREE_INFLATION_BYTES + MAX_RATIO * fileBytes;
    }

    public static BadInputException inflatesTooFar(long fileBytes) {
        return new BadInputException("the file unpacks to more than " + unpackedBytes(fileBytes) / MB
                + " MB, the limit for its size (256 MB plus " + MAX_RATIO
                + " times the file); if it is a real case, save it uncompressed");
    }

    /** Refuses a count above its limit, and otherwise returns it. */
    public static int count(double count, int limit, String what) {
        if (!(count <= limit)) {
            throw new BadInputException(
                    "the file declares " + Decimals.plain(count) + " " + what + ", above the limit of " + limit);
        }
        return (int) count;
    }

    public static int count(long count, int limit, String what) {
        return count((double) count, limit, what);
    }

    /** Refuses, before they are allocated, bytes that the heap cannot hold. */
    public static void reserve(long bytes, String what) {
        if (bytes + RESERVE_BYTES > Runtime.getRuntime().maxMemory()) {
            throw tooSmall(what + " needs about " + (bytes + RESERVE_BYTES) / MB + " MB of memory", 2 * bytes);
        }
    }

    /** What to say in place of an {@link OutOfMemoryError}. */
    public static BadInputException outOfMemory() {
        long heap = Runtime.getRuntime().maxMemory();
        return tooSmall("the case needs more than " + heap / MB + " MB of memory", 2 * heap);
    }

    private static BadInputException tooSmall(String need, long advisedBytes) {
        return new BadInputException(need + ", but the Java heap is "
                + Runtime.getRuntime().maxMemory() / MB + " MB; start Apertura with JAVA_OPTS=-Xmx"
                + (advisedBytes / (1024 * MB) + 1) + "g");
    }
}
