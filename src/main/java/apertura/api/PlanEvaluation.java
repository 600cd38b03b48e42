package apertura.api;

import apertura.evaluation.Evaluation;
import apertura.evaluation.audit.CaseNotes;
import apertura.model.GoalSet;
import apertura.model.Note;
import apertura.model.Progress;
import apertura.workflow.NamedDose;
import apertura.workflow.OpenPlan;
import java.util.List;

/** A dose judged by goals. */
public final class PlanEvaluation {
    private final Evaluation evaluation;
    private final CaseNotes notes;

    PlanEvaluation(NamedDose dose, GoalSet goals, List<Note> runNotes) {
        evaluation = dose.evaluate(goals, Progress.NONE);
        notes = (dose instanceof OpenPlan plan
                        ? CaseNotes.of(plan.plan(), evaluation)
                        : CaseNotes.of(dose.patientCase(), List.of()))
                .with(runNotes)
                .with(dose.notes())
                .with(evaluation.warnings().stream().map(Note::warning).toList());
    }

    /** In the goals' order. */
    public List<GoalValue> goals() {
        return evaluation.results().stream().map(GoalValue::new).toList();
    }

    /** The coverage and the maximum that Apertura asks for where the goals state none. */
    public List<GoalValue> impliedGoals() {
        return evaluation.implied().stream().map(GoalValue::new).toList();
    }

    /** How many of the {@link #goals} are met. */
    public int metCount() {
        return evaluation.metCount();
    }

    /** The greatest dose anywhere. */
    public double maxGy() {
        return evaluation.maxGy();
    }

    /** What casts doubt on these figures. Show them wherever you show the figures. */
    public List<String> warnings() {
        return notes.warnings().stream().distinct().toList();
    }

    /** What was assumed on the way to them. */
    public List<String> notes() {
        return notes.assumptions().stream().distinct().toList();
    }
}
