package apertura.io.beamdata;

import apertura.dose.commission.Scan;
import apertura.model.BadInputException;
import apertura.model.Decimals;
import apertura.model.Vec3;
import java.util.List;
import java.util.Locale;
import java.util.function.IntPredicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Varian's W2CAD: %KEY lines and rows of x, y, depth and dose in angle brackets, between $STOM and $ENOM. */
final class W2cad {
    private static final Pattern KEY = Pattern.compile("(%\\w+|\\$NUMS)\\s*(.*)");

    private W2cad() {}

    static boolean recognises(String text) {
        return text.contains("$STO") && text.contains("%");
    }

    static void read(String file, List<String> lines, Findings findings) {
        int count = 0;
        TankScan header = new TankScan(0, file);
        TankScan scan = new TankScan(1, file);
        // The format has no key for the energy, so writers put it in a comment.
        StringBuilder comments = new StringBuilder();
        for (int number = 1; number <= lines.size(); number++) {
            String[] parts = lines.get(number - 1).split("#", 2);
            comments.append(parts.length > 1 ? parts[1] + "\n" : "");
            String line = parts[0].strip();
            Matcher key = KEY.matcher(line);
            if (line.matches("\\$ENO[MD].*")) {
                add(scan, Quality.in(comments.toString()), findings);
                scan = new TankScan(++count + 1, file);
                comments.setLength(0);
            } else if (key.matches()) {
                (line.startsWith("$") ? header : scan).put(number, key.group(1).toUpperCase(Locale.ROOT), key.group(2));
            } else if (line.matches("[-+<\\d].*")) {
                scan.addRow(number, line.replaceAll("[<>]", "").replaceAll("(?<=\\d)(?=[-+])", " "), 4);
            } else if (line.startsWith("$STO") && !scan.rows().isEmpty()) {
                throw new BadInputException("line " + number + ": a scan starts before the last has ended with $ENOM");
            }
        }
        if (!scan.rows().isEmpty() || count < header.number("$NUMS", 0)) {
            throw new BadInputException("the file is cut short after " + Decimals.count(count, "scan"));
        }
    }

    private static void add(TankScan scan, Quality quality, Findings findings) {
        String type = scan.text("%TYPE", "").toUpperCase(Locale.ROOT);
        if (scan.number("%PNTS", 0) > scan.rows().size()) {
            throw new BadInputException(
                    scan.place() + " is cut short: it has " + scan.rows().size() + " of the "
                            + Decimals.plain(scan.number("%PNTS")) + " rows that %PNTS states");
        }
        if (!scan.text("%BMTY", "PHO").toUpperCase(Locale.ROOT).startsWith("PHO")) {
            findings.pass(scan.place(), "it is not of photons");
        } else if (!type.matches("|OPD|OPP|DPR") || scan.number("%WDGL", 0) != 0) {
            findings.pass(scan.place(), "it is no scan of an open field, but of the type " + Cell.quote(type));
        } else {
            findings.addSweep(
                    scan.place(),
                    readings(scan, type.equals("DPR") || scan.text("%AXIS", "").equals("D")),
                    quality);
        }
    }

    private static List<Scan.Reading> readings(TankScan scan, boolean diagonal) {
        double[] size = scan.numbers("%FLSZ", 2);
        double ssd = !scan.has("%SSD") && scan.has("%SPD") ? 10 * scan.number("%SPD") : scan.number("%SSD");
        IntPredicate unused = column -> scan.rows().stream().allMatch(row -> Math.abs(row[column]) < 0.5);
        // A diagonal may give only the distance along it, and a profile may leave its depth to %DPTH.
        boolean distances = diagonal && (unused.test(0) || unused.test(1));
        double depth = unused.test(2) ? scan.number("%DPTH", 0) : 0;
        Vec3 way = new Vec3(size[0], size[1], 0).times(1 / Math.hypot(size[0], size[1]));
        return scan.rows().stream()
                .map(row -> new Scan.Reading(
                        size[0],
                        size[1],
                        ssd,
                        (distances ? way.times(row[0] + row[1]) : new Vec3(row[0], row[1], 0))
                                .plus(new Vec3(0, 0, depth + row[2])),
                        row[3]))
                .toList();
    }
}
