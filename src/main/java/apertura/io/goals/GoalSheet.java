package apertura.io.goals;

import apertura.io.files.Faults;
import apertura.io.goals.Heading.Role;
import apertura.model.BadInputException;
import apertura.model.Case;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVRecord;

/** Goals as a spreadsheet saves them: finds the headings and the rows under them. */
final class GoalSheet {
    private static final Pattern DECIMAL_COMMA = Pattern.compile("\\d,\\d");
    private static final int MOST_TITLE_LINES = 200;
    /** A heading may be wrapped within its cell. */
    private static final int MOST_HEADING_LINES = 8;

    private final List<String> lines;
    private final int header;
    private final char delimiter;
    private final List<Heading> headings;

    private GoalSheet(List<String> lines, int header, char delimiter, List<String> cells) {
        this.lines = lines;
        this.header = header;
        this.delimiter = delimiter;
        headings = new ArrayList<>(cells.stream().map(Heading::of).toList());
    }

    /** Empty when the text has no row of headings. */
    static Optional<List<Entry>> parse(String text) {
        return find(text).map(GoalSheet::entries);
    }

    static boolean hasHeadings(String text) {
        return find(text).isPresent();
    }

    private static Optional<GoalSheet> find(String text) {
        List<String> lines = text.lines().toList();
        for (int i = 0; i < Math.min(lines.size(), MOST_TITLE_LINES); i++) {
            String line = lines.get(i);
            for (char delimiter : ";\t,|".toCharArray()) {
                if (line.indexOf(delimiter) < 0 || line.matches("(?s)\\s*#(?![;\t,|]).*") || GoalLines.fits(line)) {
                    continue;
                }
                GoalSheet sheet = new GoalSheet(
                        lines,
                        i,
                        delimiter,
                        firstCells(lines.subList(i, Math.min(lines.size(), i + MOST_HEADING_LINES)), delimiter));
                if (sheet.has(Role.STRUCTURE) && (sheet.has(Role.GOAL) || sheet.has(Role.METRIC))) {
                    return Optional.of(sheet);
                }
            }
        }
        return Optional.empty();
    }

    private static List<String> firstCells(List<String> lines, char delimiter) {
        try (CSVParser parser = parser(lines, delimiter)) {
            return parser.stream().findFirst().map(CSVRecord::toList).orElse(List.of());
        } catch (IOException | UncheckedIOException notATable) {
            return List.of();
        }
    }

