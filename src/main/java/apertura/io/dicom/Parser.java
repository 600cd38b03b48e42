package apertura.io.dicom;

import apertura.io.files.Faults;
import apertura.io.files.Limits;
import java.io.BufferedInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.zip.Inflater;
import java.util.zip.InflaterInputStream;
import java.util.zip.ZipException;

/** Reads one file as PS3.5 and PS3.10 lay it out, and keeps the attributes that {@link Tag} lists. */
final class Parser {
    static final int MOST_ITEMS = 1_000_000;
    static final int MOST_VALUE_BYTES = 64 << 20;
    static final int MOST_PIXEL_BYTES = 1 << 30;
    static final int START_BYTES = 132;
    private static final String BIG_ENDIAN = "1.2.840.10008.1.2.2";
    private static final String DEFLATED = "1.2.840.10008.1.2.1.99";
    private static final int ITEM = 0xFFFE_E000;
    private static final int ITEM_END = 0xFFFE_E00D;
    private static final int SEQUENCE_END = 0xFFFE_E0DD;
    private static final long UNDEFINED = 0xFFFF_FFFFL;
    private static final int MOST_ELEMENTS = 20_000_000;
    private static final int MOST_OTHERS = 3_000_000;
    /** PS3.5 table 7.1-2: every other representation has a length of four bytes. */
    private static final String SHORT_LENGTH = "AE AS AT CS DA DS DT FL FD IS LO LT PN SH SL SS ST TM UI UL US";

    static final Map<Integer, Tag> TAGS =
            Arrays.stream(Tag.values()).collect(Collectors.toMap(tag -> tag.number, tag -> tag));

    private final Attributes root = new Attributes(null, ByteOrder.LITTLE_ENDIAN);
    private final ByteBuffer head = ByteBuffer.allocate(4);
    private final long fileBytes;
    private final boolean whole;
    private InputStream in;
    private long position;
    private long limit;
    private boolean inflating;
    private int items;
    private int elements;
    private int others;

    /** Unless the whole is wanted, pixels, contours and control points are left out. */
    Parser(InputStream in, long fileBytes, boolean whole) {
        this.in = new BufferedInputStream(in);
        this.fileBytes = fileBytes;
        this.whole = whole;
        limit = fileBytes;
    }

    /** By a file's first {@link #START_BYTES}: the standard's mark, or data that starts without a preamble. */
    static boolean recognises(byte[] start) {
        if (start.length < 8 || isMarked(start)) {
            return start.length >= 8;
        }
        ByteBuffer first = ByteBuffer.wrap(start).order(ByteOrder.LITTLE_ENDIAN);
        return (first.getChar(0) == 2 || first.getChar(0) == 8)
                && first.getChar(2) <= 0x18
                && (statesVr(start) || Integer.compareUnsigned(first.getInt(4), 256) < 0);
    }

    private static boolean isMarked(byte[] start) {
        return start.length >= START_BYTES && new String(start, 128, 4, StandardCharsets.ISO_8859_1).equals("DICM");
    }

    private static boolean statesVr(byte[] element) {
        return element.length >= 6 && element[4] >= 'A' && element[4] <= 'Z' && element[5] >= 'A' && element[5] <= 'Z';
    }

    /** What has been read so far, also after a failure. */
    Attributes root() {
        return root;
    }

    long bytesRead() {
        return position;
    }

    Attributes read() throws IOException {
        Inflater inflater = new Inflater(true);
        try {
            if (isMarked(peek(START_BYTES))) {
                skip(START_BYTES);
            }
            for (byte[] next = peek(8); next.length == 8 && next[0] == 2 && next[1] == 0; next = peek(8)) {
                element(root, tag(root), statesVr(next), 0);
            }
            String syntax = root.text(Tag.TRANSFER_SYNTAX_UID);
            if (syntax.equals(DEFLATED)) {
                in = new BufferedInputStream(new InflaterInputStream(in, inflater, 8192));
                inflating = true;
                limit = Limits.unpackedBytes(fileBytes);
            }
            root.order(syntax.equals(BIG_ENDIAN) ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN);
            // Some files state one syntax and use the other; the first element tells.
            boolean explicit = statesVr(peek(8));
            while (peek(1).length > 0) {
                int tag = tag(root);
                if (tag == Tag.PIXEL_DATA.number && !whole) {
                    break;
                }
                element(root, tag, explicit, 0);
                if (tag == Tag.PIXEL_DATA.number) {
                    break;
                }
            }
            return root;
        } catch (EOFException e) {
            throw Faults.damaged("it ends within an attribute");
        } catch (ZipException e) {
            throw Faults.damaged("compressed data cannot be unpacked");
        } finally {
            inflater.end();
        }
    }

