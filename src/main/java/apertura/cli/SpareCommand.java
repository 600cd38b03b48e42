package apertura.cli;

import apertura.dose.Evaluation;
import apertura.dose.quality.Change;
import apertura.io.cases.FileContent;
import apertura.io.files.AtomicFile;
import apertura.io.plan.PlanFile;
import apertura.model.BadInputException;
import apertura.model.Case;
import apertura.model.SavedPlan;
import apertura.planning.Planner;
import apertura.planning.Sparing;
import apertura.planning.run.Outcome;
import apertura.planning.run.Request;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(
        name = "spare",
        sortOptions = false,
        description = "Plans again on a plan's angles with an organ spared more or less, and shows what that costs.")
final class SpareCommand implements Runnable {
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

    @Option(
            names = {"-o", "--output"},
            required = true,
            paramLabel = "NEW.json",
            description = "The plan file to write.")
    private Path output = Path.of("");

    @Mixin
    private OverwriteOption overwrite = new OverwriteOption();

    @Spec
    private @Nullable CommandSpec spec;

    @Override
    public void run() {
        PrintWriter out = Objects.requireNonNull(spec).commandLine().getOut();
        PrintWriter err = spec.commandLine().getErr();
        if (more.isEmpty() && less.isEmpty()) {
            throw new BadInputException("name an organ with --more or --less");
        }
        source.checkOutput(output);
        AtomicFile.checkDistinct(output, goals.file());
        overwrite.check(output, FileContent.PLAN);
        Case patientCase = goals.define(source.open(err));
        SavedPlan from = PlanFile.read(planFile, patientCase);
        Map<String, Integer> steps = new TreeMap<>();
        more.forEach(organ -> steps.merge(organ, 1, Integer::sum));
        less.forEach(organ -> steps.merge(organ, -1, Integer::sum));
        Request request = Sparing.request(patientCase, from, goals.readForPlanning(patientCase), steps);
        try (ConsoleMonitor monitor = new ConsoleMonitor(err)) {
            Outcome outcome = Planner.plan(request, monitor);
            Report.deliver(outcome, patientCase, output, out, err);
            Table table = new Table("lrrr", "", "Before", "After", "Change");
            for (Change change :
                    Change.between(Evaluation.of(patientCase, from.plan(), request.goals()), outcome.evaluation())) {
                table.add(
                        CaseSummary.printable(change.what()),
                        change.text(change.before()),
                        change.text(change.after()),
                        change.differenceText());
            }
            out.println();
            table.print(out);
            monitor.delivered();
        }
    }
}
