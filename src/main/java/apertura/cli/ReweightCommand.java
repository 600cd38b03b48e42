package apertura.cli;

import apertura.io.cases.FileContent;
import apertura.io.files.AtomicFile;
import apertura.io.plan.PlanFile;
import apertura.model.Case;
import apertura.model.Plan;
import apertura.model.SavedPlan;
import apertura.model.Setting;
import apertura.model.Settings;
import apertura.planning.refit.Refit;
import apertura.planning.refit.Reweighting;
import apertura.planning.run.Request;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(
        name = "reweight",
        sortOptions = false,
        description = "Keeps a plan's shapes and re-optimises only its weights.")
final class ReweightCommand implements Runnable {
    @Mixin
    private CaseArgument source = new CaseArgument();

    @Parameters(index = "1", paramLabel = "PLAN.json", description = "The plan whose shapes are kept.")
    private Path planFile = Path.of("");

    @Mixin
    private GoalsOption goals = new GoalsOption();

    @Option(
            names = {"-o", "--output"},
            required = true,
            paramLabel = "NEW.json",
            description = "The plan file to write.")
    private Path output = Path.of("");

    @Option(names = "--max-total-weight", paramLabel = "W", description = "The weights may total at most this.")
    private double maxTotalWeight = Double.POSITIVE_INFINITY;

    @Option(
            names = "--min-weight",
            paramLabel = "W",
            description = "The least weight of an aperture. Default: the plan's own rule.")
    private @Nullable Double minWeight;

    @Mixin
    private SetupOptions setup = new SetupOptions();

    @Mixin
    private OverwriteOption overwrite = new OverwriteOption();

    @Spec
    private @Nullable CommandSpec spec;

    @Override
    public void run() {
        PrintWriter out = Objects.requireNonNull(spec).commandLine().getOut();
        PrintWriter err = spec.commandLine().getErr();
        setup.checkForFitting();
        source.checkOutput(output);
        AtomicFile.checkDistinct(output, goals.file());
        overwrite.check(output, FileContent.PLAN);
        Case patientCase = goals.define(source.open(err));
        SavedPlan saved = PlanFile.read(planFile, patientCase);
        Settings settings = Objects.requireNonNullElse(saved.settings(), Settings.DEFAULT);
        if (minWeight != null) {
            settings = settings.toBuilder().set(Setting.MIN_WEIGHT, minWeight).build();
        }
        Plan plan = saved.plan();
        if (setup.isSet() || !plan.delivered().isEmpty()) {
            Refit refit = new Refit(
                    patientCase,
                    plan,
                    goals.read(plan.isComputed() ? patientCase.withoutBeams() : patientCase),
                    settings,
                    new Refit.Limits(maxTotalWeight, null));
            try (ConsoleMonitor monitor = new ConsoleMonitor(err)) {
                setup.deliver(setup.fit(refit, monitor), patientCase, output, out, err);
                monitor.delivered();
            }
            return;
        }
        Request request = new Request(patientCase, goals.readForPlanning(patientCase), settings, saved.plan());
        try (ConsoleMonitor monitor = new ConsoleMonitor(err)) {
            Report.deliver(Reweighting.run(request, maxTotalWeight, monitor), patientCase, output, out, err);
            monitor.delivered();
        }
    }
}
