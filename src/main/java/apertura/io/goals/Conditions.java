package apertura.io.goals;

import apertura.model.BadInputException;
import apertura.model.Goal;
import apertura.model.Metric;
import apertura.model.Prescription;
import apertura.model.Sense;
import apertura.model.Unit;
import java.math.BigDecimal;
import java.text.Normalizer;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The grammar of what follows a structure's name. */
final class Conditions {
    /** A V with a bare number this large was probably meant in cGy. */
    static final double BARE_DOSE_LIMIT_GY = 300;
    /** D95 and D50 are always percentages, but D2 may be 2 % or 2 cc. */
    private static final double BARE_VOLUME_LEAST_PERCENT = 50;

    private static final String NUMBER = "(-?(?:\\d{1,15}(?:[.,]\\d{0,40})?|[.,]\\d{1,40})(?:e[-+]?\\d{1,2})?)";
    private static final String QUANTITY = NUMBER + " ?(%|cgy|gy|cc)?";
    private static final Pattern RX = Pattern.compile("(?:rx|prescription) ?[=:]? ?" + QUANTITY);
    private static final Pattern GOAL = Pattern.compile("(?:([vd])[ _(]?" + QUANTITY
            + "\\)?|(?:d[ _]?)?(max|min|mean)(?:imum)?(?: ?dose)?) ?(<=|>=|=<|=>|<|>|=|\\?) ?" + QUANTITY
            + "(?:[ ,;]*priority ?[=:]? ?" + NUMBER + ")?");
    private static final Pattern GROUPED = Pattern.compile("[1-9]\\d{0,2}[.,]\\d{3}");
    private static final Pattern COMPARISON = Pattern.compile("(?i)(?:[<>≤≥]=?|\\brx) ?\\d");
    private static final Pattern SPACES = Pattern.compile("[\\s\\p{Z}]+");
    private static final Pattern INVISIBLE = Pattern.compile("\\p{Cf}");
    private static final Pattern CUBIC_CM = Pattern.compile("cm\\^?3|ccm|ml");
    private static final Pattern OF_RX = Pattern.compile("% ?(?:of )?(?:the )?(?:rx|prescription)");

    private Conditions() {}

    /** With single ordinary spaces and without invisible characters. */
    static String tidy(String text) {
        return SPACES.matcher(INVISIBLE.matcher(text).replaceAll(""))
                .replaceAll(" ")
                .strip();
    }

    private static String normalise(String condition) {
        String text =
                Normalizer.normalize(tidy(condition), Normalizer.Form.NFKC).toLowerCase(Locale.ROOT);
        text = OF_RX.matcher(CUBIC_CM.matcher(text).replaceAll("cc")).replaceAll("%");
        for (char sign : "≤≦⩽".toCharArray()) {
            text = text.replace(String.valueOf(sign), "<=");
        }
        for (char sign : "≥≧⩾".toCharArray()) {
            text = text.replace(String.valueOf(sign), ">=");
        }
        return text.replace("< =", "<=").replace("> =", ">=");
    }

    /** Whether the text has the shape of a condition, though its values may still be refused. */
    static boolean fits(String condition) {
        String text = normalise(condition);
        return GOAL.matcher(text).matches() || RX.matcher(text).matches();
    }

    /** Whether a condition seems to stand somewhere in the text, so that taking it for a name would lose a goal. */
    static boolean holdsComparison(String text) {
        return COMPARISON.matcher(text).find();
    }

    static Entry parse(String place, String structure, String condition) {
        try {
            return entry(place, structure, condition);
        } catch (BadInputException e) {
            throw place.isEmpty() ? e : e.in(place);
        }
    }

