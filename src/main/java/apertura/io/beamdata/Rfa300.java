package apertura.io.beamdata;

import apertura.dose.commission.Scan;
import apertura.model.BadInputException;
import apertura.model.Decimals;
import apertura.model.Vec3;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.UnaryOperator;

/** IBA's RFA300 ASCII: %KEY lines, rows of "= x y z dose", and :EOM after each scan. */
final class Rfa300 {
    private Rfa300() {}

    static boolean recognises(String text) {
        return text.contains(":MSR") && text.contains("%FSZ");
    }

    static void read(String file, String text, Findings findings) {
        Map<String, String> keys = new HashMap<>();
        List<double[]> rows = new ArrayList<>();
        int count = 0;
        double stated = 0;
        for (String line :
                text.lines().map(line -> line.replaceFirst("#.*", "").strip()).toList()) {
            if (line.startsWith(":EOM")) {
                add("scan " + ++count + " of " + file, keys, rows, findings);
                keys.clear();
                rows.clear();
            } else if (line.startsWith("=")) {
                rows.add(Findings.numbers(line.substring(1), 4));
            } else if (line.startsWith(":MSR")) {
                stated = Findings.number(line.substring(4));
            } else if (line.startsWith("%") && line.length() > 4) {
                keys.put(line.substring(1, 4), line.substring(4).strip());
            }
        }
        if (!rows.isEmpty() || count < stated) {
            throw new BadInputException(
                    "the file is cut short after " + count + " of its " + Decimals.plain(stated) + " scans");
        }
    }

    private static void add(String place, Map<String, String> keys, List<double[]> rows, Findings findings) {
        UnaryOperator<String> needed = key ->
                Optional.ofNullable(keys.get(key)).orElseThrow(() -> new BadInputException(place + " has no %" + key));
        String beam = keys.getOrDefault("BMT", "PHO 0");
        if (!beam.startsWith("PHO")) {
            findings.pass(place, "it is not of photons");
        } else if (Findings.number(keys.getOrDefault("WEG", "0")) != 0) {
            findings.pass(place, "its field is wedged");
        } else {
            double[] size = Findings.numbers(needed.apply("FSZ"), 2);
            double ssd = Findings.number(needed.apply("SSD"));
            findings.addSweep(
                    place,
                    rows.stream()
                            .map(row ->
                                    new Scan.Reading(size[0], size[1], ssd, new Vec3(row[0], row[1], row[2]), row[3]))
                            .toList(),
                    Findings.number(beam.substring(3)),
                    false);
        }
    }
}
