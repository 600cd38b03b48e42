package apertura.planning.run;

import apertura.dose.Evaluation;
import apertura.model.GoalSet;
import apertura.model.Plan;
import apertura.model.RunSummary;
import apertura.model.SavedPlan;
import apertura.model.Settings;
import apertura.planning.problem.FullDoseCheck;
import apertura.planning.problem.PlanningProblem;
import java.util.List;

/** A finished or stopped run, judged on every voxel. */
public record Outcome(
        Plan plan,
        GoalSet goals,
        Settings settings,
        RunSummary summary,
        Evaluation evaluation,
        List<Conflict> conflicts,
        List<Convergence> history,
        int keptIteration) {
    public static Outcome of(PlanningProblem problem, RunLog log, FullDoseCheck best, String stopReason, double phi) {
        return of(problem, log, best, stopReason, phi, log.iterations());
    }

    /** {@code keptIteration} is the one that gave the plan, which need not be the last. */
    public static Outcome of(
            PlanningProblem problem, RunLog log, FullDoseCheck best, String stopReason, double phi, int keptIteration) {
        Evaluation evaluation = Evaluation.of(best.dose(), problem.goals());
        boolean assumed =
                problem.settings().fractions() == null && problem.goals().fractionsFor(problem.patientCase()) == 0;
        return new Outcome(
                problem.toPlan(best.segments()),
                problem.goals(),
                problem.settings(),
                new RunSummary(stopReason, log.iterations(), phi, log.scales().sumMaxY(best.segments()), assumed),
                evaluation,
                Conflicts.find(
                        problem.model(), best, evaluation, problem.scales().topGy()),
                log.history(),
                keptIteration);
    }

    public SavedPlan saved() {
        return new SavedPlan(plan, goals, settings, summary);
    }
}
