package apertura.model;

import java.util.Locale;

/**
 * How a dose does on one goal.
 *
 * @param value in the goal's unit
 * @param shortfallGy how far the dose at the goal's volume is from the goal's dose, 0 when met: one scale for all kinds
 * @param coveredShare the share of the structure, from 0 to 1, whose dose is known and was judged
 */
public record GoalResult(Goal goal, double value, double shortfallGy, double coveredShare) {
    /** The room left, in the goal's unit; negative when missed. */
    public double margin() {
        return goal.comparison().sign() * (goal.limit() - value);
    }

    public boolean met() {
        return margin() >= 0;
    }

    /** A goal that is missed within its second limit is still not {@link #met}. */
    public State state() {
        Double second = goal.acceptable();
        return met()
                ? State.MET
                : second != null && goal.comparison().sign() * (second - value) >= 0 ? State.ACCEPTABLE : State.MISSED;
    }

    /** How a goal came out. */
    public enum State {
        MET,
        ACCEPTABLE,
        MISSED;

        /** The name in files. */
        public String id() {
            return name().toLowerCase(Locale.ROOT);
        }

        /** As tables print it, so that a miss stands out. */
        public String label() {
            return this == MISSED ? name() : id();
        }
    }
}
