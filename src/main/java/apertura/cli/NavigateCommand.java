package apertura.cli;

import apertura.evaluation.Evaluation;
import apertura.io.files.Faults;
import apertura.io.goals.GoalFiles;
import apertura.model.BadInputException;
import apertura.model.Case;
import apertura.model.Goal;
import apertura.model.GoalResult;
import apertura.model.GoalSet;
import apertura.model.Progress;
import apertura.planning.tradeoff.Navigator;
import apertura.planning.tradeoff.Surface;
import apertura.workflow.TradeOffs;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "navigate",
        sortOptions = false,
        description =
                "Takes from a trade-off set the plan that meets further goals, and stays nearest to the balanced plan.")
final class NavigateCommand extends Subcommand {
    @Mixin
    private CaseArgument source = new CaseArgument();

    @Parameters(index = "1", paramLabel = "SET.json", description = "A set that tradeoff wrote for this case.")
    private Path setFile = Path.of("");

    @Option(
            names = "--hold",
            arity = "1..*",
            paramLabel = "GOAL",
            description = "A line of a goal file, such as \"Rectum: Dmean <= 30 Gy\". May be repeated.")
    private List<String> lines = new ArrayList<>();

    @Mixin
    private PlanOutput output = new PlanOutput();

    @Override
    void run(PrintWriter out, PrintWriter err) {
        Path file = output.checked(source, setFile);
        Case patientCase = source.open(err);
        try (ConsoleMonitor monitor = new ConsoleMonitor(err)) {
            TradeOffs set = TradeOffs.read(setFile, patientCase, monitor::preparing);
            GoalSet goals = set.pool().saved().goals();
            List<Goal> holds = Faults.in(
                    "--hold",
                    () -> set.asHolds(lines.stream()
                            .flatMap(line -> goalsIn(line, goals).stream())
                            .toList()));
            Surface surface = set.surface();
            double[] shares = holds.isEmpty() ? surface.only(0) : new Navigator(surface, Map.of()).holding(holds);
            TradeOffs.Kept kept = set.keep(shares, holds, monitor);
            Report.deliver(kept.plan(), goals, file, out, err);
            TradeOffReport.changes(
                    out, "Balanced", "Navigated", set.balanced().evaluate(goals, Progress.NONE), kept.evaluation());
            if (kept.restored()) {
                out.println("No blend met every goal and hold, so the weights of the nearest were fitted again.");
            } else {
                TradeOffReport.position(out, surface, shares);
            }
            out.println();
            for (GoalResult held : Evaluation.of(kept.evaluation().dose(), goals.withGoals(holds))
                    .results()) {
                String hold = CaseSummary.printable(held.goal().toString());
                out.println(
                        held.met()
                                ? "Held " + hold + ", at " + Report.value(held) + "."
                                : "The hold " + hold + " is out of reach. This is the nearest plan, at "
                                        + Report.value(held) + ".");
            }
            monitor.delivered();
        }
    }

    private static List<Goal> goalsIn(String line, GoalSet context) {
        GoalSet typed = GoalFiles.parse(line, context);
        if (typed.goals().isEmpty()
                || !typed.prescriptions().isEmpty()
                || !typed.biology().tissues().isEmpty()) {
            throw new BadInputException("\"" + line + "\" is no goal; write one such as \"Rectum: Dmean <= 30 Gy\"");
        }
        return typed.goals();
    }
}
