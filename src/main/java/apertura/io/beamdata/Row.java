package apertura.io.beamdata;

import apertura.io.files.Faults;
import apertura.model.BadInputException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.text.Normalizer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;

/**
 * A line of a table that is not empty.
 *
 * @param line its number in the file
 * @param comment it starts with #, so it may name the columns or the set-up, but holds no readings
 */
record Row(int line, List<String> cells, boolean comment) {
    /** In the order of preference. A space stands for any run of white space. */
    private static final String SEPARATORS = ";\t| ,";

    private static final Pattern INNER_SPACE = Pattern.compile(
            "(?i) +(?=[(\\[]|(?:[cm]m|%)(?!\\S)|(?:size|factors?|axis)\\b)|(?<=\\brelative|\\d ?[x×]) +| +(?=[x×] ?\\d)");

    /** Splits at the separator that gives most numbers, and leaves out the columns that are empty throughout. */
    static List<Row> all(String text) {
        List<String> lines = Normalizer.normalize(text, Normalizer.Form.NFKC)
                .replaceAll("\\p{Cf}", "")
                .replaceAll("[−–]", "-")
                .lines()
                .toList();
        List<Row> best = List.of();
        long most = -1;
        for (char separator : SEPARATORS.toCharArray()) {
            if (separator != ' ' && text.indexOf(separator) < 0) {
                continue;
            }
            List<Row> rows = split(lines, separator);
            List<Row> numeric = rows.stream().filter(row -> row.numbers() >= 2).toList();
            // Tabs that only line the columns up are white space.
            boolean ragged = separator == '\t'
                    && numeric.stream().map(row -> row.cells.size()).distinct().count() > 1;
            long score = ragged
                    ? -1
                    : rows.size() * numeric.stream().mapToLong(Row::numbers).sum()
                            + rows.stream()
                                    .filter(row -> Column.headed(row).isPresent())
                                    .count();
            if (score > most) {
                best = rows;
                most = score;
            }
        }
        return withoutEmptyColumns(best);
    }

    private static List<Row> split(List<String> lines, char separator) {
        List<Row> rows = new ArrayList<>();
        for (int i = 0; i < lines.size(); i++) {
            boolean comment =
                    lines.get(i).strip().startsWith("#") && !lines.get(i).matches("\\s*#([;,\t|]|[A-Z/0]+[!?]|N/A).*");
            String line = comment
                    ? lines.get(i).replaceFirst("\\s*#+", "")
                    : lines.get(i).replaceFirst("(\\s#|#\\s).*", "");
            rows.add(new Row(i + 1, cells(line, separator), comment));
        }
        return rows;
    }

    private static List<String> cells(String line, char separator) {
        if (separator == ' ') {
            return Arrays.stream(
                            INNER_SPACE.matcher(line.strip()).replaceAll("").split("\\s+", -1))
                    .map(cell -> cell.replace("\"", ""))
                    .toList();
        }
        if (line.indexOf('"') >= 0) {
            CSVFormat format = CSVFormat.DEFAULT
                    .builder()
                    .setDelimiter(separator)
                    .setIgnoreSurroundingSpaces(separator != '\t')
                    .setTrim(true)
                    .setLenientEof(true)
                    .setTrailingData(true)
                    .get();
            try (CSVParser parser = CSVParser.parse(line, format)) {
                return parser.getRecords().get(0).toList();
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
        }
        return Arrays.stream(line.split(Pattern.quote(String.valueOf(separator)), -1))
                .map(String::strip)
                .toList();
    }

    private static List<Row> withoutEmptyColumns(List<Row> rows) {
        BitSet filled = new BitSet();
        rows.forEach(row -> IntStream.range(0, row.cells.size())
                .filter(c -> !row.cell(c).isEmpty())
                .forEach(filled::set));
        return rows.stream()
                .filter(row -> row.filled() > 0)
                .map(row -> new Row(
                        row.line,
                        filled.stream()
                                .takeWhile(c -> c < row.cells.size())
                                .mapToObj(row::cell)
                                .toList(),
                        row.comment))
                .toList();
    }

    /** Empty beyond the row's end. */
    String cell(int column) {
        return column < cells.size() ? cells.get(column) : "";
    }

    /** Up to the last cell that holds anything. */
    int width() {
        int width = cells.size();
        while (width > 0 && cells.get(width - 1).isEmpty()) {
            width--;
        }
        return width;
    }

    long filled() {
        return cells.stream().filter(cell -> !cell.isEmpty()).count();
    }

    long numbers() {
        return comment ? 0 : cells.stream().filter(Cell::isNumber).count();
    }

    /** Whether it is mostly numbers, which a title with a number or two is not. */
    boolean isNumeric() {
        long numbers = numbers();
        return numbers >= 2 && 2 * numbers > filled();
    }

    String text() {
        return String.join(" ", cells);
    }

    /** Names the line in any refusal. */
    <T> T read(Faults.Reading<T> reading) {
        return Faults.in("line " + line, reading);
    }

    BadInputException refusal(String cause) {
        return new BadInputException(cause).in("line " + line);
    }
}
