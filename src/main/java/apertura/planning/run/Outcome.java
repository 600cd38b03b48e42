package apertura.planning.run;

import apertura.evaluation.Evaluation;
import apertura.model.GoalSet;
import apertura.model.Plan;
import apertura.model.RunSummary;
import apertura.model.SavedPlan;
import apertura.model.Settings;
import apertura.planning.aperture.WeightedAperture;
import apertura.planning.goals.FullDoseCheck;
import apertura.planning.goals.JudgedPlan;
import apertura.planning.goals.Rescaling;
import apertura.planning.problem.PlanningProblem;
import java.util.List;
import java.util.stream.IntStream;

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
        List<Integer> beams =
                best.segments().stream().map(WeightedAperture::beam).distinct().toList();
        return of(
                problem,
                log,
                problem.toPlan(best.segments()),
                best,
                beams,
                summary(problem, log, stopReason, phi, log.scales().sumMaxY(best.segments())),
                keptIteration);
    }

    /** {@code from} are the apertures that the plan had before its leaves left the beamlets' edges. */
    public static Outcome ofFinished(
            PlanningProblem problem, RunLog log, JudgedPlan best, List<WeightedAperture> from, double phi) {

        return of(
                problem,
                log,
                best.plan(),
                best.check(),
                from.stream().map(WeightedAperture::beam).distinct().toList(),
                summary(
                        problem,
                        log,
                        log.stopReason(best.check()),
                        phi,
                        log.scales()
                                .sumMaxY(best.plan().sumOfMaxima(), best.plan().totalWeight())),
                log.iterations());
    }

    /** Conformal fields, which need no search. Their monitor units are scaled together, to miss the goals least. */
    public static Outcome ofOpenFields(PlanningProblem problem, RunLog log) {
        Plan even = problem.withOpenFields(List.of());
        Plan plan = even.scaled(Rescaling.factor(
                problem.structureGoals(), problem.judge(even, log.progress()).decidingGy()));
        return of(
                problem,
                log,
                plan,
                problem.judge(plan, log.progress()),
                problem.candidates().required(),
                summary(problem, log, "conformal fields need no optimising", Double.NaN, Double.NaN),
                0);
    }

    /** {@code beams} are the candidates that the arcs pass. */
    public static Outcome ofArcs(
            PlanningProblem problem, RunLog log, Plan plan, FullDoseCheck check, List<Integer> beams) {
        List<Integer> some = IntStream.range(0, beams.size())
                .filter(b -> b % (1 + beams.size() / 12) == 0)
                .mapToObj(beams::get)
                .toList();
        return of(
                problem,
                log,
                plan,
                check,
                some,
                summary(problem, log, log.stopReason(check), Double.NaN, Double.NaN),
                log.iterations());
    }

    private static RunSummary summary(
            PlanningProblem problem, RunLog log, String stopReason, double phi, double sumMaxY) {
        boolean assumed =
                problem.settings().fractions() == null && problem.goals().fractionsFor(problem.patientCase()) == 0;
        boolean chose = !problem.settings().fixesAngles();
        return new RunSummary(
                stopReason, log.iterations(), chose ? phi : Double.NaN, chose ? sumMaxY : Double.NaN, assumed);
    }

    private static Outcome of(
            PlanningProblem problem,
            RunLog log,
            Plan plan,
            FullDoseCheck check,
            List<Integer> beams,
            RunSummary summary,
            int keptIteration) {
        Evaluation evaluation = Evaluation.of(
                problem.source()
                        .patientDose(plan, check.dose(), log.progress())
                        .inFractions(check.dose().fractions()),
                problem.goals());
        return new Outcome(
                plan,
                problem.goals(),
                problem.asked(),
                summary,
                evaluation,
                Conflicts.find(
                        problem.model(),
                        check,
                        beams,
                        evaluation,
                        problem.scales().topGy()),
                log.history(),
                keptIteration);
    }

    public Outcome with(RunSummary other) {
        return new Outcome(plan, goals, settings, other, evaluation, conflicts, history, keptIteration);
    }

    public SavedPlan saved() {
        return new SavedPlan(plan, goals, settings, summary)
                .madeOn(evaluation.dose().patientCase());
    }
}
