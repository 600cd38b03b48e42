package apertura.cli;

import apertura.model.BadInputException;
import apertura.model.GoalSet;
import apertura.model.Progress;
import apertura.workflow.OpenPlan;
import apertura.workflow.Optimise;
import apertura.workflow.Planned;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "spare",
        sortOptions = false,
        description = "Plans again on a plan's angles with an organ spared more or less, and shows what that costs.")
final class SpareCommand extends Subcommand {
    @Mixin
    private CaseArgument source = new CaseArgument();

    @Parameters(index = "1", paramLabel = "PLAN.json", description = "The plan to go on from.")
    private Path planFile = Path.of("");

    @Mixin
    private GoalsOption goals = new GoalsOption();

    @Option(names = "--more", paramLabel = "ORGAN", description = "Spares it one step more. May be repeated.")
    private List<String> more = new ArrayList<>();

    @Option(names = "--less", paramLabel = "ORGAN", description = "Spares it one step less. May be repeated.")
    private List<String> less = new ArrayList<>();

    @Mixin
    private PlanOutput output = new PlanOutput();

    @Override
    void run(PrintWriter out, PrintWriter err) {
        if (more.isEmpty() && less.isEmpty()) {
            throw new BadInputException("name an organ with --more or --less");
        }
        Path file = output.checked(source, goals.file());
        OpenPlan from = goals.open(planFile, source.open(err));
        Map<String, Integer> steps = new TreeMap<>();
        more.forEach(organ -> steps.merge(organ, 1, Integer::sum));
        less.forEach(organ -> steps.merge(organ, -1, Integer::sum));
        GoalSet goalSet = from.onItsPriors(goals.readForPlanning(from.patientCase()));
        Optimise sparing = Optimise.sparing(from, goalSet, steps);
        try (ConsoleMonitor monitor = new ConsoleMonitor(err)) {
            Planned planned = sparing.run(monitor);
            Report.deliver(planned, file, out, err);
            TradeOffReport.changes(out, "Before", "After", from.evaluate(goalSet, Progress.NONE), planned.evaluation());
            monitor.delivered();
        }
    }
}
