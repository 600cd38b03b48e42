package apertura.io.beamdata;

import apertura.dose.commission.Scan;
import apertura.model.BadInputException;
import apertura.model.Case;
import apertura.model.Decimals;
import apertura.model.Vec3;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVRecord;

/** Tables of numbers, as docs/dose-engine.md describes them: with named columns, or bare. */
final class Sheets {
    private static final List<String> ABSOLUTE = List.of("relativedose", "outputfactor", "of");
    private static final List<String> RELATIVE = List.of("dose", "pdd", "value", "reading");
    /** Where a table of distance and value is taken to have been scanned: along the largest field's diagonal. */
    private static final double LARGEST_MM = 400;

    private static final double SHALLOW_MM = 15;

    private Sheets() {}

    /** Without comments and empty lines. */
    static List<List<String>> cells(String text) throws IOException {
        List<String> lines = text.lines()
                .map(line -> line.replaceFirst("#.*", "").stripTrailing())
                .filter(line -> !line.isBlank())
                .toList();
        String first = lines.isEmpty() ? "" : lines.get(0).strip();
        boolean spaced =
                first.matches("[^\\s,;]+(\\s+[^\\s;]*[^\\s,;])+") || !(first.contains(";") || first.contains(","));
        if (spaced) {
            return lines.stream()
                    .map(line -> List.of(line.strip().split("\\s+", -1)))
                    .toList();
        }
        CSVFormat format = CSVFormat.DEFAULT
                .builder()
                .setDelimiter(first.contains(";") ? ';' : ',')
                .setTrim(true)
                .get();
        try (CSVParser parser = CSVParser.parse(String.join("\n", lines), format)) {
            return parser.stream().map(CSVRecord::toList).toList();
        } catch (UncheckedIOException e) {
            return List.of();
        }
    }

    /** Lines of a name and a number, such as "SAD 1000". */
    static boolean readSettings(List<List<String>> rows, Findings findings) {
        boolean settings = !rows.isEmpty()
                && rows.stream()
                        .allMatch(row ->
                                row.size() == 2 && !Findings.isNumber(row.get(0)) && Findings.isNumber(row.get(1)));
        if (settings) {
            rows.forEach(row -> findings.set(row.get(0), Findings.number(row.get(1))));
        }
        return settings;
    }

    /** False if it is no table. */
    static boolean read(String file, List<List<String>> rows, Findings findings) {
        if (rows.size() < 2 || rows.get(1).stream().filter(Findings::isNumber).count() < 2) {
            return false;
        }
        List<String> heads = rows.get(0).stream().map(Case::nameKey).toList();
        boolean numeric = rows.get(0).stream().skip(1).allMatch(Findings::isNumber);
        if (!numeric) {
            columns(file, heads, rows.subList(1, rows.size()), findings);
        } else if (rows.stream().anyMatch(row -> row.size() != heads.size())) {
            throw new BadInputException("its rows differ in length");
        } else if (heads.size() > 2) {
            depthCurves(file, rows, findings);
        } else {
            pairs(file, rows, findings);
        }
        return true;
    }

    private static void depthCurves(String file, List<List<String>> rows, Findings findings) {
        boolean fixedSurface = file.toLowerCase(Locale.ROOT).contains("pdd");
        if (!fixedSurface && !file.matches("(?i).*t[pm]r.*")) {
            throw new BadInputException(
                    "a table of depths by field sizes needs tpr, tmr or pdd in its name, to say which it holds");
        }
        for (int column = 1; column < rows.get(0).size(); column++) {
            double side = Findings.number(rows.get(0).get(column));
            List<Scan.Reading> readings = new ArrayList<>();
            for (List<String> row : rows.subList(1, rows.size())) {
                double depth = Findings.number(row.get(0));
                double ssd = fixedSurface ? findings.setting("SSD", findings.sadMm()) : findings.sadMm() - depth;
                readings.add(
                        new Scan.Reading(side, side, ssd, new Vec3(0, 0, depth), Findings.number(row.get(column))));
            }
            findings.add(new Scan(fixedSurface ? Scan.Kind.DEPTH_DOSE : Scan.Kind.TPR, readings));
        }
    }

