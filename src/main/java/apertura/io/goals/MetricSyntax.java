package apertura.io.goals;

import apertura.model.BadInputException;
import apertura.model.Metric;
import apertura.model.Unit;
import java.util.Arrays;
import java.util.function.BiFunction;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** The one list of how metrics are spelled. Each reads the metric's own text, and the forms of AAPM TG-263. */
enum MetricSyntax {
    VOLUME("v[ _(]?(" + Quantity.PATTERN + ")\\)?", (dose, unit) -> new Metric.VolumeAtDose(doseGy("V", dose), unit)),
    COLD_VOLUME(
            "cv[ _(]?(" + Quantity.PATTERN + ")\\)?", (dose, unit) -> new Metric.ColdVolume(doseGy("CV", dose), unit)),
    DOSE(
            "d[ _(]?(" + Quantity.PATTERN + ")\\)?",
            (volume, unit) -> new Metric.DoseAtVolume(volume.value(), volumeUnit("D", volume))),
    COLD_DOSE(
            "dc[ _(]?(" + Quantity.PATTERN + ")\\)?",
            (volume, unit) -> new Metric.ColdDose(volume.value(), volumeUnit("DC", volume))),
    GEUD(
            "g?eud[ _]?(?:[(\\[]? ?(?:a ?=? ?)?(" + Quantity.NUMBER + ") ?[)\\]]?)?",
            (a, unit) -> new Metric.Geud(exponent(a))),
    MAX("(?:d[ _]?)?max(?:imum)?(?: ?dose)?()", (none, unit) -> Metric.Statistic.MAX),
    MIN("(?:d[ _]?)?min(?:imum)?(?: ?dose)?()", (none, unit) -> Metric.Statistic.MIN),
    MEAN("(?:d[ _]?)?(?:mean|average|avg)(?: ?dose)?()", (none, unit) -> Metric.Statistic.MEAN),
    MEDIAN("(?:d[ _]?)?median(?: ?dose)?()", (none, unit) -> new Metric.DoseAtVolume(50, Unit.PERCENT));

    /** A V with a bare number this large was probably meant in cGy. */
    static final double BARE_DOSE_LIMIT_GY = 300;
    /** D95 and D50 are always percentages, but D2 may be 2 % or 2 cc. */
    private static final double BARE_VOLUME_LEAST_PERCENT = 50;

    /** Any metric. It has numbered groups, so a pattern around it names its own. */
    static final String ANY =
            Arrays.stream(values()).map(kind -> kind.pattern.pattern()).collect(Collectors.joining("|", "(?:", ")"));

    private final Pattern pattern;

    @SuppressWarnings("ImmutableEnumChecker") // A function without state.
    private final BiFunction<Quantity, Unit, Metric> maker;

    /** The pattern's one group is the metric's number. */
    MetricSyntax(String pattern, BiFunction<Quantity, Unit, Metric> maker) {
        this.pattern = Pattern.compile(pattern);
        this.maker = maker;
    }

    /** A metric as it was typed. */
    record Typed(MetricSyntax kind, Quantity parameter) {
        /** Whether its value is a volume, and its parameter therefore a dose. */
        boolean isVolume() {
            return kind == VOLUME || kind == COLD_VOLUME;
        }

        Metric in(Unit unit) {
            return kind.maker.apply(parameter, unit);
        }
    }

    /** The text must match {@link #ANY}. */
    static Typed read(String text) {
        for (MetricSyntax kind : values()) {
            Matcher m = kind.pattern.matcher(text);
            if (m.matches()) {
                return new Typed(
                        kind,
                        m.group(1) == null || m.group(1).isEmpty() ? new Quantity("", "") : Quantity.of(m.group(1)));
            }
        }
        throw new IllegalArgumentException(text);
    }

    private static double doseGy(String letters, Quantity dose) {
        if (dose.unit().equals("cc") || (dose.unit().isEmpty() && dose.value() >= BARE_DOSE_LIMIT_GY)) {
            String name = letters + dose.digits();
            throw new BadInputException(name + " needs a dose unit: write " + name + "cGy or " + name + "Gy");
        }
        return dose.value();
    }

    private static Unit volumeUnit(String letters, Quantity volume) {
        if (volume.unit().isEmpty()
                ? volume.value() < BARE_VOLUME_LEAST_PERCENT || !letters.equals("D")
                : volume.isDose()) {
            String name = letters + volume.digits();
            throw new BadInputException(name + " needs a volume unit: write " + name + "% or " + name + "cc");
        }
        return volume.unit().equals("cc") ? Unit.CC : Unit.PERCENT;
    }

    private static double exponent(Quantity a) {
        if (a.digits().isEmpty()) {
            throw new BadInputException("a gEUD needs its exponent: write gEUD(a=8)");
        }
        return a.value();
    }
}
