package apertura.io.beamdata;

import apertura.dose.commission.Scan;
import apertura.model.Decimals;
import apertura.model.Vec3;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.IntPredicate;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Tells the kinds of table in docs/dose-engine.md apart. Rows of numbers are read or refused, never passed over. */
final class TankTables {
    /** Where a table of distance and value is taken to have been scanned: along the largest field's diagonal. */
    private static final double LARGEST_MM = 400;

    private static final double SHALLOW_MM = 15;

    private TankTables() {}

    static boolean holdsTable(List<Row> rows) {
        return rows.stream()
                        .anyMatch(row -> row.isNumeric()
                                || (!row.comment()
                                        && row.filled() < 12
                                        && Column.headed(row)
                                                .filter(TankTables::allKnown)
                                                .isPresent()))
                || rows.stream()
                                .filter(row -> row.numbers() >= 2 || row.numbers() == row.filled())
                                .count()
                        >= Math.max(2, rows.size() / 2);
    }

    private static boolean allKnown(List<Column> columns) {
        return columns.stream().noneMatch(column -> column.role() == Column.Role.OTHER);
    }

    static void read(String file, List<Row> rows, Findings findings) {
        int[] headings =
                IntStream.range(0, rows.size()).filter(r -> heads(rows, r)).toArray();
        int first = headings.length == 0 ? rows.size() : headings[0];
        if (headings.length == 0
                || rows.subList(0, first).stream().filter(Row::isNumeric).count() > 1) {
            bare(file, rows.subList(0, first), findings);
        }
        int titleStart = 0;
        for (int h = 0; h < headings.length; h++) {
            int end = h + 1 < headings.length ? headings[h + 1] : rows.size();
            // The next table's title follows this one's last reading.
            while (h + 1 < headings.length
                    && end > headings[h] + 1
                    && (rows.get(end - 1).numbers() == 0 || statesSetUp(rows.get(end - 1)))) {
                end--;
            }
            List<Row> title = new ArrayList<>(rows.subList(titleStart, headings[h]));
            title.addAll(h == 0 ? List.of() : rows.subList(0, first));
            new NamedColumns(rows.get(headings[h]), Title.of(title), findings)
                    .read(file, rows.subList(headings[h] + 1, end));
            titleStart = end;
        }
    }

    /** A title or a comment may have a heading's words, but has not as many cells as the readings below it. */
    private static boolean heads(List<Row> rows, int index) {
        Row row = rows.get(index);
        if (Column.headed(row).isEmpty()) {
            return false;
        }
        Optional<Row> next = rows.subList(index + 1, rows.size()).stream()
                .filter(below -> below.numbers() > 0 || Column.headed(below).isPresent())
                .findFirst();
        return next.map(below -> below.numbers() > 0
                        && !statesSetUp(below)
                        && (below.width() == row.width() || (!row.comment() && !isFieldSizes(below))))
                .orElse(!row.comment() && rows.stream().noneMatch(Row::isNumeric));
    }

    private static boolean statesSetUp(Row row) {
        return row.cell(0).matches("(?i)(s[sa]d|depth|field|fs|energy|date|time|year)\\b[^\\d]*") && row.numbers() <= 1;
    }

    private static boolean isFieldSizes(Row row) {
        return row.width() > 2 && row.cell(0).matches("(?i)|.*depth.*") && row.isNumeric();
    }

    private static void bare(String file, List<Row> all, Findings findings) {
        int first = IntStream.range(0, all.size())
                .filter(r -> all.get(r).isNumeric() || isCorner(all.get(r)))
                .findFirst()
                .orElseThrow(() -> all.stream()
                        .filter(row -> row.numbers() > 0)
                        .findFirst()
                        .orElse(all.get(0))
                        .refusal("its numbers need headings, such as field_mm and output_factor"));
        List<Row> above = all.subList(0, first);
        List<Row> rows = new ArrayList<>();
        for (Row row : all.subList(first, all.size())) {
            if (row.numbers() > 0) {
                rows.add(row);
            } else if (!row.comment()) {
                findings.pass("line " + row.line() + " of " + file, "it holds no reading");
            }
        }
        if (rows.size() < 2) {
            throw rows.get(0).refusal("one row of numbers is too few");
        }
        int width = rows.get(1).width();
        if (first > 0
                && !all.get(first - 1).comment()
                && all.get(first - 1).filled() == width
                && !statesSetUp(all.get(first - 1))
                && !isCorner(rows.get(0))) {
            Row heading = all.get(first - 1);
            if (heading.numbers() > 0) {
                heading.read(() -> heading.cells().stream().map(Cell::read).toList());
            }
            throw heading.refusal(
                    "its headings must name a reading (dose, pdd, tpr, output_factor or relative_dose) and field_mm or depth_mm");
        }
        if (width > 2 || isCorner(rows.get(0))) {
            new CrossTable(file, above, rows, findings).read();
        } else {
            pairs(file, Title.of(above), rows, findings);
        }
    }