    /** Distances start at 0, and field sizes do not. */
    private static void pairs(String file, List<List<String>> rows, Findings findings) {
        boolean radial = Findings.number(rows.get(0).get(0)) == 0;
        if (file.matches("(?i).*(pdd|t[pm]r).*")) {
            throw new BadInputException("a single depth curve needs named columns, with its field size and SSD");
        }
        double depth = radial ? SHALLOW_MM : findings.setting("dose_reference_depth", 100);
        double ssd =
                radial ? findings.sadMm() - depth : findings.setting("dose_reference_ssd", findings.sadMm() - depth);
        List<Scan.Reading> readings = new ArrayList<>();
        for (List<String> row : rows) {
            double mm = Findings.number(row.get(0));
            double side = radial ? LARGEST_MM : mm;
            double aside = radial ? mm / Math.sqrt(2) : 0;
            readings.add(new Scan.Reading(side, side, ssd, new Vec3(aside, aside, depth), Findings.number(row.get(1))));
        }
        findings.add(new Scan(radial ? Scan.Kind.PROFILE : Scan.Kind.OUTPUT, readings));
        findings.notes()
                .add(file + " was read as " + (radial ? "the diagonal of the 400 mm field" : "output factors")
                        + ", at SSD " + Decimals.plain(ssd) + " and depth " + Decimals.plain(depth) + " mm.");
    }

    private static void columns(String file, List<String> heads, List<List<String>> rows, Findings findings) {
        String value = Stream.of(ABSOLUTE, RELATIVE, List.of("tpr"))
                .flatMap(List::stream)
                .filter(heads::contains)
                .findFirst()
                .orElseThrow(() -> new BadInputException(
                        "it needs a column named dose, pdd, tpr, output_factor or relative_dose"));
        boolean absolute = ABSOLUTE.contains(value);
        boolean tpr = value.equals("tpr");
        List<Scan.Reading> readings = new ArrayList<>();
        for (List<String> row : rows) {
            if (row.size() != heads.size()) {
                throw new BadInputException("row " + (readings.size() + 2) + " has " + row.size() + " cells for "
                        + heads.size() + " columns");
            }
            double side = length(heads, row, "field", Double.NaN);
            double depth =
                    length(heads, row, "depth", absolute ? findings.setting("dose_reference_depth", 100) : Double.NaN);
            double ssd = length(
                    heads,
                    row,
                    "ssd",
                    absolute
                            ? findings.setting("dose_reference_ssd", findings.sadMm() - depth)
                            : tpr ? findings.sadMm() - depth : Double.NaN);
            readings.add(new Scan.Reading(
                    side,
                    side,
                    ssd,
                    new Vec3(length(heads, row, "offaxis", 0), 0, depth),
                    Findings.number(row.get(heads.indexOf(value)))));
        }
        if (absolute) {
            findings.add(new Scan(Scan.Kind.OUTPUT, readings));
        } else {
            runs(readings, tpr).forEach(run -> {
                if (tpr) {
                    findings.add(new Scan(Scan.Kind.TPR, run));
                } else {
                    findings.addSweep("a curve of " + file, run, 0, false);
                }
            });
        }
    }

    /** Each curve's rows follow each other. A curve ends where its set-up changes, or it stops being a line. */
    private static List<List<Scan.Reading>> runs(List<Scan.Reading> readings, boolean tpr) {
        List<List<Scan.Reading>> runs = new ArrayList<>();
        List<Scan.Reading> run = List.of();
        for (Scan.Reading reading : readings) {
            if (run.isEmpty() || !continues(run, reading, tpr)) {
                run = new ArrayList<>();
                runs.add(run);
            }
            run.add(reading);
        }
        return runs;
    }

    private static boolean continues(List<Scan.Reading> run, Scan.Reading next, boolean tpr) {
        Scan.Reading first = run.get(0);
        Scan.Reading second = run.size() > 1 ? run.get(1) : next;
        Vec3 way = second.pointMm().minus(first.pointMm());
        Vec3 step = next.pointMm().minus(run.get(run.size() - 1).pointMm());
        return first.widthMm() == next.widthMm()
                && (tpr || first.ssdMm() == next.ssdMm())
                && way.dot(step) >= 0.999 * way.length() * step.length();
    }

    /** From the column of this name, in mm unless the name ends in cm. A column without a default must be there. */
    private static double length(List<String> heads, List<String> row, String name, double absent) {
        for (int column = 0; column < heads.size(); column++) {
            if (heads.get(column).matches(name + "(size)?(mm|cm)?")) {
                return Findings.number(row.get(column)) * (heads.get(column).endsWith("cm") ? 10 : 1);
            }
        }
        if (Double.isNaN(absent)) {
            throw new BadInputException("it needs a column named " + name + "_mm");
        }
        return absent;
    }
}
