package apertura.model;

import java.util.List;

/**
 * What a case's source says beyond geometry and dose.
 *
 * @param fractions the source's number of fractions, or 0 if it has none
 * @param notes what was read and what was assumed, a sentence each; never the patient's identity
 * @param suggestedGoals the source's own objectives, where they translate
 */
public record Provenance(
        String format,
        Patient patient,
        int fractions,
        List<String> notes,
        GoalSet suggestedGoals,
        FormerReading former) {
    /** Starts a note that casts doubt on the geometry or the dose. */
    public static final String WARNING = "Warning: ";

    /** Starts the note of a case whose matrices the dose engine computed. Case files hold it, so it must not change. */
    public static final String MONITOR_UNITS = "Beamlet doses are in Gy for one monitor unit.";

    public Provenance {
        notes = List.copyOf(notes);
        if (fractions < 0) {
            throw new BadInputException("the number of fractions is negative");
        }
    }

    public Provenance(String format, Patient patient, int fractions, List<String> notes, GoalSet suggestedGoals) {
        this(format, patient, fractions, notes, suggestedGoals, FormerReading.NONE);
    }

    /** Whether a weight on the case's matrices is a monitor unit. */
    public boolean inMonitorUnits() {
        return notes.stream().anyMatch(note -> note.startsWith(MONITOR_UNITS));
    }

    public Provenance withNotes(List<String> others) {
        return new Provenance(format, patient, fractions, others, suggestedGoals, former);
    }

    Provenance anonymised() {
        return new Provenance(format, patient.anonymised(), fractions, notes, suggestedGoals, former);
    }

    public static Provenance of(String format) {
        return new Provenance(format, Patient.UNKNOWN, 0, List.of(), GoalSet.EMPTY);
    }
}
