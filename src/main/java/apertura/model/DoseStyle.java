package apertura.model;

import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/**
 * How the user wants dose drawn, in the window and in the report.
 *
 * @param isodoses empty for the usual ones, which follow the prescriptions
 * @param opacity of the wash, from 0 to 1
 */
public record DoseStyle(List<Level> isodoses, Level washFrom, Level washTo, Colours colours, double opacity) {
    public static final DoseStyle USUAL =
            new DoseStyle(List.of(), new Level(20, true), new Level(110, true), Colours.RAINBOW, 0.35);

    private static final int MOST_ISODOSES = 16;
    private static final Pattern ITEM =
            Pattern.compile("(?i)\\G[\\h,;]*([0-9]{1,6}(?:\\.[0-9]+)?)\\h*(c?gy|%)?[\\h,;]*");

    public DoseStyle {
        isodoses = List.copyOf(isodoses);
        if (isodoses.size() > MOST_ISODOSES || isodoses.stream().anyMatch(level -> level.amount == 0)) {
            throw new BadInputException("give up to " + MOST_ISODOSES + " isodose levels, each above 0");
        }
        if (washFrom.isPercent == washTo.isPercent && washFrom.amount >= washTo.amount) {
            throw new BadInputException("the wash must end above where it starts");
        }
        if (!(opacity >= 0 && opacity <= 1)) {
            throw new BadInputException("the wash's opacity runs from 0 to 1");
        }
    }

    /** A dose in Gy, or in percent of the highest prescription. */
    public record Level(double amount, boolean isPercent) {
        public static Level parse(String text) {
            List<Level> levels = levels(text);
            if (levels.size() != 1) {
                throw new BadInputException("write one dose, such as 5 Gy or 95%");
            }
            return levels.get(0);
        }

        public double gy(double referenceGy) {
            return isPercent ? amount / 100 * referenceGy : amount;
        }

        @Override
        public String toString() {
            return Decimals.plain(amount) + (isPercent ? "%" : " Gy");
        }
    }

    /** The wash's colours, from its low end to its high one. */
    public enum Colours {
        RAINBOW(0x3b3bb5, 0x2f6bef, 0x1fa6f0, 0x18d3c4, 0x3fe06a, 0xa4e635, 0xf2dc2a, 0xfb9a1c, 0xef3b1c, 0xff3df0),
        /** Without red, and readable by the colour-blind. */
        COOL(0x4a2a8c, 0x31688e, 0x21a08c, 0x5ec962, 0xfde725),
        HEAT(0x6e0a0a, 0xd42a10, 0xff9a14, 0xffee58, 0xffffff);

        @SuppressWarnings("ImmutableEnumChecker") // Never changed, and never handed out.
        private final int[] stops;

        Colours(int... stops) {
            this.stops = stops;
        }

        /** At this share of the way, as 0xRRGGBB. */
        public int at(double share) {
            double at = Math.max(0, Math.min(1, share)) * (stops.length - 1);
            int stop = Math.min(stops.length - 2, (int) at);
            return Palette.mix(stops[stop], stops[stop + 1], at - stop);
        }
    }

    /** Such as "5, 20 Gy, 95%". A number without a unit takes the next one's. */
    public static List<Level> levels(String text) {
        if (text.matches("(?s).*[0-9],[0-9].*")) {
            throw new BadInputException(
                    "write a decimal point, as in 47.5 Gy, or a space after a comma that separates doses");
        }
        List<Level> levels = new ArrayList<>();
        List<Double> waiting = new ArrayList<>();
        int end = 0;
        for (Matcher item = ITEM.matcher(text); item.find(); end = item.end()) {
            waiting.add(Double.valueOf(item.group(1)));
            String unit = item.group(2);
            if (unit != null) {
                waiting.forEach(amount ->
                        levels.add(new Level(unit.equalsIgnoreCase("cgy") ? amount / 100 : amount, unit.equals("%"))));
                waiting.clear();
            }
        }
        if (!waiting.isEmpty() || !text.substring(end).isBlank()) {
            throw new BadInputException("write doses with their unit, such as 5 Gy, 20 Gy, 95%");
        }
        return levels;
    }

    /** Text that {@link #levels} reads back. */
    public String isodosesAsTyped() {
        return isodoses.stream().map(Level::toString).collect(Collectors.joining(", "));
    }
}
