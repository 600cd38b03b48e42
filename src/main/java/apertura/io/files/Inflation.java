package apertura.io.files;

import java.nio.ByteBuffer;
import java.util.zip.DataFormatException;
import java.util.zip.Inflater;

/** Unpacks zlib streams without trusting them. */
public final class Inflation {
    /** Deflate cannot pack tighter than this. */
    private static final int BEST_RATIO = 1032;

    private Inflation() {}

    /** The whole stream, which must end, with a right checksum, within the declared size. */
    public static ByteBuffer whole(ByteBuffer packed, int declaredBytes) {
        byte[] bytes = new byte[(int) Math.min(declaredBytes + 1L, BEST_RATIO * (packed.remaining() + 1L))];
        int length = inflate(packed, bytes, true);
        return ByteBuffer.wrap(bytes, 0, length).slice();
    }

    /** The stream's first bytes, or all of a shorter one. */
    public static ByteBuffer start(ByteBuffer packed, int count) {
        byte[] bytes = new byte[count];
        return ByteBuffer.wrap(bytes, 0, inflate(packed, bytes, false)).slice();
    }

    private static int inflate(ByteBuffer packed, byte[] bytes, boolean whole) {
        Inflater inflater = new Inflater();
        try {
            inflater.setInput(packed.duplicate());
            int length = 0;
            while (length < bytes.length && !inflater.finished()) {
                int count = inflater.inflate(bytes, length, bytes.length - length);
                if (count == 0 && !inflater.finished()) {
                    throw Faults.damaged("compressed data ends early");
                }
                length += count;
            }
            if (whole && length == bytes.length) {
                throw Faults.damaged("compressed data inflates past its declared size");
            }
            return length;
        } catch (DataFormatException e) {
            throw Faults.damaged("compressed data cannot be unpacked");
        } finally {
            inflater.end();
        }
    }
}
