package apertura.io.dicom;

import apertura.io.files.Faults;
import apertura.io.files.Limits;
import apertura.model.BadInputException;
import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.ShortBuffer;
import java.util.ArrayList;
import java.util.List;

/** An image's stored values, unpacked. */
final class Pixels {

    private static final int RLE_HEADER_BYTES = 64;
    /** PackBits makes 128 bytes of two at best. */
    private static final int RLE_BEST_RATIO = 64;

    /** What a decoder holds for each pixel of the frame that it works on. */
    private static final int DECODER_BYTES = 16;

    private final ByteBuffer bytes;
    private final int bits;
    private final int spareBits;
    private final int lowBit;
    private final boolean signed;

    /** The file must have been read whole. */
    Pixels(Attributes file, int frameSize, int frames) {
        bits = file.integer(Tag.BITS_ALLOCATED);
        int stored = file.integer(Tag.BITS_STORED, bits);
        int high = file.integer(Tag.HIGH_BIT, stored - 1);
        if ((bits != 8 && bits != 16 && bits != 32)
                || stored < 1
                || stored > bits
                || file.integer(Tag.SAMPLES_PER_PIXEL, 1) != 1) {
            throw new BadInputException("its pixels must be single values of 8, 16 or 32 bits; see "
                    + Attributes.name(Tag.SAMPLES_PER_PIXEL) + " and " + Attributes.name(Tag.BITS_ALLOCATED));
        }
        spareBits = Long.SIZE - stored;
        lowBit = high < bits && high >= stored ? high + 1 - stored : 0;
        signed = file.integer(Tag.PIXEL_REPRESENTATION, 0) == 1;
        int size = Limits.count((long) frameSize * frames * (bits / 8), Parser.MOST_PIXEL_BYTES, "bytes of pixels");
        bytes = file.fragments().isEmpty() ? plain(file, size) : unpacked(file, frameSize, frames, size);
    }

    long get(int index) {
        return value(bits == 16 ? bytes.getShort(2 * index) : bits == 32 ? bytes.getInt(4 * index) : bytes.get(index));
    }

    /** Copies the values as they stand, if each is a signed or unsigned word of 16 bits or fewer. Returns whether it did. */
    boolean copyWords(short[] into, int start) {
        if (bits != 16 || lowBit != 0) {
            return false;
        }
        ShortBuffer words = bytes.asShortBuffer();
        words.get(0, into, start, words.limit());
        return true;
    }

    /** Turns such words into their values plus an offset, and one of them into a replacement. */
    void shift(short[] words, int from, int to, int offset, long special, short replacement) {
        int spare = spareBits - Integer.SIZE;
        int mask = signed ? -1 : -1 >>> spare;
        for (int i = from; i < to; i++) {
            int stored = words[i] << spare >> spare & mask;
            int sum = stored + offset;
            words[i] = stored == special
                    ? replacement
                    : sum > Short.MAX_VALUE ? Short.MAX_VALUE : sum < Short.MIN_VALUE ? Short.MIN_VALUE : (short) sum;
        }
    }

    /** A word as a stored value: masked to its bits, and with its sign. */
    long value(int word) {
        long shifted = (long) (word >> lowBit) << spareBits;
        return signed ? shifted >> spareBits : shifted >>> spareBits;
    }

    private ByteBuffer plain(Attributes file, int size) {
        byte[] data = file.bytes(Tag.PIXEL_DATA);
        if (data.length == 0) {
            throw new BadInputException("it has no pixel data; export it again with its values");
        }
        if (data.length < size || data.length > size + 1) {
            throw Faults.damaged("it has " + data.length + " bytes of pixels where its size needs " + size);
        }
        ByteBuffer buffer = ByteBuffer.wrap(data).order(file.order());
        if (bits == 32 && file.order().equals(ByteOrder.BIG_ENDIAN) && roughness(buffer, 16) < roughness(buffer, 0)) {
            for (int at = 0; at < size; at += 4) {
                buffer.putInt(at, Integer.rotateLeft(buffer.getInt(at), 16));
            }
        }
        return buffer;
    }

