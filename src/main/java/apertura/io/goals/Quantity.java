package apertura.io.goals;

import apertura.model.BadInputException;
import java.math.BigDecimal;
import java.util.Optional;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * A number as it was typed.
 *
 * @param unit "%", "gy", "cgy", "cc", or empty
 */
record Quantity(String digits, String unit) {
    static final String NUMBER = "-?(?:\\d{1,15}(?:[.,]\\d{0,40})?|[.,]\\d{1,40})(?:e[-+]?\\d{1,2})?";
    static final String UNIT = "(?:%|cgy|gy|cc)";
    /** Without groups. */
    static final String PATTERN = NUMBER + "(?: ?" + UNIT + ")?";

    private static final Pattern PARTS = Pattern.compile("(" + NUMBER + ") ?(" + UNIT + "?)");
    private static final Pattern GROUPED = Pattern.compile("[1-9]\\d{0,2}[.,]\\d{3}");

    private static final Pattern DOTTED = Pattern.compile("(?<![\\d.,])[1-9]\\d{0,2}\\.\\d{3}(?!\\d| ?(%|gy))");

    /** From text in {@link Spelling#normal} form. */
    static Quantity of(String text) {
        Matcher m = PARTS.matcher(text);
        if (!m.matches()) {
            throw new BadInputException(Spelling.quote(text) + " is not a number");
        }
        return new Quantity(m.group(1), m.group(2));
    }

    /** With this unit, unless it has its own. */
    Quantity orIn(String other) {
        return unit.isEmpty() ? new Quantity(digits, other) : this;
    }

    boolean isDose() {
        return unit.endsWith("gy");
    }

    /** In Gy where it is a dose. */
    double value() {
        boolean centigray = unit.equals("cgy");
        boolean mayBeThousands = centigray || (digits.contains(",") && !unit.equals("%") && !unit.equals("gy"));
        if (mayBeThousands && GROUPED.matcher(digits).matches()) {
            throw ambiguous(digits);
        }
        return new BigDecimal(digits.replace(',', '.'))
                .movePointLeft(centigray ? 2 : 0)
                .doubleValue();
    }

    /** The first number like 1.500 in a condition that speaks of cc. */
    static Optional<String> dottedVolume(String condition) {
        String text = Spelling.normal(condition);
        return text.contains("cc")
                ? DOTTED.matcher(text).results().map(MatchResult::group).findFirst()
                : Optional.empty();
    }

    static BadInputException ambiguous(String digits) {
        return new BadInputException("\"" + digits + "\" may be a decimal or a number in thousands; write "
                + digits.replace(",", "").replace(".", "") + " for thousands, or add a zero for a decimal");
    }
}
