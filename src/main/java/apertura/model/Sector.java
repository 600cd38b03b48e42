package apertura.model;

import java.util.Arrays;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** The gantry angles from one clockwise to another, both included. */
public record Sector(double fromDeg, double toDeg) {
    private static final double TOLERANCE_DEG = 1e-3;
    private static final Pattern RANGE =
            Pattern.compile("(\\d+(?:\\.\\d+)?)°?\\s*(?:[-–:]|\\.\\.|to)\\s*(\\d+(?:\\.\\d+)?)°?");

    public Sector {
        if (!(fromDeg >= 0 && fromDeg <= 360 && toDeg >= 0 && toDeg <= 360)) {
            throw new BadInputException("a sector's angles must lie between 0 and 360");
        }
    }

    /** Such as "60-120, 240-300"; none for a blank text. */
    public static List<Sector> parse(String text) {
        return Arrays.stream(text.split("[,;]", -1))
                .map(String::strip)
                .filter(part -> !part.isEmpty())
                .map(part -> {
                    Matcher range = RANGE.matcher(part);
                    if (!range.matches()) {
                        throw new BadInputException(
                                "\"" + part + "\" is not a sector; write two gantry angles, clockwise, such as 60-120");
                    }
                    return new Sector(Double.parseDouble(range.group(1)), Double.parseDouble(range.group(2)));
                })
                .toList();
    }

    public static String format(List<Sector> sectors) {
        return sectors.stream().map(Sector::toString).collect(Collectors.joining(", "));
    }

    /** From −180 up to and including 180: the order in which a gantry passes its angles. */
    public static double signed(double gantryDeg) {
        return gantryDeg - 360 * Math.ceil((gantryDeg - 180 - TOLERANCE_DEG) / 360);
    }

    public boolean contains(double gantryDeg) {
        double beyond = gantryDeg - fromDeg + TOLERANCE_DEG;
        return beyond - 360 * Math.floor(beyond / 360)
                <= toDeg - fromDeg + (toDeg < fromDeg ? 360 : 0) + 2 * TOLERANCE_DEG;
    }

    @Override
    public String toString() {
        return Decimals.plain(fromDeg) + "-" + Decimals.plain(toDeg);
    }
}