    private static Entry entry(String place, String structure, String condition) {
        if (structure.isBlank()) {
            throw new BadInputException("the structure's name is missing");
        }
        String text = normalise(condition);
        if (text.isEmpty()) {
            throw new BadInputException(quote(structure) + " has no goal; give it one, or remove it");
        }
        Matcher rx = RX.matcher(text);
        if (rx.matches()) {
            if (rx.group(2) == null || !rx.group(2).endsWith("gy")) {
                throw new BadInputException("a prescription needs its unit, Gy or cGy");
            }
            return new Entry.Stated(place, new Prescription(structure, number(rx.group(1), rx.group(2))));
        }
        Matcher m = GOAL.matcher(text);
        if (!m.matches()) {
            throw new BadInputException("cannot read " + quote(condition)
                    + " as a goal; write it like V68 >= 95%, D2cc <= 70 Gy, Dmean <= 26 Gy or Rx 68 Gy");
        }
        if (m.group(5).equals("=") || m.group(5).equals("?")) {
            throw new BadInputException(quote(condition) + " has \"" + m.group(5)
                    + "\" where <= or >= belongs; a file that is not saved as UTF-8 loses the signs ≤ and ≥");
        }
        Sense sense = m.group(5).contains("<") ? Sense.AT_MOST : Sense.AT_LEAST;
        int priority = m.group(8) == null ? Goal.DEFAULT_PRIORITY : priority(m.group(8));
        boolean volumeGoal = "v".equals(m.group(1));
        String unit = m.group(7);
        if (unit == null || (volumeGoal ? unit.endsWith("gy") : unit.equals("cc"))) {
            throw new BadInputException("the limit in " + quote(condition) + " needs the unit "
                    + (volumeGoal ? "% or cc" : "Gy, cGy or % of the prescription"));
        }
        Metric metric;
        if (volumeGoal) {
            metric = new Metric.VolumeAtDose(dose(m.group(2), m.group(3)), unit.equals("%") ? Unit.PERCENT : Unit.CC);
        } else if (m.group(4) == null) {
            metric = doseAtVolume(m.group(2), m.group(3));
        } else {
            metric = Metric.Statistic.valueOf(m.group(4).toUpperCase(Locale.ROOT));
        }
        Goal goal = new Goal(structure, metric, sense, number(m.group(6), unit), priority);
        return "%".equals(volumeGoal ? m.group(3) : unit) ? new Entry.Relative(place, goal) : new Entry.Absolute(goal);
    }

    static int priority(String text) {
        String digits = normalise(text);
        double priority = digits.matches(NUMBER) ? Double.parseDouble(digits.replace(',', '.')) : 0;
        if (priority != (int) priority || priority < 1 || priority > Goal.LOWEST_PRIORITY) {
            throw new BadInputException(
                    "the priority " + quote(text) + " must be a whole number from 1 to " + Goal.LOWEST_PRIORITY);
        }
        return (int) priority;
    }

    private static double dose(String digits, @Nullable String unit) {
        double dose = number(digits, unit);
        if ("cc".equals(unit) || (unit == null && dose >= BARE_DOSE_LIMIT_GY)) {
            throw new BadInputException(
                    "V" + digits + " needs a dose unit: write V" + digits + "cGy or V" + digits + "Gy");
        }
        return dose;
    }

    private static Metric doseAtVolume(String digits, @Nullable String unit) {
        double volume = number(digits, unit);
        if (unit == null ? volume < BARE_VOLUME_LEAST_PERCENT : unit.endsWith("gy")) {
            throw new BadInputException(
                    "D" + digits + " needs a volume unit: write D" + digits + "% or D" + digits + "cc");
        }
        return new Metric.DoseAtVolume(volume, "cc".equals(unit) ? Unit.CC : Unit.PERCENT);
    }

    private static double number(String digits, @Nullable String unit) {
        boolean centigray = "cgy".equals(unit);
        boolean mayBeThousands = centigray || (digits.contains(",") && !"%".equals(unit) && !"gy".equals(unit));
        if (mayBeThousands && GROUPED.matcher(digits).matches()) {
            throw ambiguous(digits);
        }
        return new BigDecimal(digits.replace(',', '.'))
                .movePointLeft(centigray ? 2 : 0)
                .doubleValue();
    }

    static BadInputException ambiguous(String digits) {
        return new BadInputException("\"" + digits + "\" may be a decimal or a number in thousands; write "
                + digits.replace(",", "").replace(".", "") + " for thousands, or add a zero for a decimal");
    }

    static String quote(String text) {
        String shown = tidy(text).replaceAll("\\p{Cc}", "?");
        return "\"" + (shown.length() > 80 ? shown.substring(0, 80) + "..." : shown) + "\"";
    }
}
