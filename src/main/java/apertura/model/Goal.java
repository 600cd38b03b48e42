package apertura.model;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * A clinical goal. The structure's name is kept as it was typed.
 *
 * @param sense the side of its dose that the goal wants; {@link #comparison} is the sign that is written
 * @param limit in the metric's unit
 * @param priority 1 is the most important; where goals conflict, larger numbers give way first
 * @param acceptable a second, looser limit: a value between the two misses the goal, but is an acceptable variation
 * @param nominal whether it is judged only where the patient lies as planned, as for a target that holds a margin
 * @param wholeGy the prescription of which its dose was stated as a percentage, or 0 for a dose that was stated in Gy
 * @param basis the dose on which it is judged; a {@link GoalSet} fills in the α/β and the earlier doses
 */
public record Goal(
        String structure,
        Metric metric,
        Sense sense,
        double limit,
        int priority,
        @Nullable Double acceptable,
        boolean nominal,
        double wholeGy,
        Basis basis) {
    public static final int DEFAULT_PRIORITY = 2;
    public static final int LOWEST_PRIORITY = 5;

    public Goal {
        if (structure.isBlank()) {
            throw new BadInputException("a goal needs a structure's name");
        }
        if (!(limit >= 0) || !Double.isFinite(limit)) {
            throw new BadInputException("a goal's limit must be 0 or more, not " + Decimals.plain(limit));
        }
        if (metric.unit() == Unit.PERCENT && limit > 100) {
            throw new BadInputException(
                    "a volume cannot exceed 100 %, but the limit is " + Decimals.plain(limit) + " %");
        }
        if (priority < 1 || priority > LOWEST_PRIORITY) {
            throw new BadInputException("a priority runs from 1 (highest) to " + LOWEST_PRIORITY + ", not " + priority);
        }
        if (acceptable != null
                && !(acceptable >= 0
                        && acceptable <= (metric.unit() == Unit.PERCENT ? 100 : Double.MAX_VALUE)
                        && written(metric, sense).sign() * (acceptable - limit) >= 0)) {
            throw new BadInputException(
                    "the acceptable variation, " + metric.unit().after(Decimals.plain(acceptable))
                            + ", must be a limit that is looser than the goal's own, "
                            + metric.unit().after(Decimals.plain(limit)));
        }
    }

    public Goal(String structure, Metric metric, Sense sense, double limit, int priority, @Nullable Double acceptable) {
        this(structure, metric, sense, limit, priority, acceptable, false, 0, Basis.PLAIN);
    }

    public Goal(String structure, Metric metric, Sense sense, double limit, int priority) {
        this(structure, metric, sense, limit, priority, null);
    }

    public Goal(String structure, Metric metric, Sense sense, double limit) {
        this(structure, metric, sense, limit, DEFAULT_PRIORITY);
    }

    /** The dose that the goal speaks of: the 68 in both "V68 >= 95%" and "D95% >= 68 Gy". */
    public double doseGy() {
        return metric.doseGy(limit);
    }

    /** The sense as a goal writes it, from the side of its dose that it wants; or the reverse. */
    public static Sense written(Metric metric, Sense sense) {
        return metric.fallsWithDose() ? sense.opposite() : sense;
    }

    /** The side of its limit on which the value must lie. */
    public Sense comparison() {
        return written(metric, sense);
    }

    /** The same structure, sense and priority. A second limit stays if it is still the looser one. */
    public Goal with(Metric newMetric, double newLimit) {
        boolean keep = acceptable != null && comparison().sign() * (acceptable - newLimit) > 0;
        return new Goal(
                structure, newMetric, sense, newLimit, priority, keep ? acceptable : null, nominal, wholeGy, basis);
    }

    public Goal on(String otherStructure, int otherPriority) {
        return new Goal(otherStructure, metric, sense, limit, otherPriority, acceptable, nominal, wholeGy, basis);
    }

    public Goal withNominal(boolean onlyNominal) {
        return new Goal(structure, metric, sense, limit, priority, acceptable, onlyNominal, wholeGy, basis);
    }

    public Goal on(Basis other) {
        return new Goal(structure, metric, sense, limit, priority, acceptable, nominal, wholeGy, other);
    }

    /** Whether it speaks of one course's physical dose, so that it can stand for a prescription. */
    public boolean isPhysical() {
        return basis.isPlain() && !(metric instanceof Metric.Probability);
    }

    /** Whether its value is a weighted sum of the dose. */
    public boolean isLinearMean() {
        return metric == Metric.Statistic.MEAN && basis.isPlain();
    }

    public boolean isInPercent() {
        return wholeGy > 0;
    }

    /** Its doses as the same percentages of this prescription. With 100, they are the percentages themselves. */
    public Goal ofPrescription(double otherGy) {
        Goal moved = metric.atDose(this, rescaled(doseGy(), otherGy));
        Double second = acceptable != null && metric.unit() == Unit.GY
                ? Double.valueOf(rescaled(acceptable, otherGy))
                : acceptable;
        return new Goal(structure, moved.metric, sense, moved.limit, priority, second, nominal, otherGy, basis);
    }

    /** In decimal, so that 110 % of 68 Gy is the very number that "74.8" reads as. */
    private double rescaled(double gy, double otherGy) {
        return BigDecimal.valueOf(gy)
                .multiply(BigDecimal.valueOf(otherGy))
                .divide(BigDecimal.valueOf(wholeGy), MathContext.DECIMAL64)
                .doubleValue();
    }

    /** Marks its dose as a percentage of this prescription, without changing it. */
    public Goal asPercentOf(double prescriptionGy) {
        return new Goal(structure, metric, sense, limit, priority, acceptable, nominal, prescriptionGy, basis);
    }

    /** The second limit as a goal of its own, which is the last to give way. */
    public Optional<Goal> secondTier() {
        return Optional.ofNullable(acceptable)
                .map(second -> new Goal(
                        structure, metric, sense, second, Math.max(1, priority - 1), null, nominal, wholeGy, basis));
    }

    /** In Gy, without the structure and the priority: "V68 >= 95%". */
    public String condition() {
        return condition(metric.toString(), comparison().symbol(), metric.unit()::after);
    }

    private String condition(String figure, String sign, UnaryOperator<String> withUnit) {
        return figure + " " + sign + " " + withUnit.apply(Decimals.plain(limit))
                + (basis.weighting().isPhysical() || metric instanceof Metric.Probability
                        ? ""
                        : " " + basis.weighting().kind())
                + (acceptable == null ? "" : " (acceptable " + withUnit.apply(Decimals.plain(acceptable)) + ")");
    }

    /** With a dose that was stated in percent in percent again: "V95%", "Dmax <= 107%". */
    private String conditionAsStated(String sign, BiFunction<Unit, String, String> withUnit) {
        boolean doseInMetric = metric.unit() != Unit.GY;
        Goal stated = isInPercent() ? ofPrescription(100) : this;
        String figure =
                isInPercent() && doseInMetric ? stated.metric.toString().replace("Gy", "") + "%" : metric.toString();
        return stated.condition(
                figure,
                sign,
                number -> withUnit.apply(isInPercent() && !doseInMetric ? Unit.PERCENT : metric.unit(), number));
    }

    /** As a goal file has it, with the word that exempts it from set-up errors. */
    public String conditionAsTyped() {
        return conditionAsStated(comparison().symbol(), Unit::after) + (nominal ? " nominal" : "");
    }

    /** As the window and the report set it: "V68 ≥ 95 %", or "Dmax ≤ 107 % (64.2 Gy)". */
    public String conditionInPrint() {
        return conditionAsStated(
                        comparison() == Sense.AT_MOST ? "≤" : "≥", (unit, number) -> number + " " + unit.symbol())
                + (isInPercent() ? " (" + Decimals.plain(doseGy()) + " Gy)" : "");
    }

    /** Without the priority: "PTV68: V68 >= 95%". */
    @Override
    public String toString() {
        return structure + ": " + condition();
    }
}
