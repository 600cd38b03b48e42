package apertura.io.dicom;

import apertura.io.files.Faults;
import apertura.model.BadInputException;
import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.util.Arrays;

/** One grey frame of JPEG-LS, lossless or near-lossless. Names and clause numbers are those of ITU-T T.87. */
final class JpegLs {
    private static final int START_OF_FRAME = 0xFFF7;
    private static final int PRESETS = 0xFFF8;
    private static final int START_OF_SCAN = 0xFFDA;
    private static final int RESTART_INTERVAL = 0xFFDD;
    private static final int REGULAR_CONTEXTS = 365;
    /** A.7.1.2: the order of the run length's code at each run index. */
    private static final int[] J = {
        0, 0, 0, 0, 1, 1, 1, 1, 2, 2, 2, 2, 3, 3, 3, 3, 4, 4, 5, 5, 6, 6, 7, 7, 8, 9, 10, 11, 12, 13, 14, 15
    };

    private final ByteBuffer in;
    private final int[] thresholds = new int[3];
    // For each context: the sum of the errors' sizes, the bias, the correction and the count. The last two are the
    // runs'.
    private final int[] a = new int[REGULAR_CONTEXTS + 2];
    private final int[] b = new int[REGULAR_CONTEXTS];
    private final int[] c = new int[REGULAR_CONTEXTS];
    private final int[] n = new int[REGULAR_CONTEXTS + 2];
    private final int[] negatives = new int[2];
    private int width;
    private int height;
    private int maxValue;
    private int near;
    private int reset = 64;
    private int range;
    private int rangeBits;
    private int limit;
    private int runIndex;
    private int lastByte;
    private int bitsLeft;

    private JpegLs(byte[] frame) {
        in = ByteBuffer.wrap(frame);
    }

    static int[] decode(byte[] frame, int pixels) {
        try {
            JpegLs decoder = new JpegLs(frame);
            decoder.readHeader();
            if ((long) decoder.width * decoder.height != pixels) {
                throw damaged("is not of the image's size");
            }
            decoder.initialise();
            return decoder.samples();
        } catch (BufferUnderflowException | IndexOutOfBoundsException e) {
            throw damaged("ends early");
        }
    }

    private static BadInputException damaged(String symptom) {
        return Faults.damaged("a JPEG-LS frame " + symptom);
    }

    private static void require(boolean holds, String feature) {
        if (!holds) {
            throw new BadInputException(
                    "its JPEG-LS pixels have " + feature + ", which Apertura cannot unpack; export them uncompressed");
        }
    }

    /** Annex C, up to the start of the coded data. */
    private void readHeader() {
        if (in.getChar() != 0xFFD8) {
            throw damaged("lacks its start");
        }
        int presetMax = 0;
        for (int marker = 0; marker != START_OF_SCAN; ) {
            marker = in.getChar();
            ByteBuffer segment = in.slice(in.position() + 2, in.getChar() - 2);
            in.position(in.position() + segment.limit());
            if (marker == START_OF_FRAME) {
                require(
                        segment.get(0) >= 2 && segment.get(0) <= 16 && segment.get(5) == 1,
                        "several components or more than 16 bits");
                maxValue = (1 << segment.get(0)) - 1;
                height = segment.getChar(1);
                width = segment.getChar(3);
            } else if (marker == PRESETS) {
                require(segment.get(0) == 1, "a mapping table");
                presetMax = segment.getChar(1);
                Arrays.setAll(thresholds, t -> segment.getChar(3 + 2 * t));
                reset = segment.getChar(9) == 0 ? reset : segment.getChar(9);
            } else if (marker == START_OF_SCAN) {
                require(segment.get(2) == 0 && segment.get(5) == 0, "a mapping table or a point transform");
                near = segment.get(3) & 0xFF;
            } else if (marker == RESTART_INTERVAL) {
                require(segment.getChar(segment.limit() - 2) == 0, "restart markers");
            } else if (marker < 0xFFE0) {
                throw damaged("has a marker of another format");
            }
        }
        maxValue = presetMax == 0 ? maxValue : presetMax;
    }

    /** A.2.1, with the default thresholds of C.2.4.1.1. */
    private void initialise() {
        range = (maxValue + 2 * near) / (2 * near + 1) + 1;
        rangeBits = Integer.SIZE - Integer.numberOfLeadingZeros(range - 1);
        int bits = Math.max(2, Integer.SIZE - Integer.numberOfLeadingZeros(maxValue));
        limit = 2 * (bits + Math.max(8, bits));
        int[] basic = {3, 7, 21};
        for (int t = 0, least = near + 1; t < 3; least = thresholds[t++]) {
            int usual = maxValue >= 128
                    ? (Math.min(maxValue, 4095) + 128) / 256 * (basic[t] - t - 2) + t + 2 + (2 * t + 3) * near
                    : Math.max(t + 2, basic[t] / (256 / (maxValue + 1)) + (2 * t + 3) * near);
            thresholds[t] = thresholds[t] != 0 ? thresholds[t] : usual > maxValue || usual < least ? least : usual;
        }
        Arrays.fill(a, Math.max(2, (range + 32) / 64));
        Arrays.fill(n, 1);
    }

