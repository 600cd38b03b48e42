package apertura.model;

import java.util.List;

/**
 * Fractions that have been given.
 *
 * @param plan by which they were given; each was one of its fractions
 * @param shiftsMm for each, how far the patient lay from the planned position, in patient coordinates
 */
public record Delivered(Plan plan, List<Vec3> shiftsMm) {
    /** Beyond this a shift is no set-up error, and more likely a length in the wrong unit. */
    public static final double LONGEST_SHIFT_MM = 50;

    public Delivered {
        shiftsMm = List.copyOf(shiftsMm);
        if (shiftsMm.isEmpty() || shiftsMm.size() > plan.fractions()) {
            throw new BadInputException("a plan of " + plan.fractions() + " fractions cannot have been delivered "
                    + shiftsMm.size() + " times");
        }
        shiftsMm.forEach(Delivered::checkShift);
    }

    public static Vec3 checkShift(Vec3 mm) {
        if (!(mm.length() <= LONGEST_SHIFT_MM * (1 + 1e-9))) {
            throw new BadInputException("a set-up error can be " + Decimals.plain(LONGEST_SHIFT_MM)
                    + " mm at most, not " + Decimals.fixed(mm.length(), 1) + " mm");
        }
        return mm;
    }
}
