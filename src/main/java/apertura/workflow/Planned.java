package apertura.workflow;

import apertura.evaluation.Evaluation;
import apertura.planning.run.Outcome;
import java.nio.file.Path;

/** A plan that a run has made, and how the run went. */
public record Planned(OpenPlan plan, Outcome outcome) {
    public Evaluation evaluation() {
        return outcome.evaluation();
    }

    public void write(Path path) {
        plan.write(path, evaluation());
    }
}
