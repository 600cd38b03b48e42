package apertura.cli;

import apertura.io.files.AtomicFile;
import apertura.model.BadInputException;
import apertura.model.Case;
import apertura.model.GoalSet;
import apertura.model.Progress;
import apertura.model.Structure;
import apertura.planning.tradeoff.Navigator;
import apertura.workflow.OpenPlan;
import apertura.workflow.Optimise;
import apertura.workflow.Planned;
import apertura.workflow.TradeOffs;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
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

    @Parameters(
            index = "1",
            paramLabel = "PLAN.json",
            description =
                    "The plan to go on from; or a trade-off set, in which a step is a third of the organ's reach.")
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

        Map<String, Integer> steps = new TreeMap<>();
        more.forEach(organ -> steps.merge(organ, 1, Integer::sum));
        less.forEach(organ -> steps.merge(organ, -1, Integer::sum));
        if (TradeOffs.isSet(planFile)) {
            AtomicFile.checkDistinct(file, planFile);
            inSet(steps, file, out, err);
            return;
        }
        OpenPlan from = goals.open(planFile, source.open(err));
        GoalSet goalSet = from.onItsPriors(goals.readForPlanning(from.patientCase()));
        Optimise sparing = Optimise.sparing(from, goalSet, steps);
        try (ConsoleMonitor monitor = new ConsoleMonitor(err)) {
            Planned planned = sparing.run(monitor);
            Report.deliver(planned, file, out, err);
            TradeOffReport.changes(out, "Before", "After", from.evaluate(goalSet, Progress.NONE), planned.evaluation());
            monitor.delivered();
        }
    }

    private void inSet(Map<String, Integer> steps, Path file, PrintWriter out, PrintWriter err) {
        Case patientCase = goals.define(source.open(err));
        try (ConsoleMonitor monitor = new ConsoleMonitor(err)) {
            TradeOffs set = TradeOffs.read(planFile, patientCase, monitor::preparing);
            GoalSet own = set.pool().saved().goals();
            if (!own.asksTheSameAs(set.pool().onItsPriors(goals.read(set.pool().dosedCase())))) {
                throw new BadInputException(planFile + ": the set was built for other goals than those in "
                        + goals.file() + "; build it again");
            }
            Map<Structure, Integer> organs = new LinkedHashMap<>();
            steps.forEach(
                    (name, count) -> organs.merge(set.pool().dosedCase().dosedStructure(name), count, Integer::sum));
            TradeOffs.Kept kept = set.keep(new Navigator(set.surface(), Map.of()).spared(organs), List.of(), monitor);
            Report.deliver(kept.plan(), own, file, out, err);
            TradeOffReport.changes(
                    out, "Before", "After", set.balanced().evaluate(own, Progress.NONE), kept.evaluation());
            monitor.delivered();
        }
    }
}
