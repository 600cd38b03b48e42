package apertura.cli;

import apertura.model.Case;
import apertura.model.GoalSet;
import apertura.model.Settings;
import apertura.workflow.OpenPlan;
import apertura.workflow.Optimise;
import java.io.PrintWriter;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
        name = "plan",
        sortOptions = false,
        description = "Finds angles, apertures and weights that meet the goals. Ctrl-C stops and keeps the best plan.")
final class PlanCommand extends Subcommand {
    @Mixin
    private CaseArgument source = new CaseArgument();

    @Mixin
    private GoalsOption goals = new GoalsOption();

    @Mixin
    private PriorOptions priors = new PriorOptions();

    @Mixin
    private PlanOutput output = new PlanOutput();

    @Option(
            names = "--phi",
            paramLabel = "X",
            description = "The angle budget, in (0, 1]: smaller means fewer angles. Default: chosen and printed.")
    private @Nullable Double phi;

    @Mixin
    private SettingsOptions options = new SettingsOptions();

    @Option(names = "--start", paramLabel = "PLAN.json", description = "An earlier plan to go on from.")
    private @Nullable Path start;

    @Override
    void run(PrintWriter out, PrintWriter err) {
        Settings settings = options.settings(phi);
        Report.notes(err, Optimise.warnings(settings));
        Path file = priors.spared(output.checked(source, goals.file()));
        OpenPlan earlier = start == null ? null : goals.open(start, source.open(err));
        Case patientCase = earlier == null ? goals.define(source.open(err)) : earlier.patientCase();
        GoalSet goalSet = priors.under(goals.readForPlanning(patientCase), source, patientCase, err);
        Optimise optimise = earlier == null
                ? Optimise.afresh(patientCase, goalSet, settings)
                : Optimise.from(earlier, earlier.onItsPriors(goalSet), settings);
        Report.notes(err, optimise.room());
        err.flush();
        try (ConsoleMonitor monitor = new ConsoleMonitor(err)) {
            Report.deliver(optimise.run(monitor), file, out, err);
            monitor.delivered();
        }
    }
}