    /** Whether words such as "Depth / field size" open a row of field sizes. */
    private static boolean isCorner(Row row) {
        int words = (int)
                row.cells().stream().takeWhile(cell -> !Cell.isNumber(cell)).count();
        return words > 0
                && row.numbers() >= 2
                && words + row.numbers() == row.width()
                && String.join("", row.cells().subList(0, words)).matches("(?i)|.*(depth|field|size).*|[dzxy]\\b.*");
    }

    /** Distances start at 0, and field sizes do not. */
    private static void pairs(String file, Title title, List<Row> rows, Findings findings) {
        if (file.matches("(?i).*(pdd|t[pm]r).*")) {
            throw rows.get(0).refusal("a single depth curve needs named columns, with its field size and SSD");
        }
        checkDecimalMarks(rows, column -> column == 1);
        boolean radial = rows.get(0).read(() -> Cell.read(rows.get(0).cell(0))).first() == 0;
        double depth = title.depthMm().orElse(radial ? SHALLOW_MM : findings.referenceDepthMm());
        double ssd = title.ssdMm().orElse(radial ? findings.sadMm() - depth : findings.referenceSsdMm(depth));
        String unit = title.unitOf("field(?: size)?|distance");
        List<Scan.Reading> readings = new ArrayList<>();
        for (Row row : rows) {
            if (row.width() > 2) {
                throw row.refusal("it has " + row.width() + " cells for 2 columns");
            }
            readings.add(row.read(() -> {
                Cell size = Cell.read(row.cell(0));
                double value = Cell.read(row.cell(1)).value();
                double aside = radial ? size.mm(unit) / Math.sqrt(2) : 0;
                return new Scan.Reading(
                        radial ? LARGEST_MM : size.first() * size.toMm(unit),
                        radial ? LARGEST_MM : size.second() * size.toMm(unit),
                        ssd,
                        new Vec3(aside, aside, depth),
                        value);
            }));
        }
        findings.add(new Scan(radial ? Scan.Kind.PROFILE : Scan.Kind.OUTPUT, readings), Quality.in(title.text()));
        findings.notes()
                .add(file + " was read as " + (radial ? "the diagonal of the 400 mm field" : "output factors")
                        + ", at SSD " + Decimals.plain(ssd) + " and depth " + Decimals.plain(depth) + " mm.");
    }

    /** Among readings with decimal points, 1,234 may be a thousand and more; and the other way round. */
    static void checkDecimalMarks(List<Row> rows, IntPredicate isReading) {
        Function<Row, Stream<String>> readings =
                row -> IntStream.range(0, row.width()).filter(isReading).mapToObj(row::cell);
        for (String marks : List.of(",.", ".,")) {
            Predicate<String> grouped = Pattern.compile("[1-9]\\d{0,2}[" + marks.charAt(0) + "]\\d{3}")
                    .asMatchPredicate();
            Predicate<String> decimal =
                    Pattern.compile("\\d*[" + marks.charAt(1) + "]\\d+").asMatchPredicate();
            if (rows.stream().flatMap(readings).anyMatch(decimal)) {
                for (Row row : rows) {
                    readings.apply(row).filter(grouped).findFirst().ifPresent(cell -> {
                        throw row.refusal("in " + Cell.quote(cell)
                                + " the mark could part thousands or decimals; use one decimal mark throughout");
                    });
                }
            }
        }
    }
}
