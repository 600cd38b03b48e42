package apertura.model;

import java.util.List;
import java.util.stream.Stream;

/**
 * What a case's source says beyond geometry and dose.
 *
 * @param fractions the source's number of fractions, or 0 if it has none
 * @param notes what was read and what was assumed; never the patient's identity
 * @param suggestedGoals the source's own objectives, where they translate
 * @param inMonitorUnits a weight on the case's matrices is a monitor unit, as it is where a dose engine computed them
 */
public record Provenance(
        String format,
        Patient patient,
        int fractions,
        List<Note> notes,
        GoalSet suggestedGoals,
        FormerReading former,
        boolean inMonitorUnits) {
    public Provenance {
        notes = List.copyOf(notes);
        if (fractions < 0) {
            throw new BadInputException("the number of fractions is negative");
        }
    }

    public Provenance(
            String format,
            Patient patient,
            int fractions,
            List<Note> notes,
            GoalSet suggestedGoals,
            FormerReading former) {
        this(format, patient, fractions, notes, suggestedGoals, former, false);
    }

    public Provenance(String format, Patient patient, int fractions, List<Note> notes, GoalSet suggestedGoals) {
        this(format, patient, fractions, notes, suggestedGoals, FormerReading.NONE);
    }

    /** For the same anatomy with a dose engine's matrices, on which no plan for the source's own beams holds. */
    public Provenance withComputedBeams(List<Note> others) {
        return new Provenance(format, patient, fractions, others, suggestedGoals, FormerReading.NONE, true);
    }

    /** With one more note, unless it has that one. */
    public Provenance noting(Note note) {
        return new Provenance(
                format,
                patient,
                fractions,
                Stream.concat(notes.stream(), Stream.of(note)).distinct().toList(),
                suggestedGoals,
                former,
                inMonitorUnits);
    }

    Provenance anonymised() {
        return new Provenance(format, patient.anonymised(), fractions, notes, suggestedGoals, former, inMonitorUnits);
    }

    public static Provenance of(String format) {
        return new Provenance(format, Patient.UNKNOWN, 0, List.of(), GoalSet.EMPTY);
    }
}