    private void element(Attributes into, int number, boolean explicit, int depth) throws IOException {
        elements = Limits.count(elements + 1L, MOST_ELEMENTS, "attributes");
        String vr = explicit ? new String(take(2).array(), 0, 2, StandardCharsets.ISO_8859_1) : "";
        long length = explicit ? take(2).order(into.order()).getChar(0) : length(into);
        if (explicit && !SHORT_LENGTH.contains(vr)) {
            length = length(into);
        }
        Tag tag = TAGS.get(number);
        boolean wanted = whole || (tag != Tag.CONTOUR_SEQUENCE && tag != Tag.CONTROL_POINT_SEQUENCE);
        if (tag == Tag.PIXEL_DATA && length == UNDEFINED) {
            fragments(into);
        } else if (length == UNDEFINED || (tag != null && tag.vr == Vr.SQ && wanted)) {
            // What was converted without a dictionary is UN, and inside it stays implicit little endian.
            boolean unknown = vr.equals("UN");
            List<Attributes> found = sequence(
                    into, unknown ? ByteOrder.LITTLE_ENDIAN : into.order(), explicit && !unknown, length, depth + 1);
            if (tag != null && wanted) {
                into.put(tag, found);
            } else if (!found.isEmpty()) {
                other(into, number);
            }
        } else if (tag == null || !wanted) {
            skip(length);
            if (length > 0) {
                other(into, number);
            }
        } else {
            into.put(tag, value(length, tag == Tag.PIXEL_DATA ? MOST_PIXEL_BYTES : MOST_VALUE_BYTES));
        }
    }

    private void other(Attributes into, int number) {
        if (whole && Tag.isStandard(number)) {
            others = Limits.count(others + 1L, MOST_OTHERS, "attributes that are not read");
            into.putOther(number);
        }
    }

    private List<Attributes> sequence(Attributes parent, ByteOrder order, boolean explicit, long length, int depth)
            throws IOException {
        Limits.count(depth, Limits.MAX_NESTING, "sequences inside each other");
        List<Attributes> found = new ArrayList<>();
        long end = end(length);
        while (position < end) {
            Attributes item = new Attributes(parent, order);
            int tag = tag(item);
            long itemEnd = end(length(item));
            if (tag == SEQUENCE_END) {
                return found;
            }
            if (tag != ITEM) {
                throw Faults.damaged("a sequence holds something that is no item");
            }
            items = Limits.count(items + 1L, MOST_ITEMS, "sequence items");
            while (position < itemEnd) {
                int next = tag(item);
                if (next == ITEM_END) {
                    skip(4);
                    break;
                }
                element(item, next, explicit, depth);
            }
            if (position > Math.min(end, itemEnd)) {
                throw Faults.damaged("an attribute runs past the end of its item");
            }
            found.add(item);
        }
        return found;
    }

    private void fragments(Attributes into) throws IOException {
        for (int tag = tag(into); tag != SEQUENCE_END; tag = tag(into)) {
            if (tag != ITEM) {
                throw Faults.damaged("the compressed pixels are not divided into items");
            }
            items = Limits.count(items + 1L, MOST_ITEMS, "sequence items");
            into.fragments().add(value(length(into), MOST_PIXEL_BYTES));
        }
        skip(4);
    }

    private long end(long length) {
        return length == UNDEFINED ? Long.MAX_VALUE : position + length;
    }

    private int tag(Attributes of) throws IOException {
        ByteBuffer bytes = take(4).order(of.order());
        return bytes.getChar(0) << 16 | bytes.getChar(2);
    }

    private long length(Attributes of) throws IOException {
        return Integer.toUnsignedLong(take(4).order(of.order()).getInt(0));
    }

    private byte[] peek(int count) throws IOException {
        in.mark(count);
        byte[] bytes = new byte[count];
        int length = in.readNBytes(bytes, 0, count);
        in.reset();
        return length == count ? bytes : Arrays.copyOf(bytes, length);
    }

    private ByteBuffer take(int count) throws IOException {
        advance(count);
        fill(head.array(), count);
        return head;
    }

    private byte[] value(long length, int most) throws IOException {
        advance(length);
        Limits.count(length, most, "bytes in one attribute");
        Limits.reserve(length, "one of its attributes");
        byte[] bytes = new byte[(int) length];
        fill(bytes, bytes.length);
        return bytes;
    }

    private void fill(byte[] bytes, int count) throws IOException {
        if (in.readNBytes(bytes, 0, count) < count) {
            throw new EOFException();
        }
    }

    private void skip(long count) throws IOException {
        advance(count);
        in.skipNBytes(count);
    }

    /** Checks a length against what is left before anything is allocated for it. */
    private void advance(long count) {
        position += count;
        if (position > limit) {
            throw inflating
                    ? Limits.inflatesTooFar(fileBytes)
                    : Faults.damaged("an attribute is longer than the rest of the file");
        }
    }
}
