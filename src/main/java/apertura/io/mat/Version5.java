package apertura.io.mat;

import apertura.io.files.Faults;
import apertura.io.files.Inflation;
import apertura.io.files.Limits;
import apertura.io.files.MappedFile;
import apertura.io.files.Numbers;
import apertura.io.files.Numbers.Storage;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;

/**
 * MAT versions 5 and 7, read in place.
 *
 * <p>mfl-core builds a variable's whole tree at once, recursively and with the sizes that its headers declare, so it
 * cannot honour {@link Limits}. Here every part is a view of bytes that are known to exist.
 */
final class Version5 {
    private static final int HEADER_BYTES = 128;
    private static final int TAG_BYTES = 8;
    private static final int NAME_WITHIN_BYTES = 1024;

    private static final int MI_MATRIX = 14;
    private static final int MI_COMPRESSED = 15;
    private static final int MI_UTF8 = 16;
    private static final int MI_UTF32 = 18;

    private static final int MX_CELL = 1;
    private static final int MX_STRUCT = 2;
    private static final int MX_CHAR = 4;
    private static final int MX_SPARSE = 5;
    private static final int MX_DOUBLE = 6;
    private static final int MX_UINT64 = 15;
    private static final int MX_OPAQUE = 17;
    private static final int COMPLEX = 0x800;
    private static final int LOGICAL = 0x200;

    private Version5() {}

    /** A tagged run of bytes. */
    private record Element(int type, ByteBuffer bytes) {
        /** Takes the next element from the buffer. Up to four bytes may be packed into the tag. */
        static Element next(ByteBuffer in) {
            if (in.remaining() < TAG_BYTES) {
                throw Faults.damaged("a value ends early");
            }
            int tag = in.getInt();
            boolean packed = tag >>> 16 != 0;
            int length = packed ? tag >>> 16 : in.getInt();
            if (length < 0 || length > (packed ? 4 : in.remaining())) {
                throw Faults.damaged("a value declares more bytes than there are");
            }
            ByteBuffer bytes = in.slice(in.position(), length).order(in.order());
            in.position((int) Math.min(in.limit(), in.position() + (packed ? 4 : (length + 7L) & ~7L)));
            return new Element(tag & 0xffff, bytes);
        }

        Numbers numbers() {
            return new Numbers(
                    bytes,
                    switch (type) {
                        case 1 -> Storage.INT8;
                        case 2, MI_UTF8 -> Storage.UINT8;
                        case 3 -> Storage.INT16;
                        case 4, 17 -> Storage.UINT16;
                        case 5 -> Storage.INT32;
                        case 6, MI_UTF32 -> Storage.UINT32;
                        case 7 -> Storage.FLOAT32;
                        case 9 -> Storage.FLOAT64;
                        case 12 -> Storage.INT64;
                        case 13 -> Storage.UINT64;
                        default -> throw Faults.damaged("numbers of unknown type " + type);
                    });
        }

        String text() {
            if (type == MI_UTF8) {
                return StandardCharsets.UTF_8.decode(bytes.duplicate()).toString();
            }
            Numbers units = numbers();
            StringBuilder text = new StringBuilder();
            for (int i = 0; i < units.length(); i++) {
                text.appendCodePoint(type == 1 ? units.index(i) & 0xff : units.index(i));
            }
            return text.toString();
        }
    }

    static Map<String, Supplier<MatValue>> variables(MappedFile file, long storedBytes) {
        ByteOrder order = file.hasAt(HEADER_BYTES - 2, "IM") ? ByteOrder.LITTLE_ENDIAN : ByteOrder.BIG_ENDIAN;
        Map<String, Supplier<MatValue>> variables = new LinkedHashMap<>();
        long unpackedBytes = 0;
        long at = HEADER_BYTES;
        while (at < file.size()) {
            ByteBuffer tag = file.slice(at, TAG_BYTES).order(order);
            long length = Integer.toUnsignedLong(tag.getInt(4));
            ByteBuffer body = file.slice(at + TAG_BYTES, length).order(order);
            at += TAG_BYTES + length;
            if (tag.getInt(0) == MI_MATRIX) {
                String name = name(body.duplicate().order(order));
                variables.put(name, () -> matrix(name, body, 0));
            } else if (tag.getInt(0) == MI_COMPRESSED) {
                ByteBuffer start = Inflation.start(body, NAME_WITHIN_BYTES).order(order);
                long declared = TAG_BYTES + Integer.toUnsignedLong(start.getInt(4));
                unpackedBytes += declared;
                if (unpackedBytes > Limits.unpackedBytes(storedBytes)) {
                    throw Limits.inflatesTooFar(storedBytes);
                }
                String name = name(start.position(TAG_BYTES));
                variables.put(name, () -> inflated(name, body, declared));
            } else {
                throw Faults.damaged("a variable of unknown type " + tag.getInt(0));
            }
        }
        return variables;
    }

