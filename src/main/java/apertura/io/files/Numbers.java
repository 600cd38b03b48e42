package apertura.io.files;

import apertura.model.BadInputException;
import apertura.model.Decimals;
import java.nio.ByteBuffer;
import java.nio.FloatBuffer;
import java.nio.IntBuffer;

/** Numbers as a file stores them, in any width and byte order. */
public final class Numbers implements NumberSource {
    public static final Numbers NONE = new Numbers(ByteBuffer.allocate(0), Storage.FLOAT64);

    /** How one number is stored. */
    public enum Storage {
        INT8(1),
        UINT8(1),
        INT16(2),
        UINT16(2),
        INT32(4),
        UINT32(4),
        INT64(8),
        UINT64(8),
        FLOAT16(2),
        FLOAT32(4),
        FLOAT64(8);

        private final int bytes;

        Storage(int bytes) {
            this.bytes = bytes;
        }

        public int bytes() {
            return bytes;
        }
    }

    private final ByteBuffer bytes;
    private final Storage type;

    /** Reads the buffer from 0 to its limit, in its own byte order. */
    public Numbers(ByteBuffer bytes, Storage type) {
        this.bytes = bytes;
        this.type = type;
    }

    @Override
    public long size() {
        return length();
    }

    public int length() {
        return bytes.limit() / type.bytes;
    }

    @Override
    public Numbers read(long from, int count) {
        if (from < 0 || count < 0 || from + count > length()) {
            throw Faults.damaged("an array is shorter than declared");
        }
        return new Numbers(
                bytes.slice((int) from * type.bytes, count * type.bytes).order(bytes.order()), type);
    }

    public double get(int i) {
        return switch (type) {
            case INT8 -> bytes.get(i);
            case UINT8 -> bytes.get(i) & 0xff;
            case INT16 -> bytes.getShort(2 * i);
            case UINT16 -> bytes.getShort(2 * i) & 0xffff;
            case INT32 -> bytes.getInt(4 * i);
            case UINT32 -> bytes.getInt(4 * i) & 0xffffffffL;
            case INT64 -> (double) bytes.getLong(8 * i);
            case UINT64 -> (double) bytes.getLong(8 * i) + (bytes.getLong(8 * i) < 0 ? 0x1p64 : 0);
            case FLOAT16 -> half(bytes.getShort(2 * i));
            case FLOAT32 -> bytes.getFloat(4 * i);
            case FLOAT64 -> bytes.getDouble(8 * i);
        };
    }

    private static double half(short bits) {
        int exponent = (bits >> 10) & 31;
        int fraction = bits & 1023;
        double magnitude =
                exponent == 0 ? Math.scalb((double) fraction, -24) : Math.scalb(1024.0 + fraction, exponent - 25);
        if (exponent == 31) {
            magnitude = fraction == 0 ? Double.POSITIVE_INFINITY : Double.NaN;
        }
        return bits < 0 ? -magnitude : magnitude;
    }

    /** Refuses a value that is no whole number of 32 bits. */
    public int index(int i) {
        double value = get(i);
        if (value != (int) value) {
            throw new BadInputException(
                    "the index " + Decimals.plain(value) + " is out of range or not a whole number");
        }
        return (int) value;
    }

    public double[] doubles() {
        Limits.reserve(8L * length(), "one of its arrays");
        double[] values = new double[length()];
        for (int i = 0; i < values.length; i++) {
            values[i] = get(i);
        }
        return values;
    }

    public int[] ints() {
        Limits.reserve(4L * length(), "one of its arrays");
        int[] values = new int[length()];
        if (type == Storage.INT32) {
            bytes.asIntBuffer().get(values);
            return values;
        }
        for (int i = 0; i < values.length; i++) {
            values[i] = index(i);
        }
        return values;
    }

    public float[] floats() {
        Limits.reserve(4L * length(), "one of its arrays");
        float[] values = new float[length()];
        for (int i = 0; i < values.length; i++) {
            values[i] = (float) get(i);
        }
        return values;
    }

    /** Without a copy where the stored type allows. */
    public IntBuffer intBuffer() {
        return type == Storage.INT32 ? bytes.asIntBuffer() : IntBuffer.wrap(ints());
    }

    /** Without a copy where the stored type allows. */
    public FloatBuffer floatBuffer() {
        return type == Storage.FLOAT32 ? bytes.asFloatBuffer() : FloatBuffer.wrap(floats());
    }
}
