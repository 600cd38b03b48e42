package apertura.cli;

import apertura.evaluation.Evaluation;
import apertura.evaluation.audit.CaseNotes;
import apertura.io.cases.FileContent;
import apertura.model.BadInputException;
import apertura.model.Case;
import apertura.model.Decimals;
import apertura.planning.Sweep;
import apertura.planning.run.Outcome;
import apertura.workflow.Optimise;
import apertura.workflow.Planned;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
        name = "sweep",
        sortOptions = false,
        description = "Plans over a range of angle budgets, and tabulates angles, apertures and goals met.")
final class SweepCommand extends Subcommand {
    @Mixin
    private CaseArgument source = new CaseArgument();

    @Mixin
    private GoalsOption goals = new GoalsOption();

    @Option(names = "--phi", split = ",", paramLabel = "X", description = "The budgets. Default: six from 1 to 0.0005.")
    private List<Double> phis = new ArrayList<>();

    @Option(
            names = {"-o", "--output"},
            paramLabel = "FOLDER",
            description = "Also writes each plan here, as phi-X.json.")
    private @Nullable Path folder;

    @Mixin
    private PriorOptions priors = new PriorOptions();

    @Mixin
    private SettingsOptions options = new SettingsOptions();

    @Mixin
    private OverwriteOption overwrite = new OverwriteOption();

    @Override
    void run(PrintWriter out, PrintWriter err) {
        List<Double> budgets = phis.isEmpty() ? Sweep.DEFAULT_PHIS : phis;
        budgets.forEach(options::settings);
        for (double phi : budgets) {
            if (folder != null) {
                overwrite.check(folder.resolve(fileName(phi)), FileContent.PLAN);
            }
        }
        Case patientCase = goals.define(source.open(err));
        Report.notes(err, Optimise.warnings(options.settings(null)));
        Optimise optimise = Optimise.afresh(
                patientCase,
                priors.under(goals.readForPlanning(patientCase), source, patientCase, err),
                options.settings(null));
        Report.notes(err, optimise.room());
        Table table =
                new Table("rrrrrrr", "Φ", "Σ max y", "Angles", "Apertures", "Goals met", "Shortfall", "Greatest dose");
        try (ConsoleMonitor monitor = new ConsoleMonitor(err)) {
            optimise.sweep(budgets, monitor, planned -> {
                Outcome outcome = planned.outcome();
                Evaluation evaluation = outcome.evaluation();
                String phi = Decimals.plain(outcome.summary().phi());
                save(planned, fileName(outcome.summary().phi()));
                err.println("Φ = " + phi + ": " + outcome.plan().size());
                Report.warnings(err, evaluation);
                table.add(
                        phi,
                        Decimals.fixed(outcome.summary().sumMaxY(), 4),
                        "" + outcome.plan().angleCount(),
                        "" + outcome.plan().apertureCount(),
                        evaluation.metCount() + "/" + evaluation.results().size(),
                        Decimals.fixed(evaluation.shortfallGy(), 2) + " Gy",
                        Decimals.fixed(evaluation.maxGy(), 1) + " Gy");
            });
            table.print(out);
            Report.notes(err, CaseNotes.of(patientCase, patientCase.beams()));
            monitor.delivered();
        }
    }

    private static String fileName(double phi) {
        return "phi-" + Decimals.plain(phi) + ".json";
    }

    private void save(Planned planned, String name) {
        if (folder != null) {
            try {
                Files.createDirectories(folder);
            } catch (IOException e) {
                throw new BadInputException(folder + ": cannot be made a folder; choose another", e);
            }
            planned.write(folder.resolve(name));
        }
    }
}