    private static String name(ByteBuffer body) {
        if ((Element.next(body).bytes().getInt(0) & 0xff) != MX_OPAQUE) {
            Element.next(body);
        }
        return Element.next(body).text();
    }

    private static MatValue inflated(String name, ByteBuffer packed, long declaredBytes) {
        int bytes = Limits.count(declaredBytes, Integer.MAX_VALUE - 16, "bytes in the variable " + name);
        Limits.reserve(bytes, "the variable " + name);
        ByteBuffer whole = Inflation.whole(packed, bytes);
        return matrix(name, whole.position(TAG_BYTES).slice().order(packed.order()), 0);
    }

    private static MatValue matrix(String name, ByteBuffer body, int depth) {
        Limits.count(depth, Limits.MAX_NESTING, "levels of nesting");
        ByteBuffer in = body.duplicate().order(body.order());
        if (!in.hasRemaining()) {
            return new MatValue.Numeric(name, new int[2], Numbers.NONE);
        }
        int flags = Element.next(in).bytes().getInt(0);
        int kind = flags & 0xff;
        if (kind > MX_UINT64) {
            return new MatValue.Opaque(name, new int[] {1, 1});
        }
        int[] dims = Element.next(in).numbers().ints();
        if (dims.length < 2
                || dims.length > Limits.MAX_NESTING
                || Arrays.stream(dims).anyMatch(length -> length < 0)) {
            throw Faults.damaged(name + " has impossible dimensions");
        }
        Element.next(in);
        MatValue opaque = new MatValue.Opaque(name, dims);
        if ((flags & COMPLEX) != 0) {
            return opaque;
        }
        return switch (kind) {
            case MX_CELL -> {
                int[] starts = starts(in, opaque.count());
                yield new MatValue.Cell(name, dims, i -> child(name + "{" + (i + 1) + "}", in, starts[i], depth));
            }
            case MX_STRUCT -> struct(opaque, in, depth);
            case MX_CHAR ->
                MatValue.Text.ofColumns(
                        name, dims, in.hasRemaining() ? Element.next(in).text() : "");
            case MX_SPARSE -> sparse(opaque, in, (flags & LOGICAL) != 0);
            default -> kind < MX_DOUBLE ? opaque : numeric(opaque, in);
        };
    }

    private static MatValue numeric(MatValue shape, ByteBuffer in) {
        Numbers values = in.hasRemaining() ? Element.next(in).numbers() : Numbers.NONE;
        if (values.length() != shape.count()) {
            throw Faults.damaged(shape.name() + " declares " + shape.count() + " numbers but holds " + values.length());
        }
        return new MatValue.Numeric(shape.name(), shape.dims(), values);
    }

    private static MatValue sparse(MatValue shape, ByteBuffer in, boolean logical) {
        Numbers rows = Element.next(in).numbers();
        Numbers starts = Element.next(in).numbers();
        Element values = Element.next(in);
        // MATLAB labels the bytes of a logical sparse matrix as doubles.
        boolean bytes = logical && values.bytes().limit() <= rows.length();
        return new MatValue.Sparse(
                shape.name(),
                shape.dims(),
                starts,
                rows,
                bytes ? new Numbers(values.bytes(), Storage.UINT8) : values.numbers());
    }

    private static MatValue struct(MatValue shape, ByteBuffer in, int depth) {
        int width = Element.next(in).numbers().index(0);
        String names = Element.next(in).text();
        List<String> fields = new ArrayList<>();
        for (int at = 0; width > 0 && width <= names.length() - at; at += width) {
            String padded = names.substring(at, at + width) + '\0';
            fields.add(padded.substring(0, padded.indexOf(0)));
        }
        int count = shape.count();
        int[] starts = starts(in, (long) count * fields.size());
        return new MatValue.Struct(
                shape.name(),
                shape.dims(),
                fields,
                (i, field) -> child(
                        shape.name() + (count == 1 ? "." : "(" + (i + 1) + ").") + field,
                        in,
                        starts[i * fields.size() + fields.indexOf(field)],
                        depth));
    }

    /** Where each of the following elements begins. */
    private static int[] starts(ByteBuffer in, long count) {
        if (count > in.remaining() / TAG_BYTES) {
            throw Faults.damaged("an array declares " + count + " elements, more than its bytes can hold");
        }
        int[] starts = new int[(int) count];
        for (int i = 0; i < starts.length; i++) {
            starts[i] = in.position();
            if (Element.next(in).type() != MI_MATRIX) {
                throw Faults.damaged("an array holds something that is no value");
            }
        }
        return starts;
    }

    private static MatValue child(String name, ByteBuffer parent, int start, int depth) {
        return matrix(
                name,
                Element.next(parent.duplicate().order(parent.order()).position(start))
                        .bytes(),
                depth + 1);
    }
}
