package apertura.model;

/**
 * A clinical goal. The structure's name is kept as it was typed.
 *
 * @param limit in the metric's unit
 * @param priority 1 is the most important; where goals conflict, larger numbers give way first
 */
public record Goal(String structure, Metric metric, Sense sense, double limit, int priority) {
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
    }

    public Goal(String structure, Metric metric, Sense sense, double limit) {
        this(structure, metric, sense, limit, DEFAULT_PRIORITY);
    }

    /** The dose that the goal speaks of: the 68 in both "V68 >= 95%" and "D95% >= 68 Gy". */
    public double doseGy() {
        return metric.doseGy(limit);
    }

    /** The same structure, sense and priority. */
    public Goal with(Metric newMetric, double newLimit) {
        return new Goal(structure, newMetric, sense, newLimit, priority);
    }

    /** Without the structure and the priority: "V68 >= 95%". */
    public String condition() {
        return metric + " " + sense.symbol() + " " + metric.unit().after(Decimals.plain(limit));
    }

    /** Without the priority: "PTV68: V68 >= 95%". */
    @Override
    public String toString() {
        return structure + ": " + condition();
    }
}
