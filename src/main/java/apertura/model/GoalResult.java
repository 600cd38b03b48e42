package apertura.model;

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
        return goal.sense().sign() * (goal.limit() - value);
    }

    public boolean met() {
        return margin() >= 0;
    }
}
