package apertura.io.goals;

import apertura.model.Case;
import java.util.Arrays;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * What a table's heading says of its column.
 *
 * @param unit from a heading such as "Limit (Gy)", or empty
 */
record Heading(Role role, String unit) {
    private static final Pattern UNIT =
            Pattern.compile("[(\\[] ?(" + Quantity.UNIT + ") ?[)\\]]|(?:^| in | |_|/)(" + Quantity.UNIT + ")$");

    /** A column's part in a goal, with the headings that name it. */
    enum Role {
        STRUCTURE(
                "structure structures structurename structureid structureids roi roiname roipoi organ organs oar voi contour structuretemplate structureplan planstructure nameofstructure tg263name"),
        GOAL(
                "goal goals clinicalgoal constraint constraints objective criterion criteria condition evaluator perprotocol optimal ideal preferred doseconstraint"),
        METRIC(
                "metric type parameter dvhmetric dvhparameter dvhobjective dosimetricparameter goaltype functiontype measure quantity statistic"),
        DOSE("dose"),
        VOLUME("volume"),
        OPERATOR("operator op comparison comparator relation sense sign direction inequality goalcriteria"),
        LIMIT("limit value threshold bound"),
        LOWER("min minimum lower lowerlimit lowerbound"),
        UPPER("max maximum upper upperlimit upperbound"),
        VARIATION(
                "variation variationacceptable acceptablevariation acceptable minorvariation minordeviation mandatory secondaryacceptancelevel"),
        LEVEL("acceptancelevel primaryacceptancelevel"),
        PARAMETER("parametervalue a eudparametera"),
        UNIT("unit units"),
        PRIORITY("priority"),
        COMMENT("comment comments note notes remark remarks description deviationunacceptable unacceptable aliases"),
        OTHER("");

        private final String headings;

        Role(String headings) {
            this.headings = " " + headings + " ";
        }
    }

    static Heading of(String text) {
        Matcher unit = UNIT.matcher(Spelling.normal(text));
        String found = unit.find() ? Objects.toString(unit.group(1), unit.group(2)) : "";
        String key = Case.nameKey(unit.replaceAll(""));
        return new Heading(
                Arrays.stream(Role.values())
                        .filter(role -> !key.isEmpty() && role.headings.contains(" " + key + " "))
                        .findFirst()
                        .orElse(Role.OTHER),
                found);
    }

    /** With what a second row of headings adds. */
    Heading over(Heading below) {
        return new Heading(below.role == Role.OTHER ? role : below.role, below.unit.isEmpty() ? unit : below.unit);
    }

    /** The cell, with the heading's unit if it ends in a bare number. */
    String complete(String cell) {
        return !cell.isEmpty() && Character.isDigit(cell.charAt(cell.length() - 1)) && !cell.endsWith("m3")
                ? cell + unit
                : cell;
    }
}
