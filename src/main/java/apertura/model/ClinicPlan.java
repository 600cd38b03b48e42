package apertura.model;

import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * A plan that another system made: its beams, its dose, or both.
 *
 * @param name that of the file it came from, which is how the user picks it
 * @param uid the RT Plan's, or empty
 * @param fractions 0 if unknown, or if the plan has several fraction groups
 * @param notes what a reader of its figures should know
 * @param overrides the densities that its dose rests on and its structure set lacks, as one of our own exports states them
 */
public record ClinicPlan(
        String name,
        String label,
        String uid,
        PatientPosition position,
        int fractions,
        List<Double> prescriptionsGy,
        List<TreatmentBeam> beams,
        @Nullable DoseGrid dose,
        List<Note> notes,
        List<Definition> overrides) {
    public ClinicPlan {
        overrides = List.copyOf(overrides);
        prescriptionsGy = List.copyOf(prescriptionsGy);
        beams = List.copyOf(beams);
        notes = List.copyOf(notes);
    }

    /** One of which neither beams nor dose are known. */
    public static ClinicPlan bare(String name, String uid, List<Note> notes) {
        return new ClinicPlan(name, "", uid, PatientPosition.HFS, 0, List.of(), List.of(), null, notes, List.of());
    }

    /** The same beams under another name, with this dose. */
    public ClinicPlan with(String otherName, @Nullable DoseGrid otherDose, List<Note> otherNotes) {
        return new ClinicPlan(
                otherName, label, uid, position, fractions, prescriptionsGy, beams, otherDose, otherNotes, overrides);
    }

    public ClinicPlan inFractions(int count) {
        return new ClinicPlan(name, label, uid, position, count, prescriptionsGy, beams, dose, notes, overrides);
    }

    /** One of a beam's directions as it is for a patient who lies in this position on a level table. */
    public BeamGeometry restated(TreatmentBeam beam, BeamGeometry direction, PatientPosition actual) {
        return direction.restated(
                beam.setUp().tilt(), Objects.requireNonNullElse(beam.setUp().position(), position), actual);
    }

    /** The notes that must stand beside its figures. */
    public List<String> warnings() {
        return Note.warnings(notes);
    }

    public int angleCount() {
        return (int)
                beams.stream().map(beam -> beam.geometry().angle()).distinct().count();
    }

    /** Segments, or control points where the beam is dynamic. */
    public int shapeCount() {
        return beams.stream().mapToInt(beam -> beam.shapes().length).sum();
    }

    /** The sum over the beams, each for one fraction. */
    public double mu() {
        return beams.stream()
                .mapToDouble(TreatmentBeam::mu)
                .filter(Double::isFinite)
                .sum();
    }

    /** File names, labels and beam names often hold the patient's name. */
    ClinicPlan anonymised(int number) {
        List<TreatmentBeam> unnamed = beams.stream().map(TreatmentBeam::unnamed).toList();
        return new ClinicPlan(
                "Clinic " + number, "", "", position, fractions, prescriptionsGy, unnamed, dose, notes, overrides);
    }
}
