package apertura.io.dicom;

import apertura.io.files.Faults;
import apertura.model.BadInputException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The attributes of a file or of an item, as they were read. One that is absent reads as one that is empty. */
final class Attributes {
    private static final byte[] NOTHING = {};
    private static final int EXACT_DIGITS = 15;

    private final Map<Tag, byte[]> values = new HashMap<>();
    private final Map<Tag, List<Attributes>> sequences = new HashMap<>();
    private final Set<Integer> others = new HashSet<>();
    private final List<byte[]> fragments = new ArrayList<>();
    private final @Nullable Attributes parent;
    private ByteOrder order;

    Attributes(@Nullable Attributes parent, ByteOrder order) {
        this.parent = parent;
        this.order = order;
    }

    void put(Tag tag, byte[] value) {
        values.put(tag, value);
    }

    void put(Tag tag, List<Attributes> items) {
        sequences.put(tag, items);
    }

    /** Notes a standard attribute that has a value, and no {@link Tag}. */
    void putOther(int number) {
        others.add(number);
    }

    /** The numbers of all standard attributes that have a value or an item. Without a {@link Tag}, only in a file that was read whole. */
    SortedSet<Integer> present() {
        SortedSet<Integer> present = new TreeSet<>(others);
        Stream.concat(
                        values.keySet().stream().filter(this::has),
                        sequences.keySet().stream().filter(tag -> !items(tag).isEmpty()))
                .filter(tag -> Tag.isStandard(tag.number))
                .forEach(tag -> present.add(tag.number));
        return present;
    }

    void order(ByteOrder changed) {
        order = changed;
    }

    ByteOrder order() {
        return order;
    }

    /** Compressed pixels: the offset table, then the fragments. */
    List<byte[]> fragments() {
        return fragments;
    }

    byte[] bytes(Tag tag) {
        return values.getOrDefault(tag, NOTHING);
    }

    boolean has(Tag tag) {
        for (byte b : bytes(tag)) {
            if (tag.vr.numberBytes() > 0 || (b != ' ' && b != 0)) {
                return true;
            }
        }
        return false;
    }

    List<Attributes> items(Tag tag) {
        return sequences.getOrDefault(tag, List.of());
    }

    /** The items at the end of a chain of sequences. */
    Stream<Attributes> within(Tag... chain) {
        Stream<Attributes> found = Stream.of(this);
        for (Tag tag : chain) {
            found = found.flatMap(item -> item.items(tag).stream());
        }
        return found;
    }

    /** Without its padding, and on one line. */
    String text(Tag tag) {
        boolean coded = tag.vr == Vr.UI || tag.vr == Vr.CS || tag.vr == Vr.DS || tag.vr == Vr.IS;
        String text = coded
                ? new String(bytes(tag), StandardCharsets.ISO_8859_1)
                : CharacterSets.decode(bytes(tag), characterSet());
        char[] characters = text.toCharArray();
        for (int i = 0; i < characters.length; i++) {
            characters[i] = Character.isISOControl(characters[i]) ? ' ' : characters[i];
        }
        return new String(characters).strip();
    }

    private String characterSet() {
        return has(Tag.SPECIFIC_CHARACTER_SET) || parent == null
                ? text(Tag.SPECIFIC_CHARACTER_SET)
                : parent.characterSet();
    }

    double number(Tag tag, double absent) {
        return has(tag) ? numbers(tag)[0] : absent;
    }

    double number(Tag tag) {
        return numbers(tag, 1)[0];
    }

    int integer(Tag tag, int absent) {
        return (int) number(tag, absent);
    }

    int integer(Tag tag) {
        return (int) number(tag);
    }

    double[] numbers(Tag tag, int count) {
        double[] numbers = numbers(tag);
        if (numbers.length != count) {
            throw new BadInputException(
                    numbers.length == 0
                            ? "it lacks " + name(tag)
                            : name(tag) + " has " + numbers.length + " values, not " + count);
        }
        return numbers;
    }

    /** All finite. */
    double[] numbers(Tag tag) {
        byte[] bytes = bytes(tag);
        if (!has(tag)) {
            return new double[0];
        }
        if (tag.vr.numberBytes() > 0) {
            return binary(tag, ByteBuffer.wrap(bytes).order(order));
        }
        int count = 1;
        for (byte b : bytes) {
            count += b == '\\' ? 1 : 0;
        }
        double[] numbers = new double[count];
        for (int i = 0, from = 0; i < count; i++) {
            int to = from;
            while (to < bytes.length && bytes[to] != '\\') {
                to++;
            }
            numbers[i] = decimal(tag, bytes, from, to);
            from = to + 1;
        }
        return numbers;
    }

    private static double[] binary(Tag tag, ByteBuffer bytes) {
        if (bytes.limit() % tag.vr.numberBytes() != 0) {
            throw Faults.damaged(name(tag) + " ends within a number");
        }
        double[] numbers = new double[bytes.limit() / tag.vr.numberBytes()];
        for (int i = 0; i < numbers.length; i++) {
            numbers[i] = tag.vr == Vr.US ? bytes.getChar() : tag.vr == Vr.FL ? bytes.getFloat() : bytes.getDouble();
            if (!Double.isFinite(numbers[i])) {
                throw new BadInputException(name(tag) + " holds a value that is not finite");
            }
        }
        return numbers;
    }

    /** A structure set holds a million numbers. Plain ones are a quotient of two exact doubles, which rounds rightly. */
    private static double decimal(Tag tag, byte[] bytes, int from, int to) {
        boolean negative = from < to && bytes[from] == '-';
        long digits = 0;
        long scale = 0;
        int count = 0;
        int at = negative ? from + 1 : from;
        for (; at < to && count < EXACT_DIGITS; at++) {
            if (bytes[at] >= '0' && bytes[at] <= '9') {
                digits = 10 * digits + bytes[at] - '0';
                scale *= 10;
                count++;
            } else if (bytes[at] == '.' && scale == 0) {
                scale = 1;
            } else {
                break;
            }
        }
        if (at == to && count > 0) {
            return (negative ? -digits : digits) / (double) Math.max(1, scale);
        }
        try {
            double number = Double.parseDouble(new String(bytes, from, to - from, StandardCharsets.ISO_8859_1));
            if (Double.isFinite(number)) {
                return number;
            }
            throw new BadInputException(name(tag) + " holds a value that is not finite");
        } catch (NumberFormatException e) {
            throw new BadInputException(name(tag) + " holds a value that is not a number", e);
        }
    }

    /** As DICOM viewers show it: "Pixel Spacing (0028,0030)". */
    static String name(Tag tag) {
        String words = Arrays.stream(tag.name().split("_"))
                .map(word -> word.matches("ROI|RT|U?ID|SOP|LUT")
                        ? word
                        : word.charAt(0) + word.substring(1).toLowerCase(Locale.ROOT))
                .collect(Collectors.joining(" "));
        return words + " " + code(tag.number);
    }

    static String code(int number) {
        return String.format(Locale.ROOT, "(%04X,%04X)", number >>> 16, number & 0xFFFF);
    }
}
