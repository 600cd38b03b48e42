package apertura.io.beamdata;

import apertura.dose.commission.Scan;
import apertura.model.BadInputException;
import apertura.model.Vec3;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** A table with one reading to a row, under headings. */
final class NamedColumns {
    private final Row heading;
    private final Title title;
    private final Findings findings;
    private final List<Column> columns;
    private final Column.Role reading;

    NamedColumns(Row heading, Title title, Findings findings) {
        this.heading = heading;
        this.title = title;
        this.findings = findings;
        columns = new ArrayList<>(Column.headed(heading).orElseThrow());
        reading = columns.stream()
                .map(Column::role)
                .min(Comparator.naturalOrder())
                .orElseThrow();
    }

    /** @param rows those below the headings, up to the next table */
    void read(String file, List<Row> rows) {
        Map<Quality, List<Scan.Reading>> beams = new LinkedHashMap<>();
        List<Row> data = new ArrayList<>();
        for (Row row : rows) {
            if (holdsReading(row)) {
                data.add(row);
            } else if (data.isEmpty() && !row.comment()) {
                takeUnits(row);
            } else if (!row.comment()) {
                findings.pass("line " + row.line() + " of " + file, "it holds no reading");
            }
        }
        if (data.isEmpty()) {
            throw heading.refusal("there are no readings below these headings");
        }
        TankTables.checkDecimalMarks(data, column -> column == index(reading));
        for (Row row : data) {
            row.read(() -> beams.computeIfAbsent(quality(row), key -> new ArrayList<>())
                    .add(reading(row)));
        }
        IntStream.range(0, columns.size())
                .filter(c -> c != index(reading)
                        && (columns.get(c).role() == Column.Role.OTHER
                                || columns.get(c).role().isReading())
                        && Cell.isNumber(data.get(0).cell(c)))
                .forEach(c ->
                        findings.pass("the column " + Cell.quote(heading.cell(c)) + " of " + file, "it is not used"));
        beams.forEach((quality, readings) -> data.get(0).read(() -> {
            add(file, readings, quality);
            return readings;
        }));
    }

    /** A row that is all mistyped still has a digit in each of its columns, which a note does not. */
    private boolean holdsReading(Row row) {
        return !row.comment()
                && (row.numbers() > 0
                        || IntStream.range(0, columns.size())
                                .filter(c -> columns.get(c).role() != Column.Role.OTHER)
                                .allMatch(c -> row.cell(c).matches(".*\\d.*")));
    }

    private void takeUnits(Row row) {
        for (int c = 0; c < columns.size(); c++) {
            String unit = Column.unitIn(row.cell(c));
            if (!unit.isEmpty()) {
                columns.set(c, new Column(columns.get(c).role(), unit));
            }
        }
    }

    /** -1 if there is no such column. */
    private int index(Column.Role role) {
        int[] found = IntStream.range(0, columns.size())
                .filter(c -> columns.get(c).role() == role)
                .toArray();
        if (found.length > 1) {
            throw heading.refusal("the columns " + Cell.quote(heading.cell(found[0])) + " and "
                    + Cell.quote(heading.cell(found[1])) + " give the same quantity; keep one");
        }
        return found.length == 0 ? -1 : found[0];
    }

    private Quality quality(Row row) {
        int column = index(Column.Role.ENERGY);
        Quality quality = Quality.in(
                column < 0
                        ? title.text() + " " + heading.cell(index(reading))
                        : row.cell(column).replaceFirst("(?i)^([\\d.,]+) ?(x|mv)?", "$1 MV "));
        if (column >= 0 && quality.energyMv() == 0) {
            throw new BadInputException(Cell.quote(row.cell(column)) + " is not a photon energy");
        }
        return quality;
    }

    private Optional<Double> mm(Row row, Column.Role role) {
        int column = index(role);
        if (column < 0) {
            return Optional.empty();
        }
        Cell cell = Cell.read(row.cell(column));
        String unit = columns.get(column).unit();
        return Optional.of(role == Column.Role.SSD ? cell.ssdMm(unit) : cell.mm(unit));
    }

