package apertura.io.beamdata;

import apertura.dose.commission.Scan;
import apertura.io.files.Faults;
import apertura.model.BadInputException;
import apertura.model.Case;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** What the files of one beam have given so far. */
final class Findings {
    private static final double SAME_MM = 0.6;

    private final List<Found> scans = new ArrayList<>();
    private final List<String> notes = new ArrayList<>();
    private final Map<String, Double> settings = new HashMap<>();

    /** The energy is 0 where the file has none. */
    record Found(Scan scan, double energyMv, boolean unflattened) {}

    List<Found> scans() {
        return scans;
    }

    List<String> notes() {
        return notes;
    }

    void add(Scan scan) {
        scans.add(new Found(scan, 0, false));
    }

    /** A tank's scan, whose kind is told by the coordinate that changes. One that misses the axis is passed over. */
    void addSweep(String place, List<Scan.Reading> readings, double energyMv, boolean unflattened) {
        DoubleSummaryStatistics depths =
                readings.stream().mapToDouble(Scan.Reading::depthMm).summaryStatistics();
        DoubleSummaryStatistics asides =
                readings.stream().mapToDouble(r -> Math.abs(r.asideMm())).summaryStatistics();
        boolean level = depths.getMax() - depths.getMin() < SAME_MM;
        if (!readings.isEmpty() && (level ? asides.getMin() > 5 : asides.getMax() > 2)) {
            pass(place, "it does not go through the beam's axis");
        } else {
            scans.add(new Found(
                    Faults.in(place, () -> new Scan(level ? Scan.Kind.PROFILE : Scan.Kind.DEPTH_DOSE, readings)),
                    energyMv,
                    unflattened));
        }
    }

    void pass(String place, String reason) {
        notes.add("Passed over " + place + ": " + reason + ".");
    }

    void set(String name, double value) {
        settings.put(Case.nameKey(name), value);
    }

    double setting(String name, double absent) {
        return settings.getOrDefault(Case.nameKey(name), absent);
    }

    double sadMm() {
        return setting("SAD", 1000);
    }

    static boolean isNumber(String text) {
        return text.strip().matches("[-+]?(\\d{1,20}[.,]?\\d{0,30}|[.,]\\d{1,30})([eE][-+]?\\d{1,3})?");
    }

    static double number(String text) {
        if (!isNumber(text)) {
            throw new BadInputException(
                    "\"" + text.strip().substring(0, Math.min(40, text.strip().length())) + "\" is not a number");
        }
        return Double.parseDouble(text.strip().replace(',', '.'));
    }

    /** At least this many, with spaces between. */
    static double[] numbers(String line, int least) {
        double[] numbers = Arrays.stream(line.strip().split("\\s+", -1))
                .mapToDouble(Findings::number)
                .toArray();
        if (numbers.length < least) {
            throw new BadInputException("a line has " + numbers.length + " numbers where " + least + " are needed");
        }
        return numbers;
    }
}
