package apertura.workflow;

import apertura.dose.Dose;
import apertura.evaluation.scenario.Course;
import apertura.evaluation.scenario.Scenarios;
import apertura.io.exportdata.SumData;
import apertura.model.BadInputException;
import apertura.model.Case;
import apertura.model.ClinicPlan;
import apertura.model.GivenDose;
import apertura.model.Note;
import apertura.model.Progress;
import apertura.model.Weighting;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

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

    /** Courses added up as they stand. A goal in EQD2 or BED converts each with its own fractions. */
    public static NamedDose sum(Case patientCase, List<GivenDose> courses) {
        SumData sum = SumData.of(patientCase, courses, Weighting.PHYSICAL);
        Weighting kind = sum.dose().weighting();
        return new GridDose(
                sum.dose(),
                sum.dose().fractions(),
                Stream.concat(sum.notes().stream(), Stream.of(kind.warning()).filter(note -> !kind.isPhysical()))
                        .toList());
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
