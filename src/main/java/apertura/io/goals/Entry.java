package apertura.io.goals;

import apertura.model.Goal;
import apertura.model.Prescription;
import apertura.model.Tissue;

/** A goal or prescription as it was read, before doses given as a percentage are known in Gy. */
sealed interface Entry {
    /** What was assumed in reading another entry. */
    record Doubt(String note) implements Entry {}

    record Trait(Tissue tissue) implements Entry {}

    record Stated(String place, Prescription prescription) implements Entry {}

    /** {@code bare} marks a V whose dose was written without a unit. */
    record Absolute(String place, Goal goal, boolean bare) implements Entry {}

    /** The goal's dose is a percentage of the prescription. */
    record Relative(String place, Goal goal) implements Entry {}
}