    private int[] samples() {
        int[] samples = new int[width * height];
        // Each line has a border sample at both ends.
        int[] above = new int[width + 2];
        int[] line = new int[width + 2];
        for (int y = 0; y < height; y++) {
            line[0] = above[1];
            above[width + 1] = above[width];
            for (int x = 1; x <= width; x++) {
                int context = 81 * region(above[x + 1] - above[x])
                        + 9 * region(above[x] - above[x - 1])
                        + region(above[x - 1] - line[x - 1]);
                if (context == 0) {
                    x = run(line, above, x);
                } else {
                    line[x] = regular(context, line[x - 1], above[x], above[x - 1]);
                }
            }
            System.arraycopy(line, 1, samples, y * width, width);
            int[] spare = above;
            above = line;
            line = spare;
        }
        // Data that is left over shows that some was misread.
        int end = in.position() - 1;
        while (in.getChar(end) != 0xFFD9) {
            if (++end > in.position() + 4) {
                throw damaged("does not end where its pixels do");
            }
        }
        return samples;
    }

    /** A.3.3. */
    private int region(int gradient) {
        int size = Math.abs(gradient);
        return Integer.signum(gradient)
                * (size <= near
                        ? 0
                        : size < thresholds[0] ? 1 : size < thresholds[1] ? 2 : size < thresholds[2] ? 3 : 4);
    }

    /** A.4 to A.6. */
    private int regular(int context, int left, int up, int corner) {
        int sign = Integer.signum(context);
        int q = Math.abs(context);
        int predicted =
                clamp(Math.max(Math.min(left, up), Math.min(Math.max(left, up), left + up - corner)) + sign * c[q]);
        int k = order(n[q], a[q]);
        int mapped = golomb(k, limit);
        int error = (mapped >> 1) ^ -(mapped & 1);
        if (near == 0 && k == 0 && 2 * b[q] <= -n[q]) {
            error = ~error;
        }
        b[q] += error * (2 * near + 1);
        a[q] += Math.abs(error);
        if (n[q] == reset) {
            a[q] >>= 1;
            b[q] >>= 1;
            n[q] >>= 1;
        }
        n[q]++;
        if (b[q] <= -n[q]) {
            b[q] = Math.max(b[q] + n[q], 1 - n[q]);
            c[q] = Math.max(Byte.MIN_VALUE, c[q] - 1);
        } else if (b[q] > 0) {
            b[q] = Math.min(b[q] - n[q], 0);
            c[q] = Math.min(Byte.MAX_VALUE, c[q] + 1);
        }
        return reconstructed(predicted, sign * error);
    }

    /** A.7.1. Returns the place of the last sample that it has set. */
    private int run(int[] line, int[] above, int from) {
        int value = line[from - 1];
        int x = from;
        while (x <= width && bits(1) == 1) {
            int end = x + (1 << J[runIndex]);
            runIndex += end <= width + 1 && runIndex < J.length - 1 ? 1 : 0;
            x = Math.min(end, width + 1);
        }
        if (x > width) {
            Arrays.fill(line, from, x, value);
            return width;
        }
        x += bits(J[runIndex]);
        if (x > width) {
            throw damaged("has a run beyond the end of a line");
        }
        Arrays.fill(line, from, x, value);
        line[x] = interruption(value, above[x]);
        runIndex = Math.max(0, runIndex - 1);
        return x;
    }

    /** A.7.2: the sample that ends a run. */
    private int interruption(int left, int up) {
        int type = Math.abs(left - up) <= near ? 1 : 0;
        int q = REGULAR_CONTEXTS + type;
        int k = order(n[q], a[q] + type * (n[q] >> 1));
        int mapped = golomb(k, limit - J[runIndex] - 1);
        int size = (mapped + type + 1) >> 1;
        boolean odd = ((mapped + type) & 1) == 1;
        int error = odd == (k != 0 || 2 * negatives[type] >= n[q]) ? -size : size;
        negatives[type] += error < 0 ? 1 : 0;
        a[q] += (mapped + 1 - type) >> 1;
        if (n[q] == reset) {
            a[q] >>= 1;
            n[q] >>= 1;
            negatives[type] >>= 1;
        }
        n[q]++;
        return type == 1 ? reconstructed(left, error) : reconstructed(up, left > up ? -error : error);
    }

    private static int order(int count, int sum) {
        int k = 0;
        while ((long) count << k < sum) {
            k++;
        }
        return k;
    }

    /** A.5.3. */
    private int golomb(int k, int longest) {
        int escape = longest - rangeBits - 1;
        int zeros = 0;
        while (bits(1) == 0) {
            if (++zeros > escape) {
                throw damaged("has a code that is too long");
            }
        }
        long mapped = zeros == escape ? bits(rangeBits) + 1L : ((long) zeros << k) + bits(k);
        if (mapped > range + 1L) {
            throw damaged("has a value out of range");
        }
        return (int) mapped;
    }

    private int reconstructed(int predicted, int error) {
        int step = 2 * near + 1;
        int value = predicted + error * step;
        return clamp(value < -near ? value + range * step : value > maxValue + near ? value - range * step : value);
    }

    private int clamp(int value) {
        return Math.max(0, Math.min(maxValue, value));
    }

    /** After a byte of FF the next has only seven bits, so that it is no marker. */
    private int bits(int count) {
        int value = 0;
        for (int i = 0; i < count; i++) {
            if (bitsLeft == 0) {
                bitsLeft = lastByte == 0xFF ? 7 : 8;
                lastByte = in.get() & 0xFF;
                if (lastByte >> bitsLeft != 0) {
                    throw damaged("ends early");
                }
            }
            value = value << 1 | (lastByte >> --bitsLeft & 1);
        }
        return value;
    }
}
