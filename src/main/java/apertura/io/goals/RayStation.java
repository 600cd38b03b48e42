package apertura.io.goals;

import apertura.io.files.Faults;
import apertura.io.goals.Heading.Role;
import apertura.model.BadInputException;
import apertura.model.Case;
import apertura.model.Decimals;
import java.util.Arrays;
import java.util.List;

/**
 * Rows as RayStation's scripting names them: Type, GoalCriteria, AcceptanceLevel and ParameterValue. Doses are in cGy.
 *
 * @param percent relative volumes are percentages, and not the shares from 0 to 1 that RayStation itself gives
 */
record RayStation(boolean percent) {
    private static final double LEAST_LIKELY_CGY = 100;

    /** What the parameter and the acceptance level of a type are. */
    private enum Type {
        VOLUMEATDOSE("V", "cgy", "%", ""),
        ABSOLUTEVOLUMEATDOSE("V", "cgy", "cc", ""),
        DOSEATVOLUME("D", "%", "cgy", ""),
        DOSEATABSOLUTEVOLUME("D", "cc", "cgy", ""),
        AVERAGEDOSE("Dmean", "", "cgy", ""),
        MAXDOSE("Dmax", "", "cgy", "<="),
        MINDOSE("Dmin", "", "cgy", ">="),
        MAXDVH("D", "%", "cgy", "<="),
        MINDVH("D", "%", "cgy", ">="),
        MAXEUD("gEUD", "a", "cgy", "<="),
        MINEUD("gEUD", "a", "cgy", ">=");

        private final String metric;
        private final String parameter;
        private final String level;
        private final String usualSign;

        Type(String metric, String parameter, String level, String usualSign) {
            this.metric = metric;
            this.parameter = parameter;
            this.level = level;
            this.usualSign = usualSign;
        }

        static Type of(SheetRow row) {
            return Arrays.stream(values())
                    .filter(type -> type.name().equalsIgnoreCase(Case.nameKey(row.cell(Role.METRIC))))
                    .findFirst()
                    .orElseThrow(() -> new BadInputException("the Type " + Spelling.quote(row.cell(Role.METRIC))
                            + " has no matching goal; remove the row"));
        }
    }

    /** Refuses rows whose relative volumes could be read both ways. */
    static RayStation of(List<SheetRow> rows) {
        boolean percent = false;
        String share = "";
        for (SheetRow row : rows) {
            double volume = Faults.in(row.place(), () -> bareRelativeVolume(row));
            percent |= volume > 1;
            share = volume > 0 && volume < 1 ? row.place() : share;
        }
        if (percent && !share.isEmpty()) {
            throw new BadInputException(share
                    + ": a volume below 1 may be a share or, like the others here, a percentage; write it with %");
        }
        return new RayStation(percent);
    }

    private static double bareRelativeVolume(SheetRow row) {
        Type type = Type.of(row);
        if (!type.parameter.equals("%") && !type.level.equals("%")) {
            return 0;
        }
        Quantity volume = quantity(row, type.level.equals("%") ? Role.LEVEL : Role.PARAMETER);
        return volume.unit().isEmpty() ? volume.orIn("%").value() : 0;
    }

    private static Quantity quantity(SheetRow row, Role role) {
        if (row.cell(role).isEmpty()) {
            throw new BadInputException(
                    "the " + (role == Role.LEVEL ? "AcceptanceLevel" : "ParameterValue") + " is missing");
        }
        return Quantity.of(Spelling.normal(row.cell(role)));
    }

    String condition(SheetRow row) {
        Type type = Type.of(row);
        String sign = row.cell(Role.OPERATOR) + row.cell(Role.GOAL);
        return type.metric + (type.parameter.isEmpty() ? "" : written(row, Role.PARAMETER, type.parameter)) + " "
                + (sign.isEmpty() ? type.usualSign : sign) + " " + written(row, Role.LEVEL, type.level)
                + (row.cell(Role.VARIATION).isEmpty() ? "" : " acceptable " + written(row, Role.VARIATION, type.level));
    }

    private String written(SheetRow row, Role role, String unit) {
        Quantity given = quantity(row, role);
        if (!given.unit().isEmpty() || unit.equals("a")) {
            return given.digits() + given.unit();
        }
        double value = given.orIn("%").value();
        if (unit.equals("cgy") && value > 0 && value < LEAST_LIKELY_CGY) {
            throw new BadInputException(
                    "RayStation's doses are in cGy, but " + given.digits() + " looks like Gy; write its unit");
        }
        return (unit.equals("%") && !percent ? Decimals.plain(100 * value) : given.digits()) + unit;
    }
}
