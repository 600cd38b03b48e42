package apertura.io.beamdata;

import apertura.dose.commission.Scan;
import apertura.io.files.Faults;
import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** What the files of one beam have given so far. */
final class Findings {
    private static final double SAME_MM = 0.6;

    private final List<Found> scans = new ArrayList<>();
    private final List<String> notes = new ArrayList<>();
    private final Map<Setting, Double> settings = new EnumMap<>(Setting.class);

    /** What a line of a name and a number may say about the tables. */
    enum Setting {
        SAD,
        SSD,
        PHOTON_ENERGY,
        DOSE_REFERENCE_SSD,
        DOSE_REFERENCE_DEPTH
    }

    record Found(Scan scan, Quality quality) {}

    List<Found> scans() {
        return scans;
    }

    List<String> notes() {
        return notes;
    }

    void add(Scan scan, Quality quality) {
        scans.add(new Found(scan, quality));
    }

    /** A tank's scan, whose kind is told by the coordinate that changes. One that misses the axis is passed over. */
    void addSweep(String place, List<Scan.Reading> readings, Quality quality) {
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
                    quality));
        }
    }

    void pass(String place, String reason) {
        notes.add("Passed over " + place + ": " + reason + ".");
    }

    /** Takes the lines that start with a setting's name, such as "SAD 1000". Returns whether there was one. */
    boolean readSettings(List<Row> rows) {
        boolean any = false;
        for (Row row : rows) {
            for (Setting setting : Setting.values()) {
                Matcher line = Pattern.compile("(?i)" + setting.name().replace("_", "[ _]?")
                                + "(?![a-z]) ?(?:[(\\[]([a-z]+)[)\\]])?[ :=,;]*(\\S*\\d.*?)(?: ?MV)?")
                        .matcher(row.text());
                if (!row.comment() && line.matches()) {
                    String unit = Objects.requireNonNullElse(line.group(1), "").toLowerCase(Locale.ROOT);
                    set(setting, row.read(() -> switch (setting) {
                        case PHOTON_ENERGY -> Cell.read(line.group(2)).value();
                        case DOSE_REFERENCE_DEPTH -> Cell.read(line.group(2)).mm(unit);
                        default -> Cell.read(line.group(2)).ssdMm(unit);
                    }));
                    any = true;
                }
            }
        }
        return any;
    }

    void set(Setting setting, double value) {
        settings.put(setting, value);
    }

    Optional<Double> setting(Setting setting) {
        return Optional.ofNullable(settings.get(setting));
    }

    double sadMm() {
        return setting(Setting.SAD).orElse(1000.0);
    }

    /** Of output factors. */
    double referenceDepthMm() {
        return setting(Setting.DOSE_REFERENCE_DEPTH).orElse(100.0);
    }

    double referenceSsdMm(double depthMm) {
        return setting(Setting.DOSE_REFERENCE_SSD).orElse(sadMm() - depthMm);
    }
}
