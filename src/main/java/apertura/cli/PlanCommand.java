package apertura.cli;

import apertura.io.cases.FileContent;
import apertura.io.files.AtomicFile;
import apertura.io.plan.PlanFile;
import apertura.model.Addition;
import apertura.model.Case;
import apertura.model.Method;
import apertura.model.Settings;
import apertura.planning.Planner;
import apertura.planning.run.Request;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

@Command(
        name = "plan",
        sortOptions = false,
        description = "Finds angles, apertures and weights that meet the goals. Ctrl-C stops and keeps the best plan.")
final class PlanCommand implements Runnable {
    @Mixin
    private CaseArgument source = new CaseArgument();

    @Mixin
    private GoalsOption goals = new GoalsOption();

    @Option(
            names = {"-o", "--output"},
            required = true,
            paramLabel = "PLAN.json",
            description = "The plan file to write.")
    private Path output = Path.of("");

    @Option(
            names = "--phi",
            paramLabel = "X",
            description = "The angle budget, in (0, 1]: smaller means fewer angles. Default: chosen and printed.")
    private @Nullable Double phi;

    @Mixin
    private SettingsOptions options = new SettingsOptions();

    @Option(names = "--start", paramLabel = "PLAN.json", description = "An earlier plan to go on from.")
    private @Nullable Path start;

    @Mixin
    private OverwriteOption overwrite = new OverwriteOption();

    @Spec
    private @Nullable CommandSpec spec;

    @Override
    public void run() {
        PrintWriter out = Objects.requireNonNull(spec).commandLine().getOut();
        PrintWriter err = spec.commandLine().getErr();
        Settings settings = options.settings(phi);
        if (!settings.uses(Addition.DATA_SCALING) && !settings.method().equals(Method.AUTO)) {
            err.println(
                    "Warning: Without data-scaling the budget is divided by Φ, as published. At a small Φ it then outweighs the goals, and DNCG may give the targets no dose.");
        }
        source.checkOutput(output);
        AtomicFile.checkDistinct(output, goals.file());
        overwrite.check(output, FileContent.PLAN);
        Case patientCase = goals.define(source.open(err));
        Request request = new Request(
                patientCase,
                goals.readForPlanning(patientCase),
                settings,
                start == null ? null : PlanFile.read(start, patientCase).plan());
        try (ConsoleMonitor monitor = new ConsoleMonitor(err)) {
            Report.deliver(Planner.plan(request, monitor), patientCase, output, out, err);
            monitor.delivered();
        }
    }
}
