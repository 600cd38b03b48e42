package apertura.cli;

import apertura.evaluation.audit.CaseNotes;
import apertura.evaluation.scenario.Course;
import apertura.evaluation.scenario.SetupErrors;
import apertura.evaluation.scenario.Shift;
import apertura.io.files.Faults;
import apertura.model.BadInputException;
import apertura.model.Decimals;
import apertura.model.Goal;
import apertura.model.Plan;
import apertura.model.Vec3;
import apertura.planning.run.Monitor;
import apertura.planning.run.Outcome;
import apertura.workflow.NamedDose;
import apertura.workflow.Planned;
import apertura.workflow.Reweight;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The set-up errors that a command judges by or fits for. */
final class SetupOptions {
    @Option(
            names = "--shift",
            paramLabel = "MM",
            description = "Takes each goal at its worst over 15 set-up errors of this length.")
    private @Nullable Double shiftMm;

    @Option(
            names = "--systematic",
            paramLabel = "MM",
            split = ",",
            description =
                    "Takes each goal over random courses: the standard deviation of the shift that all fractions share, or three for x,y,z.")
    private @Nullable List<Double> systematicMm;

    @Option(
            names = "--random",
            paramLabel = "MM",
            split = ",",
            description = "The same for the shift that each fraction adds.")
    private @Nullable List<Double> randomMm;

    /** Refuses bad values before any work is done. */
    void check() {
        shiftMm().ifPresent(mm -> Faults.in("--shift", () -> Shift.scenarios(mm)));
        errors();
    }

    boolean hasShift() {
        return shiftMm != null;
    }

    private Optional<Double> shiftMm() {
        return Optional.ofNullable(shiftMm);
    }

    private Optional<SetupErrors> errors() {
        return systematicMm == null && randomMm == null
                ? Optional.empty()
                : Optional.of(
                        new SetupErrors(deviations("--systematic", systematicMm), deviations("--random", randomMm)));
    }

    private static Vec3 deviations(String option, @Nullable List<Double> mm) {
        if (mm != null && mm.size() == 2) {
            throw new BadInputException(option + " takes one number or three; write decimals with a point");
        }
        return Faults.in(option, () -> SetupErrors.deviations(mm == null ? List.of(0.0) : mm));
    }

    boolean isSet() {
        return shiftMm != null || errors().isPresent();
    }

    /** Fits for whichever is given, or for no errors. */
    Planned fit(Reweight reweight, Monitor monitor) {
        return errors().map(errors -> reweight.forCourses(errors, monitor))
                .orElseGet(() -> reweight.forShift(shiftMm().orElse(0.0), monitor));
    }

    void checkForFitting() {
        check();
        if (shiftMm != null && errors().isPresent()) {
            throw new BadInputException(
                    "weights are fitted either for --shift, or for --systematic and --random; give one of the two");
        }
    }

    /** {@code recompute} has the plan's engine compute each scenario. */
    SetupReport report(NamedDose dose, List<Goal> goals, boolean recompute, PrintWriter err) {
        try (ConsoleProgress progress = new ConsoleProgress(err)) {
            return new SetupReport(
                    shiftMm()
                            .map(mm -> new ShiftReport(dose.scenarios(mm, recompute, progress), goals))
                            .orElse(null),
                    errors().map(errors ->
                                    new ChanceReport(dose.course(progress), errors, dose.fractions(), goals, err))
                            .orElse(null));
        }
    }

    /** Writes a refitted plan, and says how it fares under these errors. */
    void deliver(Planned planned, Path file, PrintWriter out, PrintWriter err) {
        Outcome outcome = planned.outcome();
        Plan plan = outcome.plan();
        SetupReport report = report(planned.plan(), outcome.goals().goals(), false, err);
        planned.write(file);
        Report.goals(out, outcome.saved(), outcome.evaluation());
        Course.note(plan).ifPresent(out::println);
        report.print(out);
        out.println("Stopped after " + Decimals.count(outcome.summary().iterations(), "iteration") + " because "
                + outcome.summary().stopReason() + ".");
        out.println("Wrote " + file);
        Report.notes(
                err,
                CaseNotes.of(plan, outcome.evaluation())
                        .with(planned.plan().densityNote().stream().toList()));
        Report.warnings(err, outcome.evaluation());
        report.warn(err);
    }
}
