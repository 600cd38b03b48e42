package apertura.io.goals;

import apertura.io.files.Faults;
import apertura.io.files.Json;
import apertura.model.BadInputException;
import apertura.model.Biology;
import apertura.model.Goal;
import apertura.model.GoalSet;
import apertura.model.Metric;
import apertura.model.Prescription;
import apertura.model.Sense;
import apertura.model.Unit;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A PortPy clinical criteria file. Hard limits get priority 1 and soft goals priority 3. */
final class Criteria {
    /** The structure to which PortPy applies the prescription. */
    private static final String TARGET = "PTV";

    private static final Pattern CONSTRAINT = Pattern.compile("(limit|goal)_(dose_gy|dose_perc|volume_perc|volume_cc)");
    private static final Pattern FACTOR = Pattern.compile("\\d+\\.?\\d*|\\.\\d+");

    private final double prescriptionGy;

    private Criteria(double prescriptionGy) {
        this.prescriptionGy = prescriptionGy;
    }

    static GoalSet parse(Json root) {
        if (!root.get("criteria").exists()) {
            throw new BadInputException("this JSON has no \"criteria\", so it is not a PortPy criteria file");
        }
        double totalGy = BigDecimal.valueOf(root.get("pres_per_fraction_gy").number())
                .multiply(BigDecimal.valueOf(root.get("num_of_fractions").integer()))
                .doubleValue();
        List<Goal> goals = new ArrayList<>();
        for (Json criterion : root.get("criteria").list()) {
            goals.addAll(Faults.in(criterion, () -> new Criteria(totalGy).goals(criterion)));
        }
        return new GoalSet(
                goals,
                List.of(new Prescription(TARGET, totalGy)),
                root.get("num_of_fractions").integer(),
                List.of(),
                Biology.NONE);
    }

    private List<Goal> goals(Json criterion) {
        Json constraints = criterion.get("constraints");
        String bound = constraints
                .get("bound_type")
                .text(constraints.get("constraint_type").text("upper"));
        Sense sense = switch (bound.toLowerCase(Locale.ROOT)) {
            case "upper" -> Sense.AT_MOST;
            case "lower" -> Sense.AT_LEAST;
            default -> throw new BadInputException("the bound must be upper or lower, not " + Spelling.quote(bound));
        };
        List<Goal> goals = new ArrayList<>();
        for (String key : constraints.fieldNames()) {
            Matcher m = CONSTRAINT.matcher(key);
            if (m.matches()) {
                goals.add(goal(
                        criterion,
                        sense,
                        m.group(2),
                        constraints.get(key),
                        m.group(1).equals("limit") ? 1 : 3));
            } else if (key.startsWith("limit") || key.startsWith("goal")) {
                throw new BadInputException("the constraint " + Spelling.quote(key) + " is unknown");
            }
        }
        if (goals.isEmpty()) {
            throw new BadInputException("it has neither a limit nor a goal; add one or remove the criterion");
        }
        return goals;
    }

    private Goal goal(Json criterion, Sense sense, String quantity, Json value, int priority) {
        Json parameters = criterion.get("parameters");
        String type = criterion.get("type").text();
        boolean coldest = parameters.get("coldest").flag();
        Metric metric = switch (type) {
            case "max_dose" -> Metric.Statistic.MAX;
            case "min_dose" -> Metric.Statistic.MIN;
            case "mean_dose" -> Metric.Statistic.MEAN;
            case "dose_volume_V" ->
                new Metric.VolumeAtDose(
                        parameters.get("dose_perc").exists()
                                ? Prescriptions.percentOf(
                                        parameters.get("dose_perc").number(), prescriptionGy)
                                : value(parameters.get("dose_gy")),
                        quantity.endsWith("cc") ? Unit.CC : Unit.PERCENT);
            case "dose_volume_D" ->
                parameters.get("volume_cc").exists()
                        ? new Metric.DoseAtVolume(parameters.get("volume_cc").number(), Unit.CC)
                        : new Metric.DoseAtVolume(parameters.get("volume_perc").number(), Unit.PERCENT);
            default ->
                throw new BadInputException("the type " + Spelling.quote(type) + " has no matching goal; remove it");
        };
        if (quantity.startsWith("dose") != (metric.unit() == Unit.GY)) {
            throw new BadInputException("a " + type + " criterion cannot be limited by " + quantity);
        }
        if (coldest) {
            if (!(metric instanceof Metric.DoseAtVolume d) || d.volumeUnit() != Unit.PERCENT) {
                throw new BadInputException(
                        "\"coldest\" is understood only for dose_volume_D with volume_perc; restate it");
            }
            metric = new Metric.DoseAtVolume(
                    BigDecimal.valueOf(100)
                            .subtract(BigDecimal.valueOf(d.volume()))
                            .doubleValue(),
                    Unit.PERCENT);
        }
        double limit =
                quantity.equals("dose_perc") ? Prescriptions.percentOf(value(value), prescriptionGy) : value(value);
        boolean inPercent = metric.unit() == Unit.GY
                ? quantity.equals("dose_perc")
                : parameters.get("dose_perc").exists();
        return new Goal(parameters.get("structure_name").text(), metric, sense, limit, priority)
                .asPercentOf(inPercent ? prescriptionGy : 0);
    }

    /** A number, or a product such as "1.1*prescription_gy". Nothing else is evaluated. */
    private double value(Json value) {
        if (!value.isText()) {
            return value.number();
        }
        BigDecimal product = BigDecimal.ONE;
        for (String part : value.text().split("\\*", 4)) {
            String factor = part.strip();
            if (factor.equals("prescription_gy")) {
                product = product.multiply(BigDecimal.valueOf(prescriptionGy));
            } else if (FACTOR.matcher(factor).matches()) {
                product = product.multiply(BigDecimal.valueOf(Double.parseDouble(factor)));
            } else {
                throw new BadInputException("cannot read " + Spelling.quote(value.text())
                        + "; write a number, or a number times prescription_gy");
            }
        }
        return product.doubleValue();
    }
}
