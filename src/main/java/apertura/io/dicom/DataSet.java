package apertura.io.dicom;

import apertura.model.Decimals;
import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** DICOM attributes and their encoding. A value of the wrong kind for its tag is a fault in the caller. */
final class DataSet {
    static final String IMPLEMENTATION_UID = "2.25.211946387502816640913375420918836407215";

    /** Every system must read this syntax, and unlike the explicit ones it lets a contour exceed 64 kB. */
    private static final String IMPLICIT_LITTLE_ENDIAN = "1.2.840.10008.1.2";

    private static final int ITEM = 0xFFFE_E000;
    private static final int PREAMBLE_BYTES = 128;

    private final Map<Tag, Function<Charset, byte[]>> values =
            new TreeMap<>(Comparator.comparingInt(tag -> tag.number));

    DataSet text(Tag tag, String... texts) {
        require(tag, tag.vr.longest > 0 && tag.vr != Vr.DS && tag.vr != Vr.IS);
        return string(tag, Arrays.stream(texts).map(tag.vr::fit));
    }

    /** A name by which the clinic's system knows something, so that it must go back as it came. */
    DataSet whole(Tag tag, String text) {
        return string(tag, Stream.of(tag.vr.whole(text)));
    }

    DataSet decimals(Tag tag, double... numbers) {
        require(tag, tag.vr == Vr.DS);
        return string(tag, Arrays.stream(numbers).mapToObj(DataSet::decimal));
    }

    DataSet integers(Tag tag, int... numbers) {
        require(tag, tag.vr == Vr.IS);
        return string(tag, Arrays.stream(numbers).mapToObj(Integer::toString));
    }

    DataSet unsigned(Tag tag, int number) {
        require(tag, tag.vr == Vr.US && number == (char) number);
        return bytes(tag, buffer(2).putShort((short) number).array());
    }

    DataSet pointer(Tag tag, Tag target) {
        require(tag, tag.vr == Vr.AT);
        return bytes(tag, number(buffer(4), target.number).array());
    }

    DataSet words(Tag tag, short[] words) {
        require(tag, tag.vr == Vr.OW);
        byte[] bytes = new byte[2 * words.length];
        ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN).asShortBuffer().put(words);
        return bytes(tag, bytes);
    }

    /** Lines of text as bytes, which no character set and no length limit alter. */
    DataSet lines(Tag tag, String text) {
        require(tag, tag.vr == Vr.OB);
        return bytes(tag, even(text.getBytes(StandardCharsets.UTF_8), '\n'));
    }

    /** Attributes that must be present even when their value is not known. */
    DataSet empty(Tag... tags) {
        for (Tag tag : tags) {
            bytes(tag, new byte[0]);
        }
        return this;
    }

    DataSet item(Tag tag, DataSet only) {
        return items(tag, List.of(only));
    }

    /** A sequence without items is left out. */
    DataSet items(Tag tag, List<DataSet> items) {
        require(tag, tag.vr == Vr.SQ);
        if (!items.isEmpty()) {
            values.put(tag, charset -> {
                ByteArrayOutputStream out = new ByteArrayOutputStream();
                items.forEach(item -> element(out, ITEM, item.encode(charset)));
                return out.toByteArray();
            });
        }
        return this;
    }

    /** A whole file, as PS3.10 lays it out. */
    byte[] toFile(Instance instance, Charset charset) {
        ByteArrayOutputStream meta = new ByteArrayOutputStream();
        explicit(meta, Tag.FILE_META_INFORMATION_VERSION, new byte[] {0, 1});
        explicit(meta, Tag.MEDIA_STORAGE_SOP_CLASS_UID, uid(instance.kind().classUid));
        explicit(meta, Tag.MEDIA_STORAGE_SOP_INSTANCE_UID, uid(instance.uid()));
        explicit(meta, Tag.TRANSFER_SYNTAX_UID, uid(IMPLICIT_LITTLE_ENDIAN));
        explicit(meta, Tag.IMPLEMENTATION_CLASS_UID, uid(IMPLEMENTATION_UID));
        ByteArrayOutputStream file = new ByteArrayOutputStream();
        file.writeBytes(new byte[PREAMBLE_BYTES]);
        file.writeBytes("DICM".getBytes(StandardCharsets.US_ASCII));
        explicit(
                file,
                Tag.FILE_META_INFORMATION_GROUP_LENGTH,
                buffer(4).putInt(meta.size()).array());
        file.writeBytes(meta.toByteArray());
        file.writeBytes(encode(charset));
        return file.toByteArray();
    }

    /** As many digits as fit a decimal string. */
    static String decimal(double number) {
        String plain = Decimals.plain(number);
        return plain.length() <= Vr.DS.longest ? plain : String.format(Locale.ROOT, "%.8E", number);
    }

    private DataSet string(Tag tag, Stream<String> parts) {
        String joined = parts.collect(Collectors.joining("\\"));
        values.put(tag, charset -> even(joined.getBytes(charset), tag.vr == Vr.UI ? 0 : ' '));
        return this;
    }

    DataSet bytes(Tag tag, byte[] bytes) {
        values.put(tag, charset -> bytes);
        return this;
    }

    private byte[] encode(Charset charset) {
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        values.forEach((tag, value) -> element(out, tag.number, value.apply(charset)));
        return out.toByteArray();
    }

    private static void element(ByteArrayOutputStream out, int tag, byte[] value) {
        out.writeBytes(number(buffer(8), tag).putInt(value.length).array());
        out.writeBytes(value);
    }

    /** The file's header always states its value representations. */
    private static void explicit(ByteArrayOutputStream out, Tag tag, byte[] value) {
        boolean wide = tag.vr == Vr.OB;
        ByteBuffer head =
                number(buffer(wide ? 12 : 8), tag.number).put(tag.vr.name().getBytes(StandardCharsets.US_ASCII));
        out.writeBytes(
                (wide ? head.putShort((short) 0).putInt(value.length) : head.putShort((short) value.length)).array());
        out.writeBytes(value);
    }

    private static byte[] uid(String uid) {
        return even(uid.getBytes(StandardCharsets.US_ASCII), 0);
    }

    private static byte[] even(byte[] bytes, int padding) {
        if (bytes.length % 2 == 0) {
            return bytes;
        }
        byte[] padded = Arrays.copyOf(bytes, bytes.length + 1);
        padded[bytes.length] = (byte) padding;
        return padded;
    }

    private static ByteBuffer number(ByteBuffer buffer, int tag) {
        return buffer.putShort((short) (tag >>> 16)).putShort((short) tag);
    }

    private static ByteBuffer buffer(int size) {
        return ByteBuffer.allocate(size).order(ByteOrder.LITTLE_ENDIAN);
    }

    private static void require(Tag tag, boolean fits) {
        if (!fits) {
            throw new IllegalArgumentException("the value does not fit " + tag);
        }
    }
}
