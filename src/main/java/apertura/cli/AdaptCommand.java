package apertura.cli;

import apertura.dose.Dose;
import apertura.evaluation.Evaluation;
import apertura.evaluation.scenario.Course;
import apertura.io.cases.FileContent;
import apertura.io.csv.ShiftLog;
import apertura.io.files.AtomicFile;
import apertura.io.files.Faults;
import apertura.model.BadInputException;
import apertura.model.Decimals;
import apertura.model.GoalResult;
import apertura.model.GoalSet;
import apertura.model.Metric;
import apertura.model.Plan;
import apertura.model.Progress;
import apertura.model.Settings;
import apertura.model.Unit;
import apertura.model.Vec3;
import apertura.planning.refit.Refit;
import apertura.workflow.OpenPlan;
import apertura.workflow.Planned;
import apertura.workflow.Reweight;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "adapt",
        sortOptions = false,
        description = "Shows the dose so far, from the shifts of the fractions delivered, and refits the rest.")
final class AdaptCommand extends Subcommand {
    @Mixin
    private CaseArgument source = new CaseArgument();

    @Parameters(index = "1", paramLabel = "PLAN.json", description = "The plan that has been in use.")
    private Path planFile = Path.of("");

    @Mixin
    private GoalsOption goals = new GoalsOption();

    @Option(
            names = "--delivered",
            required = true,
            paramLabel = "FILE",
            description =
                    "A line for each fraction given with this plan: how far the patient lay to the left, the back and the head, in mm.")
    private Path shiftFile = Path.of("");

    @Option(
            names = {"-o", "--output"},
            paramLabel = "NEW.json",
            description = "The plan to write for the remaining fractions. Without it nothing is refitted.")
    private @Nullable Path output;

    @Option(
            names = "--max-fraction-dose",
            paramLabel = "GY",
            description = "No voxel gets more in one fraction. Default: 110%% of the greatest that was first planned.")
    private @Nullable Double fractionGy;

    @Mixin
    private SetupOptions setup = new SetupOptions();

    @Mixin
    private OverwriteOption overwrite = new OverwriteOption();

    @Override
    void run(PrintWriter out, PrintWriter err) {
        setup.checkForFitting();
        Refit.Limits limits = new Refit.Limits(Double.POSITIVE_INFINITY, fractionGy);
        Path file = output;
        if (file != null) {
            source.checkOutput(file);
            AtomicFile.checkDistinct(file, goals.file(), shiftFile, planFile);
            overwrite.check(file, FileContent.PLAN);
        } else if (setup.isSet() || fractionGy != null) {
            throw new BadInputException(
                    "set-up errors and a limit on the fraction's dose steer a refit, which needs -o");
        }
        List<Vec3> shifts = ShiftLog.read(shiftFile);
        OpenPlan used = goals.open(planFile, source.open(err));
        OpenPlan rest = Faults.in(shiftFile, () -> Reweight.rest(used, shifts));
        GoalSet goalSet = rest.onItsPriors(goals.read(rest.dosedCase()));
        if (file == null) {
            compare(out, rest.plan(), rest.course(Progress.NONE), goalSet, null);
            Report.notes(err, rest.densityNote().stream().toList());
            return;
        }
        Reweight reweight = new Reweight(
                rest, goalSet, Objects.requireNonNullElse(used.saved().settings(), Settings.DEFAULT), limits);
        try (ConsoleMonitor monitor = new ConsoleMonitor(err)) {
            Planned planned = setup.fit(reweight, monitor);
            compare(out, rest.plan(), rest.course(Progress.NONE), goalSet, planned.evaluation());
            out.println();
            setup.deliver(planned, file, out, err);
            monitor.delivered();
        }
    }

    private static void compare(
            PrintWriter out, Plan rest, Course course, GoalSet goalSet, @Nullable Evaluation refitted) {
        Dose given = Objects.requireNonNull(course.given());
        Evaluation unchanged = Evaluation.of(course.whole(), goalSet);
        out.println("The dose so far, after " + rest.deliveredFractions() + " of " + rest.courseFractions()
                + " fractions (static dose cloud):");
        Table doses = new Table("lrrr", "Structure", "D95%", "Dmean", "Dmax");
        unchanged.results().stream()
                .map(unchanged::judged)
                .distinct()
                .flatMap(structure -> given.in(structure).stream())
                .forEach(dose -> doses.add(
                        CaseSummary.printable(dose.structure().name()),
                        gy(dose.leastGyWithin(95, Unit.PERCENT)),
                        gy(dose.value(Metric.Statistic.MEAN)),
                        gy(dose.maxGy())));
        doses.print(out);
        out.println();
        out.println("The whole course, with no further errors:");
        Table table = new Table("lrlrl", "Goal", "Unchanged", "", refitted == null ? "" : "Refitted", "");
        for (int g = 0; g < unchanged.results().size(); g++) {
            GoalResult before = unchanged.results().get(g);
            GoalResult after = refitted == null ? null : refitted.results().get(g);
            table.add(
                    CaseSummary.printable(before.goal().toString()),
                    Report.value(before),
                    before.state().label(),
                    after == null ? "" : Report.value(after),
                    after == null ? "" : after.state().label());
        }
        table.add(
                "Total shortfall",
                gy(unchanged.shortfallGy()),
                "",
                refitted == null ? "" : gy(refitted.shortfallGy()),
                "");
        table.print(out);
    }

    private static String gy(double gy) {
        return Decimals.fixed(gy, 2) + " Gy";
    }
}
