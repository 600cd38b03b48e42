package apertura.io.beamdata;

import apertura.dose.commission.Scan;
import apertura.model.Decimals;
import apertura.model.Vec3;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** A table with field sizes along its first row, and a depth or the field's other side at the start of each further row. */
final class CrossTable {
    private static final String FIELD_NAMES = "field(?:[ _]?sizes?)?|fs|side|jaws?|\\b[xy]";

    /** With the words that name it in a file's name or a title. */
    private enum Quantity {
        PDD("pdd|\\bopd\\b|depth.?dose"),
        TPR("t[pm]r|tissue.?(phantom|max)"),
        OUTPUT("output|\\bscp\\b|^r?of[^a-z]");

        private final String words;

        Quantity(String words) {
            this.words = words;
        }

        static List<Quantity> in(String text) {
            return Arrays.stream(values())
                    .filter(one -> Pattern.compile(one.words).matcher(text).find())
                    .toList();
        }
    }

    private final String file;
    private final Title title;
    private final Findings findings;
    private final Row heading;
    private final List<Row> rows;
    private final List<Cell> fields;
    private final Quantity quantity;
    private final String rowUnit;
    private final String fieldUnit;

    /** @param rows the first holds the field sizes */
    CrossTable(String file, List<Row> above, List<Row> rows, Findings findings) {
        this.file = file;
        this.findings = findings;
        heading = rows.get(0);
        this.rows = rows.subList(1, rows.size());
        int width = this.rows.stream().mapToInt(Row::width).max().orElseThrow();
        // The corner may be a number, some words or nothing.
        int corner = Math.max(0, heading.width() - width + 1);
        if (heading.width() < width - 1 || (corner > 1 && Cell.isNumber(heading.cell(corner - 1)))) {
            throw heading.refusal("its field sizes are not as many as the " + (width - 1) + " columns below them");
        }
        fields = heading.read(() -> heading.cells().subList(corner, heading.width()).stream()
                .map(Cell::read)
                .toList());
        title = new Title(Title.of(above).text() + "\n"
                + String.join(" ", heading.cells().subList(0, corner))
                        .toLowerCase(Locale.ROOT)
                        .replaceFirst("^[\\d.,]+$", ""));
        quantity = Stream.of(file.toLowerCase(Locale.ROOT), title.text())
                .map(Quantity::in)
                .filter(named -> named.size() == 1)
                .findFirst()
                .orElseThrow(
                        () -> heading.refusal(
                                "a table by field sizes needs tpr, tmr or pdd in its name or title, or output, to say which it holds"))
                .get(0);
        String ofFields = title.unitOf(FIELD_NAMES);
        String ofRows = quantity == Quantity.OUTPUT ? ofFields : title.unitOf("depths?|\\b[dz]");
        String ofCorner = corner == 0 ? "" : Column.unitIn(heading.cell(corner - 1));
        rowUnit = Stream.of(ofRows, ofCorner, ofFields)
                .filter(unit -> unit.endsWith("m"))
                .findFirst()
                .orElse("");
        fieldUnit = ofFields.isEmpty() ? rowUnit : ofFields;
        if (ofFields.isEmpty()
                && !fieldUnit.equals("cm")
                && fields.stream().allMatch(field -> field.unit().isEmpty() && field.first() <= 40)
                && fields.stream().anyMatch(field -> field.first() == 10)) {
            throw heading.refusal("its field sizes could be in mm or cm; write their unit, as in 10 cm");
        }
    }

    void read() {
        TankTables.checkDecimalMarks(rows, column -> column > 0);
        for (Row row : rows) {
            // Without separators, nothing tells which cell is the missing one.
            if (row.cells().size() <= fields.size()) {
                throw row.refusal("it has " + row.cells().size() + " cells for " + (fields.size() + 1) + " columns");
            }
            row.read(() -> row.cells().stream()
                    .filter(cell -> !cell.matches("-*"))
                    .map(Cell::read)
                    .toList());
        }
        List<Scan.Reading> all = new ArrayList<>();
        Quality quality = Quality.in(title.text());
        for (int column = 1; column <= fields.size(); column++) {
            if (fields.get(column - 1).first() == 0) {
                findings.pass("the column for field size 0 in " + file, "it is extrapolated, not measured");
                continue;
            }
            List<Scan.Reading> readings = column(column);
            all.addAll(readings);
            if (quantity != Quantity.OUTPUT) {
                findings.add(
                        heading.read(() ->
                                new Scan(quantity == Quantity.PDD ? Scan.Kind.DEPTH_DOSE : Scan.Kind.TPR, readings)),
                        quality);
            }
        }
        if (quantity == Quantity.OUTPUT) {
            findings.add(new Scan(Scan.Kind.OUTPUT, all), quality);
        }
        if (quantity != Quantity.TPR && !all.isEmpty()) {
            findings.notes()
                    .add(file + " was read as " + (quantity == Quantity.PDD ? "depth doses" : "output factors")
                            + " at SSD " + Decimals.plain(all.get(0).ssdMm()) + " mm.");
        }
    }

    private List<Scan.Reading> column(int column) {
        List<Row> filled =
                rows.stream().filter(row -> !row.cell(column).matches("-*")).toList();
        if (filled.size() < rows.size()) {
            findings.pass(
                    Decimals.count(rows.size() - filled.size(), "cell") + " in column " + (column + 1) + " of " + file,
                    "they are empty");
        }
        return filled.stream()
                .map(row -> row.read(() -> reading(
                        fields.get(column - 1),
                        Cell.read(row.cell(0)).mm(rowUnit),
                        Cell.read(row.cell(column)).value())))
                .toList();
    }

    private Scan.Reading reading(Cell field, double rowMm, double value) {
        double toMm = field.toMm(fieldUnit);
        double depth = quantity == Quantity.OUTPUT ? title.depthMm().orElse(findings.referenceDepthMm()) : rowMm;
        double ssd = switch (quantity) {
            case PDD ->
                title.ssdMm().or(() -> findings.setting(Findings.Setting.SSD)).orElse(findings.sadMm());
            case TPR -> findings.sadMm() - depth;
            case OUTPUT -> title.ssdMm().orElse(findings.referenceSsdMm(depth));
        };
        return new Scan.Reading(
                field.first() * toMm,
                quantity == Quantity.OUTPUT ? rowMm : field.second() * toMm,
                ssd,
                new Vec3(0, 0, depth),
                value);
    }
}
