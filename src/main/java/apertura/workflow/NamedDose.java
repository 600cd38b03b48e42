package apertura.workflow;

import apertura.evaluation.Evaluation;
import apertura.evaluation.scenario.Course;
import apertura.evaluation.scenario.Scenarios;
import apertura.model.Case;
import apertura.model.GoalSet;
import apertura.model.Note;
import apertura.model.Progress;
import java.util.List;

/** A dose that can be judged and shown: one of our plans', or one that came as values on a grid. */
public sealed interface NamedDose permits OpenPlan, GridDose {
    Case patientCase();

    /** Of the part of the course that is still to come; 0 if unknown. */
    int fractions();

    /** It is computed once, which may take long. */
    Course course(Progress progress);

    /** What a reader of its figures should know, beyond the notes of the case and of the dose engine. */
    List<Note> notes();

    /** Under 15 set-up errors of this length: by the static dose cloud, or else recomputed by the plan's engine. */
    Scenarios scenarios(double shiftMm, boolean recompute, Progress progress);

    /** Over the whole course. */
    default Evaluation evaluate(GoalSet goals, Progress progress) {
        return Evaluation.of(course(progress).whole(), goals);
    }
}
