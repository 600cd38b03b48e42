package apertura.io.goals;

import apertura.io.files.Faults;
import apertura.io.goals.Heading.Role;
import apertura.model.BadInputException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.text.Normalizer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVRecord;

/** Goals as a spreadsheet saves them. */
final class GoalTable {
    private static final Pattern DOT_THOUSANDS =
            Pattern.compile("(?i)(?<![\\d.,])([1-9]\\d{0,2}\\.\\d{3}) ?(?:cc|cm|ml)");
    private static final int MOST_TITLE_LINES = 200;

    private final List<Heading> headings;
    private final char delimiter;

    private GoalTable(List<Heading> headings, char delimiter) {
        this.headings = headings;
        this.delimiter = delimiter;
    }

    /** Empty when the text has no row of headings. */
    static Optional<List<Entry>> parse(String text) {
        List<String> lines = text.lines().toList();
        for (int i = 0; i < Math.min(lines.size(), MOST_TITLE_LINES); i++) {
            String line = lines.get(i);
            for (char delimiter : ";\t,|".toCharArray()) {
                if (line.indexOf(delimiter) < 0 || line.stripLeading().startsWith("#") || GoalLines.fits(line)) {
                    continue;
                }
                List<Heading> headings = Arrays.stream(line.split("[" + delimiter + "]", -1))
                        .map(cell -> Heading.of(Conditions.tidy(cell)))
                        .toList();
                GoalTable table = new GoalTable(headings, delimiter);
                if (table.has(Role.STRUCTURE) && (table.has(Role.GOAL) || table.has(Role.METRIC))) {
                    return Optional.of(table.entries(lines, i));
                }
            }
        }
        return Optional.empty();
    }

    private boolean has(Role role) {
        return headings.stream().anyMatch(heading -> heading.role() == role);
    }

    private static boolean looksLikeGoal(String line) {
        return GoalLines.fits(line)
                || (!line.stripLeading().startsWith("#")
                        && Conditions.holdsComparison(line)
                        && !line.toLowerCase(Locale.ROOT).contains("rx"));
    }

    private List<Entry> entries(List<String> lines, int header) {
        for (int i = 0; i < header; i++) {
            if (looksLikeGoal(lines.get(i).replace(delimiter, ' '))) {
                throw new BadInputException(
                        "line " + (i + 1) + ": a goal stands above the table's headings; move it below them");
            }
        }
        List<Entry> entries = new ArrayList<>();
        CSVFormat format = CSVFormat.DEFAULT
                .builder()
                .setDelimiter(delimiter)
                .setIgnoreEmptyLines(false)
                .setIgnoreSurroundingSpaces(delimiter != '\t')
                .get();
        long line = header + 2L;
        try (CSVParser parser = CSVParser.parse(String.join("\n", lines.subList(header + 1, lines.size())), format)) {
            for (CSVRecord record : parser) {
                List<String> cells = record.stream().map(Conditions::tidy).toList();
                if (!isFiller(cells)) {
                    entries.add(entry("line " + line, cells));
                }
                line = header + 2 + parser.getCurrentLineNumber();
            }
        } catch (IOException | UncheckedIOException e) {
            throw new BadInputException("line " + line + ": a quotation mark is not closed where its cell ends", e);
        }
        return entries;
    }

    /** An empty row, a comment, or the headings again. */
    private boolean isFiller(List<String> cells) {
        String all = String.join("", cells);
        boolean numbered = headings.get(0).role() == Role.OTHER && cells.get(0).matches("#\\d+");
        return all.isEmpty()
                || (all.startsWith("#") && !numbered)
                || cells.stream().map(Heading::of).toList().equals(headings);
    }

    private Entry entry(String place, List<String> cells) {
        Map<Role, String> row = new EnumMap<>(Role.class);
        List<String> inOrder = new ArrayList<>();
        for (int i = 0; i < cells.size(); i++) {
            if (cells.get(i).isEmpty()) {
                continue;
            }
            if (i >= headings.size()) {
                throw new BadInputException(place + ": the row has more cells than there are headings;"
                        + " put a cell that holds a decimal comma in quotation marks");
            }
            Role role = headings.get(i).role();
            String cell =
                    role == Role.STRUCTURE ? cells.get(i) : headings.get(i).complete(cells.get(i));
            if (role == Role.OTHER && Conditions.holdsComparison(cell)) {
                throw new BadInputException(place + ": " + Conditions.quote(cell) + " in column " + (i + 1)
                        + " looks like a further goal; give it a row of its own, or head the column Comment");
            }
            if (role != Role.OTHER && role != Role.COMMENT) {
                row.merge(role, cell, (a, b) -> a + " " + b);
                if (role != Role.STRUCTURE && role != Role.PRIORITY) {
                    inOrder.add(cell);
                }
            }
        }
        String condition = condition(row);
        if (!Conditions.fits(condition)) {
            condition = String.join(" ", inOrder);
        }
        Matcher thousands = DOT_THOUSANDS.matcher(condition);
        if (delimiter == ';' && thousands.find()) {
            throw Conditions.ambiguous(thousands.group(1)).in(place);
        }
        String structure = Normalizer.normalize(row.getOrDefault(Role.STRUCTURE, ""), Normalizer.Form.NFC);
        Entry entry = Conditions.parse(place, structure, condition);
        String priority = row.get(Role.PRIORITY);
        if (priority == null || entry instanceof Entry.Stated) {
            return entry;
        }
        return Conditions.parse(
                place, structure, condition + " priority " + Faults.in(place, () -> Conditions.priority(priority)));
    }

    /** The cells in the order of a written goal, whatever the order of the columns. */
    private static String condition(Map<Role, String> row) {
        Function<Role, String> cell = role -> row.getOrDefault(role, "");
        String metric = cell.apply(Role.METRIC);
        List<Role> order = metric.equalsIgnoreCase("V")
                ? List.of(Role.METRIC, Role.DOSE, Role.OPERATOR, Role.GOAL, Role.VOLUME, Role.LIMIT, Role.UNIT)
                : metric.equalsIgnoreCase("D")
                        ? List.of(Role.METRIC, Role.VOLUME, Role.OPERATOR, Role.GOAL, Role.DOSE, Role.LIMIT, Role.UNIT)
                        : List.of(Role.METRIC, Role.OPERATOR, Role.GOAL, Role.DOSE, Role.VOLUME, Role.LIMIT, Role.UNIT);
        return order.stream().map(cell).collect(Collectors.joining(" "));
    }
}
