package apertura.io.goals;

import apertura.model.Case;
import java.util.Arrays;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * What a table's heading says of its column.
 *
 * @param unit from a heading such as "Limit (Gy)", or empty
 */
record Heading(Role role, String unit) {
    private static final Pattern UNIT = Pattern.compile("[(\\[] ?(c?gy|%|cc|cm[3³]) ?[)\\]]");

    /** A column's part in a goal, with the headings that name it. */
    enum Role {
        STRUCTURE("structure structures structurename structureid roi roiname organ voi contour"),
        GOAL("goal goals clinicalgoal constraint constraints objective criterion criteria condition"),
        METRIC("metric type parameter dvhmetric dvhparameter goaltype measure quantity statistic"),
        DOSE("dose"),
        VOLUME("volume"),
        OPERATOR("operator op comparison comparator relation sense sign direction inequality"),
        LIMIT("limit value threshold bound"),
        UNIT("unit units"),
        PRIORITY("priority"),
        COMMENT("comment comments note notes remark remarks description"),
        OTHER("");

        private final String headings;

        Role(String headings) {
            this.headings = " " + headings + " ";
        }
    }

    static Heading of(String text) {
        Matcher unit = UNIT.matcher(text.toLowerCase(Locale.ROOT));
        String found = unit.find() ? unit.group(1) : "";
        String key = " " + Case.nameKey(unit.replaceAll("")) + " ";
        return new Heading(
                Arrays.stream(Role.values())
                        .filter(role -> role.headings.contains(key))
                        .findFirst()
                        .orElse(Role.OTHER),
                found);
    }

    /** The cell, with the heading's unit if it ends in a bare number. */
    String complete(String cell) {
        return !cell.isEmpty() && Character.isDigit(cell.charAt(cell.length() - 1)) && !cell.endsWith("m3")
                ? cell + unit
                : cell;
    }
}
