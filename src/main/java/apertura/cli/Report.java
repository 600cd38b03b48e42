package apertura.cli;

import apertura.delivery.Delivery;
import apertura.evaluation.Evaluation;
import apertura.evaluation.audit.CaseNotes;
import apertura.evaluation.quality.Complexity;
import apertura.evaluation.quality.Quality;
import apertura.evaluation.scenario.Scenarios;
import apertura.model.Arc;
import apertura.model.BeamAngle;
import apertura.model.ClinicPlan;
import apertura.model.Decimals;
import apertura.model.Goal;
import apertura.model.GoalResult;
import apertura.model.GoalSet;
import apertura.model.Machine;
import apertura.model.Note;
import apertura.model.Plan;
import apertura.model.PlanBeam;
import apertura.model.RunSummary;
import apertura.model.SavedPlan;
import apertura.model.Setting;
import apertura.planning.run.Conflict;
import apertura.planning.run.Outcome;
import apertura.workflow.OpenPlan;
import apertura.workflow.Planned;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.concurrent.ForkJoinTask;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** A plan's results as text. */
final class Report {
    private Report() {}

    static String value(GoalResult result) {
        return result.goal().metric().unit().after(Decimals.fixed(result.value(), 2));
    }

    static void table(PrintWriter out, Evaluation evaluation) {
        Table table = new Table("llrrl", "", "Goal", "Value", "Margin", "");
        for (GoalResult result : evaluation.results()) {
            List<String> notes = new ArrayList<>();
            String judged = evaluation.judged(result).name();
            if (!judged.equals(result.goal().structure())) {
                notes.add("judged on " + CaseSummary.printable(judged));
            }
            if (!result.goal().basis().isPlain()) {
                notes.add(result.goal().basis().describe());
            }
            if (result.goal().isInPercent()) {
                notes.add("stated as " + result.goal().conditionAsTyped());
            }
            if (!result.met()) {
                notes.add("short by " + Decimals.fixed(result.shortfallGy(), 2) + " Gy");
            }
            if (result.coveredShare() < 1) {
                notes.add("dose known in " + Decimals.fixed(Math.floor(1000 * result.coveredShare()) / 10, 1)
                        + "% of the structure");
            }
            table.add(
                    result.state().label(),
                    result.goal().toString(),
                    value(result),
                    margin(result),
                    String.join("; ", notes));
        }
        for (GoalResult result : evaluation.implied()) {
            table.add(
                    result.state().label(),
                    CaseSummary.printable(result.goal().toString()),
                    value(result),
                    margin(result),
                    "implied");
        }
        table.print(out);
        out.println();
    }

    private static String margin(GoalResult result) {
        return (result.met() ? "+" : "-")
                + result.goal().metric().unit().after(Decimals.fixed(Math.abs(result.margin()), 2));
    }

    private static String tally(Evaluation evaluation) {
        long missed =
                evaluation.implied().stream().filter(result -> !result.met()).count();
        return evaluation.metCount() + "/" + evaluation.results().size() + " goals met"
                + (missed == 0 ? "" : ", but " + Decimals.count((int) missed, "implied goal") + " MISSED,");
    }

    static void goals(PrintWriter out, ClinicPlan plan, Evaluation evaluation) {
        table(out, evaluation);
        String described = ClinicReport.describe(plan);
        out.println(tally(evaluation) + " by "
                + CaseSummary.printable(plan.name()) + (described.isEmpty() ? "" : " (" + described + ")")
                + "; greatest dose " + Decimals.fixed(evaluation.maxGy(), 1) + " Gy.");
        QualityReport.print(out, evaluation, Quality.anglesOf(plan), null);
        ClinicReport.beams(out, plan);
    }

