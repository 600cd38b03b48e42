package apertura.io.beamdata;

import apertura.dose.commission.Scan;
import apertura.model.BadInputException;
import apertura.model.Decimals;
import apertura.model.Vec3;
import java.util.List;

/** IBA's RFA300 ASCII: %KEY lines, rows of "= x y z dose", and :EOM after each scan. */
final class Rfa300 {
    private Rfa300() {}

    static boolean recognises(String text) {
        return text.contains(":MSR") && text.contains("%FSZ");
    }

    static void read(String file, List<String> lines, Findings findings) {
        int count = 0;
        TankScan header = new TankScan(0, file);
        TankScan scan = new TankScan(1, file);
        for (int number = 1; number <= lines.size(); number++) {
            String line = lines.get(number - 1).replaceFirst("#.*", "").strip();
            if (line.startsWith(":EOM")) {
                add(scan, findings);
                scan = new TankScan(++count + 1, file);
            } else if (line.matches("[-+=\\d].*")) {
                scan.addRow(number, line.replaceFirst("^=", ""), 4);
            } else if (line.startsWith(":MSR")) {
                header.put(number, ":MSR", line.substring(4));
            } else if (line.startsWith("%BMT")) {
                scan.put(number, "radiation", line.substring(4).replaceFirst("[\\d.,\\s]+$", ""));
                scan.put(number, "%BMT", line.replaceFirst("^\\D+", ""));
            } else if (line.startsWith("%") && line.length() > 4) {
                scan.put(number, line.substring(0, 4), line.substring(4));
            }
        }
        double stated = header.number(":MSR", 0);
        if (!scan.rows().isEmpty() || count < stated) {
            throw new BadInputException(
                    "the file is cut short after " + count + " of its " + Decimals.plain(stated) + " scans");
        }
    }

    private static void add(TankScan scan, Findings findings) {
        if (!scan.text("radiation", "PHO").startsWith("PHO")) {
            findings.pass(scan.place(), "it is not of photons");
        } else if (scan.number("%WEG", 0) != 0) {
            findings.pass(scan.place(), "its field is wedged");
        } else {
            double[] size = scan.numbers("%FSZ", 2);
            double ssd = scan.number("%SSD");
            findings.addSweep(
                    scan.place(),
                    scan.rows().stream()
                            .map(row ->
                                    new Scan.Reading(size[0], size[1], ssd, new Vec3(row[0], row[1], row[2]), row[3]))
                            .toList(),
                    new Quality(scan.number("%BMT", 0), false));
        }
    }
}
