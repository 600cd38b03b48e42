package apertura.planning.goals;

import apertura.model.Goal;
import apertura.model.Sense;

/** The order in which goals of one priority hold when they conflict, as a clinic has it. */
public enum Precedence {
    /** An organ's maximum or near-maximum, and the limit on hot spots. */
    MAXIMUM(8),
    COVERAGE(3),
    /** Mean doses, and the volumes of an organ that get a dose. */
    OTHER(1);

    /** A limit on no more than this many percent or cc is one on the near-maximum. */
    private static final double NEAR_MAXIMUM = 2;

    private final double weight;

    Precedence(double weight) {
        this.weight = weight;
    }

    public static Precedence of(Goal goal) {
        if (goal.sense() == Sense.AT_LEAST) {
            return COVERAGE;
        }
        boolean hottest = !goal.metric().fallsWithDose()
                && goal.metric()
                        .markerVolume(goal.limit())
                        .filter(volume -> !volume.coldest() && volume.amount() <= NEAR_MAXIMUM)
                        .isPresent();
        return hottest ? MAXIMUM : OTHER;
    }

    /** How many of the other goals it outweighs. That is less than a step of priority does. */
    public double weight() {
        return weight;
    }
}