    /** Big-endian writers disagree on which half of a 32-bit value comes first. Read wrongly, a dose is noise. */
    private static double roughness(ByteBuffer words, int rotation) {
        double sum = 0;
        for (int at = 4; at + 4 <= words.limit(); at += 4) {
            sum += (double) Math.abs(Integer.toUnsignedLong(Integer.rotateLeft(words.getInt(at), rotation))
                    - Integer.toUnsignedLong(Integer.rotateLeft(words.getInt(at - 4), rotation)));
        }
        return sum;
    }

    private ByteBuffer unpacked(Attributes file, int frameSize, int frames, int size) {
        Compression compression = Compression.of(file);
        List<byte[]> packed =
                frames(file.fragments().subList(1, file.fragments().size()), frames, compression);
        long packedBytes = packed.stream().mapToLong(frame -> frame.length).sum();
        boolean unbounded = compression == Compression.JPEG_LS || compression == Compression.JPEG_2000;
        if (packed.size() != frames || (!unbounded && packedBytes * RLE_BEST_RATIO < size)) {
            throw Faults.damaged("its compressed pixels are too few for its size");
        }
        if (size > Limits.unpackedBytes(packedBytes)) {
            throw Limits.inflatesTooFar(packedBytes);
        }
        Limits.reserve(size + (long) DECODER_BYTES * frameSize, "its pixels");
        ByteBuffer out = ByteBuffer.allocate(size);
        for (int frame = 0; frame < frames; frame++) {
            ByteBuffer part = out.slice(frame * (size / frames), size / frames);
            if (compression == Compression.RLE) {
                unpackBits(packed.get(frame), part, frameSize);
            } else {
                jpeg(compression, packed.get(frame), part, frameSize);
            }
        }
        return out;
    }

    private static List<byte[]> frames(List<byte[]> fragments, int count, Compression compression) {
        List<ByteArrayOutputStream> frames = new ArrayList<>();
        for (byte[] fragment : fragments) {
            if (frames.isEmpty() || (count > 1 && compression.startsFrame(fragment))) {
                frames.add(new ByteArrayOutputStream());
            }
            frames.get(frames.size() - 1).writeBytes(fragment);
        }
        return frames.stream().map(ByteArrayOutputStream::toByteArray).toList();
    }

    /** PS3.5 annex G: one segment for each byte of the value, the most significant first. */
    private void unpackBits(byte[] frame, ByteBuffer out, int frameSize) {
        int width = bits / 8;
        ByteBuffer header = ByteBuffer.wrap(frame).order(ByteOrder.LITTLE_ENDIAN);
        if (frame.length < RLE_HEADER_BYTES || header.getInt(0) != width) {
            throw Faults.damaged("an RLE frame has the wrong number of segments");
        }
        for (int segment = 0; segment < width; segment++) {
            int at = header.getInt(4 + 4 * segment);
            int end = Math.min(frame.length, segment + 1 < width ? header.getInt(8 + 4 * segment) : frame.length);
            for (int pixel = 0; pixel < frameSize; ) {
                if (at < RLE_HEADER_BYTES || at >= end - 1 || frame[at] + 1 >= end - at) {
                    throw Faults.damaged("an RLE segment ends early");
                }
                int code = frame[at++];
                int count = code == Byte.MIN_VALUE ? 0 : Math.abs(code) + 1;
                for (int i = 0; i < count && pixel < frameSize; i++) {
                    out.put(width * pixel++ + segment, frame[code >= 0 ? at + i : at]);
                }
                at += code >= 0 ? count : Math.min(1, count);
            }
        }
    }

    private void jpeg(Compression compression, byte[] frame, ByteBuffer out, int frameSize) {
        if (bits == 32) {
            throw new BadInputException("JPEG pixels of 32 bits cannot be unpacked; export them uncompressed");
        }
        int[] samples = switch (compression) {
            case JPEG_LS -> JpegLs.decode(frame, frameSize);
            case JPEG_2000 -> Jpeg2000.decode(frame, frameSize);
            default -> LosslessJpeg.decode(frame, frameSize);
        };
        for (int sample : samples) {
            if (bits == 16) {
                out.putShort((short) sample);
            } else {
                out.put((byte) sample);
            }
        }
    }
}
