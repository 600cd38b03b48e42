package apertura.workflow;

import apertura.model.Weighting;
import apertura.dose.Dose;
import apertura.evaluation.scenario.Course;
import apertura.evaluation.scenario.Scenarios;
import apertura.model.BadInputException;
import apertura.model.Case;
import apertura.model.ClinicPlan;
import apertura.model.Note;
import apertura.model.Progress;
import java.util.List;
import java.util.Optional;

/** A dose as values on a grid of its own: an RT Dose, or the result of a second check. */
public record GridDose(Dose dose, int fractions, List<Note> notes) implements NamedDose {
 public GridDose {
 dose.stating(fractions, Weighting.noted(notes));
 }

    /** Empty for a plan that came without its dose. */
    public static Optional<NamedDose> of(Case patientCase, ClinicPlan plan) {
        return Optional.ofNullable(plan.dose())
                .map(grid -> new GridDose(Dose.stored(patientCase, grid), plan.fractions(), plan.notes()));
    }

    @Override
    public Case patientCase() {
        return dose.patientCase();
    }

    @Override
    public Course course(Progress progress) {
        return new Course(dose, null);
    }

    @Override
    public Scenarios scenarios(double shiftMm, boolean recompute, Progress progress) {
        if (recompute) {
            throw new BadInputException("only a plan of the dose engine can be recomputed, not an RT Dose");
        }
        return course(progress).scenarios(shiftMm);
    }
}
