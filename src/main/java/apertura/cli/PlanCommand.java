package apertura.cli;

import apertura.io.files.AtomicFile;
import apertura.model.Case;
import apertura.model.GoalSet;
import apertura.model.Settings;
import apertura.workflow.ClinicFiles;
import apertura.workflow.Curves;
import apertura.workflow.OpenPlan;
import apertura.workflow.Optimise;
import apertura.workflow.Planned;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.List;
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

    @Option(
            names = "--curves",
            paramLabel = "FILE.csv",
            description = "Also writes the solver's figures at each iteration.")
    private @Nullable Path curves;

    @Option(
            names = "--beams-of",
            paramLabel = "RTPLAN",
            description = "Takes the beams of a clinic's plan: their angles, energies and isocentres.")
    private @Nullable Path beamsOf;

    @Override
    void run(PrintWriter out, PrintWriter err) {
        Settings settings = options.settings(phi);
        Report.notes(err, Optimise.warnings(settings));
        Path file = priors.spared(output.checked(source, goals.file()));
        if (curves != null) {
            AtomicFile.checkWritable(curves);
            AtomicFile.checkDistinct(curves, goals.file(), source.path());
            AtomicFile.checkApart(curves, file);
        }
        OpenPlan earlier = start == null ? null : goals.open(start, source.open(err));
        Case patientCase = earlier == null ? goals.define(source.open(err)) : earlier.patientCase();
        GoalSet goalSet = priors.under(goals.readForPlanning(patientCase), source, patientCase, err);
        if (beamsOf != null) {
            settings = ClinicFiles.withBeamsOf(beamsOf, patientCase, settings);
        }
        Optimise optimise = earlier == null
                ? Optimise.afresh(patientCase, goalSet, settings)
                : Optimise.from(earlier, earlier.onItsPriors(goalSet), settings);
        Report.notes(err, optimise.room());
        err.flush();
        try (ConsoleMonitor monitor = new ConsoleMonitor(err)) {
            Planned planned = optimise.run(monitor);
            Report.deliver(planned, file, out, err);
            if (curves != null) {
                Curves.save(
                        List.of(new Curves(
                                settings.method().title(), planned.outcome().history())),
                        curves);
            }
            monitor.delivered();
        }
    }
}
