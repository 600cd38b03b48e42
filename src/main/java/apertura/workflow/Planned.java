package apertura.workflow;

import apertura.evaluation.Evaluation;
import apertura.model.Note;
import apertura.planning.run.Outcome;
import java.nio.file.Path;
import java.util.List;

/** A plan that a run has made, how the run went, and what it chose by itself. */
public record Planned(OpenPlan plan, Outcome outcome, List<Note> notes) {
    Planned(OpenPlan plan, Outcome outcome) {
        this(plan, outcome, List.of());
    }

    public Evaluation evaluation() {
        return outcome.evaluation();
    }

    public void write(Path path) {
        plan.write(path, evaluation());
    }
}
