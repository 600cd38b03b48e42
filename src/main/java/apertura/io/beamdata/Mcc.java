package apertura.io.beamdata;

import apertura.dose.commission.Scan;
import apertura.model.BadInputException;
import apertura.model.Vec3;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;

/** PTW's .mcc: scans between BEGIN_SCAN and END_SCAN, each with KEY=VALUE lines and rows of position and reading. */
final class Mcc {
    private Mcc() {}

    static boolean recognises(String text) {
        return text.contains("BEGIN_SCAN_DATA");
    }

    static void read(String file, String text, Findings findings) {
        Map<String, String> keys = new HashMap<>();
        List<double[]> rows = new ArrayList<>();
        boolean inData = false;
        int count = 0;
        for (String line :
                text.lines().map(String::strip).filter(line -> !line.isEmpty()).toList()) {
            if (line.startsWith("END_DATA")) {
                add("scan " + ++count + " of " + file, keys, rows, findings);
                keys.clear();
                rows.clear();
                inData = false;
            } else if (inData) {
                rows.add(Findings.numbers(line.replaceFirst("#.*", ""), 2));
            } else if (line.contains("=")) {
                keys.put(
                        line.substring(0, line.indexOf('=')).strip(),
                        line.substring(line.indexOf('=') + 1).strip());
            } else {
                inData = line.startsWith("BEGIN_DATA");
            }
        }
        if (!text.contains("END_SCAN_DATA")) {
            throw new BadInputException("the file is cut short: it has no END_SCAN_DATA");
        }
    }

    private static void add(String place, Map<String, String> keys, List<double[]> rows, Findings findings) {
        ToDoubleFunction<String> optional = key -> Findings.number(keys.getOrDefault(key, "0"));
        ToDoubleFunction<String> needed = key -> Findings.number(
                Optional.ofNullable(keys.get(key)).orElseThrow(() -> new BadInputException(place + " has no " + key)));
        String type = keys.getOrDefault("SCAN_CURVETYPE", "");
        boolean depthDose = type.equals("PDD");
        if (!keys.getOrDefault("MODALITY", "X").equals("X")) {
            findings.pass(place, "it is not of photons");
        } else if (Stream.of("WEDGE_ANGLE", "BLOCK", "COLL_OFFSET_INPLANE", "COLL_OFFSET_CROSSPLANE")
                        .anyMatch(key -> optional.applyAsDouble(key) != 0)
                || !keys.getOrDefault("FIELD_TYPE", "RECTANGULAR").equals("RECTANGULAR")) {
            findings.pass(place, "its field is not an open, centred rectangle");
        } else if (!depthDose && !type.endsWith("PLANE_PROFILE")) {
            findings.pass(place, "it is neither a depth dose nor a profile");
        } else {
            if (optional.applyAsDouble("ISOCENTER") > 0) {
                findings.set("SAD", optional.applyAsDouble("ISOCENTER"));
            }
            double width = needed.applyAsDouble("FIELD_CROSSPLANE");
            double height = needed.applyAsDouble("FIELD_INPLANE");
            double ssd = needed.applyAsDouble("SSD");
            double turn = Math.toRadians(optional.applyAsDouble("SCAN_ANGLE") + (type.startsWith("INPLANE") ? 90 : 0));
            double angle =
                    keys.getOrDefault("SCAN_DIAGONAL", "NOT").startsWith("NOT") ? turn : Math.atan2(height, width);
            Vec3 way = depthDose ? new Vec3(0, 0, 1) : new Vec3(Math.cos(angle), Math.sin(angle), 0);
            Vec3 from = new Vec3(
                    optional.applyAsDouble("SCAN_OFFAXIS_CROSSPLANE"),
                    optional.applyAsDouble("SCAN_OFFAXIS_INPLANE"),
                    depthDose ? 0 : needed.applyAsDouble("SCAN_DEPTH"));
            findings.addSweep(
                    place,
                    rows.stream()
                            .map(row -> new Scan.Reading(width, height, ssd, from.plus(way.times(row[0])), row[1]))
                            .toList(),
                    optional.applyAsDouble("ENERGY"),
                    keys.getOrDefault("FILTER", "").equals("FFF"));
        }
    }
}
