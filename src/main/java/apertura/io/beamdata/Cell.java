package apertura.io.beamdata;

import apertura.model.BadInputException;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * A number as people write it in a table: 0.8, 0,8, 30 mm, 98 % or, for a field, 10 x 15 cm.
 *
 * @param second the field's other side; else the first again
 * @param unit in lower case; empty if the cell has none
 */
record Cell(double first, double second, String unit) {
    private static final String NUMBER = "[-+]?(?:\\d{1,20}(?:[.,]\\d{1,30}|\\.)?|[.,]\\d{1,30})(?:[eE][-+]?\\d{1,3})?";
    private static final Pattern PLAIN = Pattern.compile(NUMBER);
    private static final Pattern WRITTEN = Pattern.compile("(?i)'?(?:(?:fs|field(?: size)?)[ =:]{0,3})?(" + NUMBER
            + ")(?: ?([cm]m)? ?[x×*] ?(" + NUMBER + "))? ?[(\\[]?(?:([cm]m|%|[cm]?gy|nc)(?:\\^?2)?)?[)\\]]?");
    private static final Pattern THOUSANDS =
            Pattern.compile("[1-9]\\d{0,2}(?:[ '’]\\d{3}(?:[.,]\\d+)?|,\\d{3}\\.\\d+|\\.\\d{3},\\d+)");

    static Optional<Cell> of(String text) {
        Matcher cell = WRITTEN.matcher(THOUSANDS.matcher(text).matches() ? text.replaceFirst("\\D", "") : text);
        if (!cell.matches()) {
            return Optional.empty();
        }
        double first = plainNumber(cell.group(1));
        String unit = cell.group(4) != null ? cell.group(4) : Objects.requireNonNullElse(cell.group(2), "");
        return Optional.of(new Cell(
                first, cell.group(3) == null ? first : plainNumber(cell.group(3)), unit.toLowerCase(Locale.ROOT)));
    }

    static boolean isNumber(String text) {
        return of(text).isPresent();
    }

    /** Refuses what is no number. */
    static Cell read(String text) {
        return of(text).orElseThrow(() -> notANumber(text));
    }

    /** Without a unit. */
    static double plainNumber(String text) {
        if (!PLAIN.matcher(text).matches()) {
            throw notANumber(text);
        }
        return Double.parseDouble(text.replace(',', '.'));
    }

    private static BadInputException notANumber(String text) {
        return new BadInputException(text.isEmpty() ? "a number is missing" : quote(text) + " is not a number");
    }

    static String quote(String text) {
        return "\"" + text.substring(0, Math.min(40, text.length())).replaceAll("\\p{Cc}", "?") + "\"";
    }

    /** A length's factor to mm. The cell's own unit goes before its column's. */
    double toMm(String columnUnit) {
        return switch (unit.isEmpty() ? columnUnit : unit) {
            case "", "mm" -> 1;
            case "cm" -> 10;
            case "m" -> 1000;
            default -> throw new BadInputException("a length must be in mm or cm");
        };
    }

    double mm(String columnUnit) {
        return value() * toMm(columnUnit);
    }

    double value() {
        if (first != second) {
            throw new BadInputException("a field size stands where one number belongs");
        }
        return first;
    }

    /** An SSD's size tells its unit. 1,000 and 1.000 are a metre whichever way they are read. */
    double ssdMm(String columnUnit) {
        return first < 3
                ? 1000 * first
                : unit.isEmpty() && columnUnit.isEmpty() && first <= 200 ? 10 * first : mm(columnUnit);
    }
}
