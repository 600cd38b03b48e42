package apertura.cli;

import apertura.model.GoalSet;
import apertura.model.Setting;
import apertura.model.Settings;
import apertura.planning.refit.Refit;
import apertura.workflow.OpenPlan;
import apertura.workflow.Reweight;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "reweight",
        sortOptions = false,
        description = "Keeps a plan's shapes and re-optimises only its weights.")
final class ReweightCommand extends Subcommand {
    @Mixin
    private CaseArgument source = new CaseArgument();

    @Parameters(index = "1", paramLabel = "PLAN.json", description = "The plan whose shapes are kept.")
    private Path planFile = Path.of("");

    @Mixin
    private GoalsOption goals = new GoalsOption();

    @Mixin
    private PlanOutput output = new PlanOutput();

    @Option(names = "--max-total-weight", paramLabel = "W", description = "The weights may total at most this.")
    private double maxTotalWeight = Double.POSITIVE_INFINITY;

    @Option(
            names = "--min-weight",
            paramLabel = "W",
            description = "The least weight of an aperture. Default: the plan's own rule.")
    private @Nullable Double minWeight;

    @Mixin
    private SetupOptions setup = new SetupOptions();

    @Override
    void run(PrintWriter out, PrintWriter err) {
        setup.checkForFitting();
        Path file = output.checked(source, goals.file());
        OpenPlan from = goals.open(planFile, source.open(err));
        Settings settings = Objects.requireNonNullElse(from.saved().settings(), Settings.DEFAULT);
        if (minWeight != null) {
            settings = settings.toBuilder().set(Setting.MIN_WEIGHT, minWeight).build();
        }
        GoalSet goalSet = from.onItsPriors(goals.read(from.dosedCase()));
        try (ConsoleMonitor monitor = new ConsoleMonitor(err)) {
            if (setup.isSet() || !from.plan().delivered().isEmpty()) {
                setup.deliver(
                        setup.fit(
                                new Reweight(from, goalSet, settings, new Refit.Limits(maxTotalWeight, null)), monitor),
                        file,
                        out,
                        err);
            } else {
                Report.deliver(Reweight.nominal(from, goalSet, settings, maxTotalWeight, monitor), file, out, err);
            }
            monitor.delivered();
        }
    }
}
