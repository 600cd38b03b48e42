package apertura.io.dicom;

import apertura.model.Case;
import apertura.model.Decimals;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** attributes.txt, which says of each attribute whether the dose follows it, is untouched by it, or cannot be computed with it. */
final class AttributeTable {
    static final String PLAN = "RT Plan";
    static final String CT = "CT Image";
    static final String OBSERVATION = "RT ROI Observations Sequence";
    static final String CHANGES = "if it changes";
    static final String CONTRADICTS = "if it contradicts the rest";
    static final Map<String, Map<Integer, Entry>> SECTIONS = read();

    /** A smaller change of an angle, a length or an energy is rounding. */
    private static final double STEADY = 0.05;

    enum Effect {
        USED,
        INERT,
        STOPS
    }

    /**
     * @param condition when it stops the calculation, in the table's words
     * @param shortName empty if it goes by its full name
     */
    record Entry(int number, Effect effect, String name, String condition, String shortName) {}

    private AttributeTable() {}

    private static Map<String, Map<Integer, Entry>> read() {
        Map<String, Map<Integer, Entry>> sections = new LinkedHashMap<>();
        Map<Integer, Entry> section = new HashMap<>();
        try (InputStream in = Objects.requireNonNull(AttributeTable.class.getResourceAsStream("attributes.txt"))) {
            for (String line : new String(in.readAllBytes(), StandardCharsets.UTF_8)
                    .lines()
                    .toList()) {
                String[] cells = (line + " ;  ; ").split(" ; ", -1);
                if (line.startsWith("[")) {
                    section = sections.computeIfAbsent(
                            line.substring(1, line.length() - 1), name -> new LinkedHashMap<>());
                } else if (!line.isEmpty() && !line.startsWith("#")) {
                    int number = Integer.parseInt(cells[0].replace(",", ""), 16);
                    section.put(
                            number,
                            new Entry(
                                    number,
                                    Effect.valueOf(cells[1].toUpperCase(Locale.ROOT)),
                                    cells[2],
                                    cells[3],
                                    cells[4]));
                }
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return sections;
    }

    /** Of these files' own attributes, those that stop the calculation, by name. Other modules' attributes are no concern here. */
    static List<String> stopsAmong(String section, List<Attributes> files) {
        return files.stream()
                .flatMap(file -> file.present().stream())
                .distinct()
                .flatMap(number -> Stream.ofNullable(section(section).get(number)))
                .flatMap(entry -> stop(entry, files).stream())
                .distinct()
                .toList();
    }

    /** The same of some items of a sequence and of all within them, with every standard attribute that the table lacks. */
    static List<String> stopsIn(Tag sequence, List<Attributes> items) {
        Map<Integer, Entry> section = section(sectionName(sequence.number).orElseThrow());
        Set<String> stops = new LinkedHashSet<>();
        for (int number : items.stream()
                .flatMap(item -> item.present().stream())
                .distinct()
                .toList()) {
            Entry entry = section.get(number);
            if (number == Tag.SPECIFIC_CHARACTER_SET.number) {
                continue;
            }
            if (entry == null) {
                stops.add("the unknown attribute " + Attributes.code(number));
                continue;
            }
            stop(entry, items).ifPresent(stops::add);
            if (entry.effect == Effect.USED && SECTIONS.containsKey(entry.name)) {
                items.forEach(item -> stops.addAll(stopsIn(tag(entry), item.items(tag(entry)))));
            }
        }
        return List.copyOf(stops);
    }

    private static Optional<String> sectionName(int sequence) {
        return SECTIONS.keySet().stream()
                .filter(name -> Case.nameKey(name)
                        .equals(Case.nameKey(Objects.requireNonNull(Parser.TAGS.get(sequence))
                                .name())))
                .findFirst();
    }

    private static Map<Integer, Entry> section(String name) {
        return Objects.requireNonNull(SECTIONS.get(name));
    }

    private static Tag tag(Entry entry) {
        return Objects.requireNonNull(Parser.TAGS.get(entry.number));
    }

    /** How a reader names an attribute that contradicts the rest. */
    static String contradiction(Tag tag, String how) {
        return Attributes.name(tag) + ", which " + how;
    }

    private static Optional<String> stop(Entry entry, List<Attributes> items) {
        String name = entry.name + " " + Attributes.code(entry.number);
        if (entry.condition.equals(CHANGES)) {
            return changes(tag(entry), items)
                    ? Optional.of(name + ", which changes within the beam")
                    : Optional.empty();
        }
        if ((entry.effect != Effect.STOPS && entry.condition.isEmpty()) || entry.condition.equals(CONTRADICTS)) {
            return Optional.empty();
        }
        if (!entry.condition.startsWith("unless ")) {
            return Optional.of(entry.shortName.isEmpty() ? name : entry.shortName);
        }
        String harmless = "(?i)" + entry.condition.substring("unless ".length());
        return items.stream()
                .flatMap(item -> values(tag(entry), item))
                .filter(value -> !value.matches(harmless))
                .findFirst()
                .map(value ->
                        entry.shortName.isEmpty() ? name + " of " + Vr.cut(value, Vr.SH.longest) : entry.shortName);
    }

    private static Stream<String> values(Tag tag, Attributes item) {
        return tag.vr == Vr.IS || tag.vr == Vr.DS || tag.vr.numberBytes() > 0
                ? Arrays.stream(item.numbers(tag)).mapToObj(Decimals::plain)
                : Stream.of(item.text(tag)).filter(text -> !text.isEmpty());
    }

    /** Where the first control point has no value, later ones count from 0 (PS3.3 C.8.8.14.6). */
    private static boolean changes(Tag tag, List<Attributes> points) {
        double[] first = points.get(0).numbers(tag);
        double period = tag.name().endsWith("ANGLE") ? 360 : Double.POSITIVE_INFINITY;
        return points.stream()
                .map(point -> point.numbers(tag))
                .anyMatch(values -> IntStream.range(0, values.length)
                        .anyMatch(i ->
                                Math.abs(Math.IEEEremainder(values[i] - (i < first.length ? first[i] : 0), period))
                                        > STEADY));
    }
}
