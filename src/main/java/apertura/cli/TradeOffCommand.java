package apertura.cli;

import apertura.evaluation.Evaluation;
import apertura.evaluation.audit.CaseNotes;
import apertura.io.cases.FileContent;
import apertura.io.files.AtomicFile;
import apertura.model.Case;
import apertura.model.Decimals;
import apertura.model.GoalSet;
import apertura.model.Progress;
import apertura.model.Settings;
import apertura.planning.tradeoff.Surface;
import apertura.workflow.OpenPlan;
import apertura.workflow.TradeOffs;
import java.io.PrintWriter;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
        name = "tradeoff",
        sortOptions = false,
        description =
                "Builds a set of plans on one pool of apertures, to navigate among. Ctrl-C keeps the plans so far.")
final class TradeOffCommand extends Subcommand {
    @Mixin
    private CaseArgument source = new CaseArgument();

    @Mixin
    private GoalsOption goals = new GoalsOption();

    @Option(
            names = {"-o", "--output"},
            required = true,
            paramLabel = "SET.json",
            description = "The set to write.")
    private Path output = Path.of("");

    @Option(
            names = "--plans",
            paramLabel = "N",
            description = "How many plans to fill the set up to (default: ${DEFAULT-VALUE}).")
    private int plans = TradeOffs.USUAL_PLANS;

    @Option(names = "--phi", paramLabel = "X", description = "The angle budget, in (0, 1]. Default: chosen.")
    private @Nullable Double phi;

    @Mixin
    private SettingsOptions options = new SettingsOptions();

    @Mixin
    private PriorOptions priors = new PriorOptions();

    @Mixin
    private OverwriteOption overwrite = new OverwriteOption();

    @Override
    void run(PrintWriter out, PrintWriter err) {
        Settings settings = options.settings(phi);
        source.checkOutput(priors.spared(output));
        AtomicFile.checkDistinct(output, goals.file());
        overwrite.check(output, FileContent.SET);
        Case patientCase = goals.define(source.open(err));
        GoalSet goalSet = priors.under(goals.readForPlanning(patientCase), source, patientCase, err);
        Report.notes(err, TradeOffs.warnings(patientCase, goalSet, settings));
        try (ConsoleMonitor monitor = new ConsoleMonitor(err)) {
            TradeOffs set = TradeOffs.build(patientCase, goalSet, settings, plans, monitor, soFar -> {});
            set.write(output);
            Surface surface = set.surface();
            OpenPlan balanced = set.balanced();
            Evaluation evaluation = balanced.evaluate(goalSet, Progress.NONE);
            out.println("The balanced plan:");
            Report.goals(out, balanced.saved(), evaluation);
            TradeOffReport.position(out, surface, surface.only(0));
            out.println();
            out.println("Wrote " + output + ", with "
                    + Decimals.count(surface.set().members().size(), "plan") + " on "
                    + balanced.plan().size() + ".");
            Report.notes(err, CaseNotes.of(balanced.plan(), evaluation));
            Report.warnings(err, evaluation);
            monitor.delivered();
        }
    }
}
