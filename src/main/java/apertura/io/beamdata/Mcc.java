package apertura.io.beamdata;

import apertura.dose.commission.Scan;
import apertura.model.BadInputException;
import apertura.model.Vec3;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;

/** PTW's .mcc: scans between BEGIN_SCAN and END_SCAN, each with KEY=VALUE lines and rows of position and reading. */
final class Mcc {
    private Mcc() {}

    static boolean recognises(String text) {
        return text.contains("BEGIN_SCAN_DATA");
    }

    static void read(String file, List<String> lines, Findings findings) {
        int count = 1;
        TankScan scan = new TankScan(count, file);
        boolean inData = false;
        for (int number = 1; number <= lines.size(); number++) {
            String line = lines.get(number - 1).strip();
            if (line.startsWith("END_DATA")) {
                add(scan, findings);
                scan = new TankScan(++count, file);
                inData = false;
            } else if (line.startsWith("BEGIN_DATA")) {
                inData = true;
            } else if (line.contains("=") && !inData) {
                scan.put(number, line.substring(0, line.indexOf('=')), line.substring(line.indexOf('=') + 1));
            } else if (inData && !line.isEmpty() && !line.startsWith("#")) {
                scan.addRow(number, line.replaceFirst("#.*", ""), 2);
            } else if (line.matches("[-+]?\\d.*")) {
                throw new BadInputException("line " + number + ": its numbers stand outside BEGIN_DATA and END_DATA");
            }
        }
        if (inData || lines.stream().noneMatch(line -> line.contains("END_SCAN_DATA"))) {
            throw new BadInputException("the file is cut short: it has no END_SCAN_DATA");
        }
    }

    private static void add(TankScan scan, Findings findings) {
        String type = scan.text("SCAN_CURVETYPE", "");
        // BLOCK is a label. Exports without a FILTER line mark an unflattened beam there.
        String block = scan.text("BLOCK", "").toUpperCase(Locale.ROOT);
        if (!scan.text("MODALITY", "X").equals("X")) {
            findings.pass(scan.place(), "it is not of photons");
        } else if (!block.matches("[0.]*|NONE|OPEN|FFF?")) {
            findings.pass(scan.place(), "its field has the block " + Cell.quote(block));
        } else if (Stream.of("WEDGE_ANGLE", "COLL_OFFSET_INPLANE", "COLL_OFFSET_CROSSPLANE")
                        .anyMatch(key -> scan.number(key, 0) != 0)
                || !scan.text("FIELD_TYPE", "RECTANGULAR").equals("RECTANGULAR")) {
            findings.pass(scan.place(), "its field is not an open, centred rectangle");
        } else if (!type.equals("PDD") && !type.endsWith("PLANE_PROFILE")) {
            findings.pass(scan.place(), "it is neither a depth dose nor a profile");
        } else {
            if (scan.number("ISOCENTER", 0) > 0) {
                findings.set(Findings.Setting.SAD, scan.number("ISOCENTER"));
            }
            findings.addSweep(
                    scan.place(),
                    readings(scan, type),
                    new Quality(
                            scan.number("ENERGY", 0),
                            block.equals("FFF") || scan.text("FILTER", "").equals("FFF")));
        }
    }

    private static List<Scan.Reading> readings(TankScan scan, String type) {
        boolean depthDose = type.equals("PDD");
        double width = scan.number("FIELD_CROSSPLANE");
        double height = scan.number("FIELD_INPLANE");
        double ssd = scan.number("SSD");
        double turn = Math.toRadians(scan.number("SCAN_ANGLE", 0) + (type.startsWith("INPLANE") ? 90 : 0));
        double angle = scan.text("SCAN_DIAGONAL", "NOT").startsWith("NOT") ? turn : Math.atan2(height, width);
        Vec3 way = depthDose ? new Vec3(0, 0, 1) : new Vec3(Math.cos(angle), Math.sin(angle), 0);
        Vec3 from = new Vec3(
                scan.number("SCAN_OFFAXIS_CROSSPLANE", 0),
                scan.number("SCAN_OFFAXIS_INPLANE", 0),
                depthDose ? 0 : scan.number("SCAN_DEPTH"));
        return scan.rows().stream()
                .map(row -> new Scan.Reading(width, height, ssd, from.plus(way.times(row[0])), row[1]))
                .toList();
    }
}
