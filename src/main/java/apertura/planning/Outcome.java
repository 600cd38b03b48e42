package apertura.planning;

import apertura.dose.Evaluation;
import apertura.model.GoalSet;
import apertura.model.Plan;
import apertura.model.RunSummary;
import apertura.model.SavedPlan;
import apertura.model.Settings;
import java.util.List;

/** A finished or stopped run, judged on every voxel. */
public record Outcome(
        Plan plan,
        GoalSet goals,
        Settings settings,
        RunSummary summary,
        Evaluation evaluation,
        List<Conflict> conflicts,
        List<Convergence> history) {
    public SavedPlan saved() {
        return new SavedPlan(plan, goals, settings, summary);
    }
}