    private Scan.Reading reading(Row row) {
        if (row.cells().stream().skip(heading.width()).anyMatch(Cell::isNumber)) {
            throw new BadInputException("it has " + row.width() + " cells for " + heading.width() + " columns");
        }
        boolean point = reading == Column.Role.OUTPUT || reading == Column.Role.RELATIVE_DOSE;
        // Beside output factors and no other field size, X and Y are the jaws.
        boolean jaws = reading == Column.Role.OUTPUT && index(Column.Role.FIELD) < 0 && index(Column.Role.FIELD_X) < 0;
        Cell field = field(row, jaws);
        double depth = mm(row, Column.Role.DEPTH)
                .or(title::depthMm)
                .or(() -> point ? Optional.of(findings.referenceDepthMm()) : Optional.empty())
                .orElseThrow(() -> lacks("depth_mm"));
        double ssd = mm(row, Column.Role.SSD)
                .or(() -> reading == Column.Role.TPR ? Optional.of(findings.sadMm() - depth) : title.ssdMm())
                .or(() -> point && !isPercent()
                        ? Optional.of(findings.referenceSsdMm(depth))
                        : findings.setting(Findings.Setting.SSD))
                .orElseThrow(() -> lacks("ssd_mm"));
        Vec3 place = jaws
                ? new Vec3(0, 0, depth)
                : new Vec3(
                        mm(row, Column.Role.X).orElse(0.0),
                        mm(row, Column.Role.Y).orElse(0.0),
                        depth);
        return new Scan.Reading(
                field.first(),
                field.second(),
                ssd,
                place,
                Cell.read(row.cell(index(reading))).value());
    }

    /** In mm. */
    private Cell field(Row row, boolean jaws) {
        Optional<Double> width = mm(row, jaws ? Column.Role.X : Column.Role.FIELD_X);
        Optional<Double> height =
                mm(row, Column.Role.FIELD_Y).or(() -> jaws ? mm(row, Column.Role.Y) : Optional.empty());
        int column = index(Column.Role.FIELD);
        if (column < 0 || width.isPresent()) {
            return width.map(mm -> new Cell(mm, height.orElse(mm), "mm"))
                    .or(title::field)
                    .orElseThrow(() -> lacks("field_mm"));
        }
        Cell cell = Cell.read(row.cell(column));
        double toMm = cell.toMm(columns.get(column).unit());
        return new Cell(cell.first() * toMm, height.orElse(cell.second() * toMm), "mm");
    }

    private boolean isPercent() {
        return reading == Column.Role.RELATIVE_DOSE
                && columns.get(index(reading)).unit().equals("%");
    }

    private static BadInputException lacks(String name) {
        return new BadInputException(
                "the table needs a column named " + name + ", or that value with its unit in a line above it");
    }

    private void add(String file, List<Scan.Reading> readings, Quality quality) {
        boolean tpr = reading == Column.Role.TPR;
        Collection<List<Scan.Reading>> setUps = readings.stream()
                .collect(Collectors.groupingBy(
                        r -> List.of(r.widthMm(), r.heightMm(), tpr ? 0 : r.ssdMm()),
                        LinkedHashMap::new,
                        Collectors.toList()))
                .values();
        // Relative doses are curves, each on its own scale, where every field has the same peak.
        boolean samePeaks = setUps.stream()
                        .map(one ->
                                one.stream().mapToDouble(Scan.Reading::value).max())
                        .distinct()
                        .count()
                == 1;
        if (reading == Column.Role.OUTPUT || (reading == Column.Role.RELATIVE_DOSE && !isPercent() && !samePeaks)) {
            findings.add(new Scan(Scan.Kind.OUTPUT, readings), quality);
            return;
        }
        for (List<Scan.Reading> setUp : setUps) {
            for (List<Scan.Reading> curve : tpr ? List.of(setUp) : curves(setUp)) {
                if (tpr) {
                    findings.add(new Scan(Scan.Kind.TPR, curve), quality);
                } else {
                    findings.addSweep("a curve of " + file, curve, quality);
                }
            }
        }
    }

    /** Readings along the axis are one curve in any order. Otherwise a curve ends where its points stop being a line. */
    private static List<List<Scan.Reading>> curves(List<Scan.Reading> readings) {
        if (readings.stream().allMatch(r -> r.asideMm() == 0)) {
            return List.of(readings);
        }
        List<List<Scan.Reading>> curves = new ArrayList<>();
        List<Scan.Reading> curve = List.of();
        for (Scan.Reading next : readings) {
            if (curve.isEmpty() || !continues(curve, next)) {
                curve = new ArrayList<>();
                curves.add(curve);
            }
            curve.add(next);
        }
        return curves;
    }

    private static boolean continues(List<Scan.Reading> curve, Scan.Reading next) {
        Vec3 way = (curve.size() > 1 ? curve.get(1) : next)
                .pointMm()
                .minus(curve.get(0).pointMm());
        Vec3 step = next.pointMm().minus(curve.get(curve.size() - 1).pointMm());
        return way.dot(step) >= 0.999 * way.length() * step.length();
    }
}
