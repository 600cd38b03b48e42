package apertura.io.hdf5;

import apertura.io.files.MappedFile;
import apertura.model.DoseMatrix;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;

/**
 * A matrix's entries, left in the file as little-endian int32 rows and float32 values. They are read through the
 * channel, since the first touch of a mapped page can cost four times as much in a virtual machine.
 *
 * @param rowsAt the offset of the rows in the file, and {@code valuesAt} that of the values
 */
record StoredEntries(FileChannel channel, MappedFile file, long rowsAt, long valuesAt, int size)
        implements DoseMatrix.Entries {
    private static final int BYTES = 4;
    private static final int AT_ONCE = 1 << 15;
    private static final ThreadLocal<ByteBuffer> SCRATCH = ThreadLocal.withInitial(
            () -> ByteBuffer.allocateDirect(BYTES * AT_ONCE).order(ByteOrder.LITTLE_ENDIAN));

    @Override
    public void read(int from, int count, int[] rows, float[] values) {
        for (int done = 0; done < count; done += AT_ONCE) {
            int part = Math.min(AT_ONCE, count - done);
            long skip = BYTES * ((long) from + done);
            bytes(rowsAt + skip, BYTES * part).asIntBuffer().get(rows, done, part);
            bytes(valuesAt + skip, BYTES * part).asFloatBuffer().get(values, done, part);
        }
    }

    private ByteBuffer bytes(long start, int length) {
        ByteBuffer scratch = SCRATCH.get().clear().limit(length);
        try {
            return channel.isOpen() && channel.read(scratch, start) == length
                    ? scratch.flip()
                    : file.slice(start, length);
        } catch (IOException e) {
            // Interrupting a thread closes the channel for all; the mapping outlives that.
            return file.slice(start, length);
        }
    }
}