    private static CSVParser parser(List<String> lines, char delimiter) throws IOException {
        return CSVParser.parse(
                String.join("\n", lines),
                CSVFormat.DEFAULT
                        .builder()
                        .setDelimiter(delimiter)
                        .setIgnoreEmptyLines(false)
                        .setIgnoreSurroundingSpaces(delimiter != '\t')
                        .get());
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

    private List<Entry> entries() {
        for (int i = 0; i < header; i++) {
            if (looksLikeGoal(lines.get(i).replace(delimiter, ' '))) {
                throw new BadInputException(
                        "line " + (i + 1) + ": a goal stands above the table's headings; move it below them");
            }
        }
        List<SheetRow> rows = named(rows());
        // Where the comma marks decimals, a point may mark thousands.
        boolean commas = delimiter == ';'
                || rows.stream().flatMap(row -> row.inOrder().stream()).anyMatch(DECIMAL_COMMA.asPredicate());
        RayStation rayStation = has(Role.LEVEL) ? RayStation.of(rows) : null;
        List<Entry> entries = new ArrayList<>();
        for (SheetRow row : rows) {
            entries.addAll(entries(
                    row,
                    rayStation == null ? row.condition() : Faults.in(row.place(), () -> rayStation.condition(row)),
                    commas));
        }
        return entries;
    }

    private List<SheetRow> rows() {
        List<SheetRow> rows = new ArrayList<>();
        List<Heading> firstRow = List.copyOf(headings);
        long line = header + 1L;
        try (CSVParser parser = parser(lines.subList(header, lines.size()), delimiter)) {
            for (CSVRecord record : parser) {
                List<String> cells = record.stream().map(Spelling::tidy).toList();
                if (record.getRecordNumber() > 1 && !isFiller(cells, firstRow)) {
                    if (isSubheading(cells)) {
                        for (int i = 0; i < cells.size(); i++) {
                            headings.set(i, headings.get(i).over(Heading.of(cells.get(i))));
                        }
                    } else {
                        rows.add(SheetRow.of("line " + line, headings, cells));
                    }
                }
                line = header + 1 + parser.getCurrentLineNumber();
            }
        } catch (IOException | UncheckedIOException e) {
            throw new BadInputException("line " + line + ": a quotation mark is not closed where its cell ends", e);
        }
        return rows;
    }

    /** An empty row, a comment, or the headings again. */
    private boolean isFiller(List<String> cells, List<Heading> firstRow) {
        String all = String.join("", cells);
        boolean numbered = headings.get(0).role() == Role.OTHER && cells.get(0).matches("#\\d+");
        List<Heading> read = cells.stream().map(Heading::of).toList();
        return all.matches("[-:]*") || (all.startsWith("#") && !numbered) || read.equals(firstRow);
    }

    /** A row of units, or of headings under a merged one. */
    private boolean isSubheading(List<String> cells) {
        if (cells.size() > headings.size()) {
            return false;
        }
        for (int i = 0; i < cells.size(); i++) {
            Heading below = Heading.of(cells.get(i));

            boolean heading = below.role() != Role.OTHER
                    && (below.role() == Role.STRUCTURE) == (headings.get(i).role() == Role.STRUCTURE);
            // A remark in a column that is not read makes no goal of a row of units.
            boolean remark =
                    List.of(Role.COMMENT, Role.OTHER).contains(headings.get(i).role())
                            && cells.stream().anyMatch(GoalSheet::isUnit);
            if (!isUnit(cells.get(i)) && !heading && !remark && !cells.get(i).matches("[(\\[]?-?[)\\]]?")) {
                return false;
            }
        }
        return true;
    }

    private static boolean isUnit(String cell) {
        String unit = Heading.of(cell).unit();
        return !unit.isEmpty() && Case.nameKey(Spelling.normal(cell)).equals(Case.nameKey(unit));
    }

    /** A merged cell is saved as its first row's, so a row without a structure has that of the row above. */
    private static List<SheetRow> named(List<SheetRow> rows) {
        List<SheetRow> named = new ArrayList<>();
        String above = "";
        for (int r = 0; r < rows.size(); r++) {
            SheetRow row = rows.get(r);
            String own = row.cell(Role.STRUCTURE);
            boolean nameOnly = row.cells().size() == 1 && !own.isEmpty();
            if (nameOnly && SheetRow.isGroupTitle(own)) {
                above = "";
                continue;
            }
            above = own.isEmpty() ? above : own;
            if (!nameOnly
                    || r + 1 == rows.size()
                    || !rows.get(r + 1).cell(Role.STRUCTURE).isEmpty()) {
                Map<Role, String> cells = new HashMap<>(row.cells());
                cells.put(Role.STRUCTURE, above);
                named.add(new SheetRow(row.place(), cells, row.inOrder()));
            }
        }
        return named;
    }

    private List<Entry> entries(SheetRow row, String condition, boolean commas) {
        Optional<String> grouped = Quantity.dottedVolume(condition);
        if (commas && grouped.isPresent()) {
            throw Quantity.ambiguous(grouped.get()).in(row.place());
        }
        String structure = row.cell(Role.STRUCTURE);
        List<Entry> entries = Conditions.parse(row.place(), structure, condition);
        String priority = row.cell(Role.PRIORITY);
        if (priority.isEmpty() || entries.get(0) instanceof Entry.Stated || entries.get(0) instanceof Entry.Trait) {
            return entries;
        }
        return Conditions.parse(
                row.place(),
                structure,
                condition + " priority " + Faults.in(row.place(), () -> Conditions.priority(priority)));
    }
}