    static void goals(PrintWriter out, SavedPlan saved, Evaluation evaluation) {
        Plan plan = saved.plan();
        Machine machine = saved.machine().orElse(Machine.GENERIC);
        table(out, evaluation);
        out.println(tally(evaluation) + " with " + plan.size() + "; greatest dose "
                + Decimals.fixed(evaluation.maxGy(), 1) + " Gy.");
        out.println((plan.isArc()
                        ? "Arcs: " + plan.arcs().stream().map(Arc::toString).collect(Collectors.joining("; "))
                        : "Beams: " + plan.beams().stream().map(Report::beam).collect(Collectors.joining(", ")))
                + ".");
        out.println(Delivery.summary(evaluation.dose().patientCase(), plan, machine)
                + saved.machine().map(own -> " on the machine " + own.name()).orElse("") + ".");
        if (plan.isComputed()) {
            out.println("Dose: "
                    + saved.calculation().describe(evaluation.dose().noisePercent()) + ", "
                    + plan.beams().stream()
                            .map(beam -> beam.geometryIn(evaluation.dose().patientCase())
                                    .quality()
                                    .toString())
                            .distinct()
                            .collect(Collectors.joining(" and "))
                    + ".");
        }
        QualityReport.print(
                out,
                evaluation,
                Quality.anglesOf(plan),
                Complexity.of(plan, evaluation, machine).orElse(null));
    }

    private static String beam(PlanBeam beam) {
        BeamAngle angle = beam.angle();
        return Decimals.plain(angle.gantryDeg()) + (angle.couchDeg() == 0 ? "" : "/" + Decimals.plain(angle.couchDeg()))
                + " deg" + angle.suffix() + " (" + beam.apertures().size() + ")";
    }

    static void warnings(PrintWriter err, Evaluation evaluation) {
        evaluation.warnings().forEach(warning -> err.println("Warning: " + warning));
    }

    /** All that a reader of the figures should know, the gravest first. */
    static void notes(PrintWriter err, CaseNotes notes, Evaluation evaluation) {
        notes(err, notes.with(evaluation.warnings().stream().map(Note::warning).toList()));
    }

    static void notes(PrintWriter err, CaseNotes notes) {
        notes(
                err,
                Stream.concat(
                                notes.warnings().stream().map(Note::warning),
                                notes.assumptions().stream().map(Note::of))
                        .toList());
    }

    /** The warnings first. */
    static void notes(PrintWriter err, List<Note> notes) {
        notes.stream()
                .sorted(Comparator.comparing(note -> !note.isWarning()))
                .forEach(note ->
                        err.println((note.isWarning() ? "" : "Note: ") + CaseSummary.printable(note.toString())));
    }

    /** Writes a plan that needed no run, with these goals as its own, then says what it holds. */
    static void deliver(OpenPlan given, GoalSet goals, Path file, PrintWriter out, PrintWriter err) {
        OpenPlan plan = given.with(given.saved().with(goals));
        Evaluation evaluation;
        try (ConsoleProgress progress = new ConsoleProgress(err)) {
            evaluation = plan.evaluate(goals, progress);
        }
        plan.write(file, evaluation);
        goals(out, plan.saved(), evaluation);
        out.println("Wrote " + file);
        notes(err, CaseNotes.of(plan.plan(), evaluation).with(plan.notes()), evaluation);
    }

    /** Writes the plan file, then says what it holds. */
    static void deliver(Planned planned, Path file, PrintWriter out, PrintWriter err) {
        Outcome outcome = planned.outcome();
        // Checking the beams takes as long as all the rest of the report.
        ForkJoinTask<CaseNotes> notes = ForkJoinTask.adapt(() -> CaseNotes.of(outcome.plan(), outcome.evaluation()))
                .fork();
        planned.write(file);
        RunSummary summary = outcome.summary();
        goals(out, planned.plan().saved(), outcome.evaluation());
        double shiftMm = outcome.settings().amount(Setting.SHIFT);
        if (shiftMm > 0) {
            ShiftReport shifted = new ShiftReport(
                    Scenarios.of(outcome.evaluation().dose(), shiftMm),
                    outcome.goals().goals());
            shifted.print(out);
            out.println("The quality figures count the margin that a moving target needs as spill.");
            shifted.warn(err);
        }
        outcome.saved().aboutPhi().ifPresent(text -> out.println(text + "."));
        out.println(Decimals.count(outcome.plan().fractions(), "fraction")
                + (summary.fractionsAssumed() ? " (assumed, at about 2 Gy each)." : "."));
        out.println("Stopped after " + Decimals.count(summary.iterations(), "iteration") + " because "
                + summary.stopReason() + ".");
        for (Conflict conflict : outcome.conflicts()) {
            out.println("Missed " + conflict.missed() + ": " + conflict.cause(Goal::toString) + ".");
        }
        out.println("Wrote " + file);
        notes(err, notes.join().with(planned.notes()).with(planned.plan().notes()), outcome.evaluation());
    }
}
