package apertura.io.hdf5;

import apertura.io.files.Limits;
import apertura.model.Note;
import io.jhdf.api.WritableGroup;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.List;

/** Text of any length in a group: an attribute where that can hold it, and else a dataset of UTF-8 bytes. */
final class LongText {
    /** An attribute must fit one header message, whose size is stated in two bytes. */
    private static final int MOST_ATTRIBUTE_BYTES = 65_000;

    private static final int MOST_BYTES = 64 << 20;
    private static final String DATASET = "Utf8";

    private LongText() {}

    /** Empty text is left out. */
    static void put(WritableGroup group, String name, String text) {
        if (storedBytes(text) > MOST_ATTRIBUTE_BYTES) {
            LateDataset.put(group, name + DATASET, false, () -> text.getBytes(StandardCharsets.UTF_8));
        } else if (!text.isEmpty()) {
            group.putAttribute(name, text);
        }
    }

    /** For text that other programs look for in an attribute. Refuses what none can hold. */
    static String fitted(String text) {
        Limits.count(storedBytes(text), MOST_ATTRIBUTE_BYTES, "bytes of text in one attribute");
        return text;
    }

    /** jHDF stores the encoder's whole buffer, which is a tenth longer than plain text and may be twice other text. */
    private static int storedBytes(String text) {
        return StandardCharsets.UTF_8.encode(text).capacity();
    }

    static String get(HdfNode group, String name, String absent) {
        if (!group.has(name + DATASET)) {
            return group.text(name, absent);
        }
        HdfNode dataset = group.get(name + DATASET);
        Limits.count(
                Arrays.stream(dataset.shape()).asDoubleStream().reduce(1, (a, b) -> a * b),
                MOST_BYTES,
                "bytes of text");
        int[] values = dataset.numbers().all().ints();
        byte[] bytes = new byte[values.length];
        for (int i = 0; i < bytes.length; i++) {
            bytes[i] = (byte) values[i];
        }
        return new String(bytes, StandardCharsets.UTF_8);
    }

    static List<Note> notes(HdfNode group) {
        return get(group, "notes", "").lines().map(Note::stored).toList();
    }
}
