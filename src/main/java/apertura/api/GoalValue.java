package apertura.api;

import apertura.model.Decimals;
import apertura.model.GoalResult;

/** One goal, as a dose fulfils it. */
public final class GoalValue {
    private final GoalResult result;

    GoalValue(GoalResult result) {
        this.result = result;
    }

    /** As a line of a goal file. */
    public String goal() {
        return result.goal().toString();
    }

    /** What was achieved, in the goal's {@link #unit}. */
    public double value() {
        return result.value();
    }

    /** Such as Gy, % or cc. */
    public String unit() {
        return result.goal().metric().unit().symbol();
    }

    /** Whether the value is within the goal's limit. */
    public boolean met() {
        return result.met();
    }

    /** The share of the structure on which it was judged; below 1 where some of the dose is unknown. */
    public double coveredShare() {
        return result.coveredShare();
    }

    @Override
    public String toString() {
        return goal()
                + (met() ? " is met at " : " is MISSED at ")
                + (Decimals.fixed(value(), 2) + " " + unit()).strip();
    }
}
