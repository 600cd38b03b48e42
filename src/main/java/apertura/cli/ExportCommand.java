package apertura.cli;

import apertura.io.export.Export;
import apertura.io.export.Format;
import apertura.io.exportdata.ExportData;
import apertura.io.files.AtomicFile;
import apertura.io.goals.GoalFiles;
import apertura.io.machine.MachineFile;
import apertura.io.plan.PlanFile;
import apertura.model.BadInputException;
import apertura.model.Case;
import apertura.model.GoalSet;
import apertura.model.Machine;
import apertura.model.Provenance;
import apertura.model.SavedPlan;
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

/** The {@code export} command. */
@Command(name = "export", sortOptions = false, description = "Writes a plan as DICOM RT, a PDF report or CSV tables.")
final class ExportCommand implements Runnable {
    @Mixin
    private CaseArgument source = new CaseArgument();

    @Parameters(index = "1", paramLabel = "PLAN.json", description = "The plan to export.")
    private Path planFile = Path.of("");

    @Option(names = "--format", required = true, paramLabel = "dicom|pdf|csv", description = "What to write.")
    private Format format = Format.DICOM;

    @Option(
            names = {"-o", "--output"},
            required = true,
            paramLabel = "PATH",
            description = "A folder for dicom and csv, a file for pdf.")
    private Path output = Path.of("");

    @Option(
            names = "--machine",
            paramLabel = "NAME|FILE",
            description = "generic (the default), mlc120, mlc120hd, mlc160, or a machine file.")
    private String machineName = "generic";

    @Option(names = "--goals", paramLabel = "FILE", description = "Goals to report instead of the plan's own.")
    private @Nullable Path goalFile;

    @Option(
            names = {"--anonymise", "--anonymize"},
            description = "Leaves out the patient's name, ID and UIDs, and the names of the case and the plan.")
    private boolean anonymise;

    @Option(names = "--overwrite", description = "Replaces an earlier export.")
    private boolean overwrite;

    @Spec
    private @Nullable CommandSpec spec;

    @Override
    public void run() {
        PrintWriter out = Objects.requireNonNull(spec).commandLine().getOut();
        PrintWriter err = spec.commandLine().getErr();
        Machine machine = MachineFile.find(machineName);
        if (!format.isFolder()) {
            source.checkOutput(output);
            AtomicFile.checkDistinct(
                    output, planFile, Path.of(machineName), Objects.requireNonNullElse(goalFile, planFile));
        }
        Export export = new Export(format, output);
        export.check(overwrite);
        Case patientCase = source.open(err);
        SavedPlan saved = plan(patientCase);
        String name = String.valueOf(planFile.getFileName()).replaceFirst("(?i)\\.json$", "");
        ExportData exportData;
        try {
            exportData = ExportData.of(patientCase, name, saved, machine, anonymise);
        } catch (BadInputException e) {
            throw e.in(planFile);
        }
        int files;
        try (ConsoleProgress progress = new ConsoleProgress(err)) {
            files = export.write(exportData, overwrite, progress);
        }
        out.println(Report.size(saved.plan()) + " on the machine " + machine.name() + ": "
                + exportData.delivery().summary() + ".");
        out.println("Wrote " + (format.isFolder() ? files + " files to " : "") + output);
        exportData
                .notes()
                .forEach(note -> err.println(
                        (note.startsWith(Provenance.WARNING) ? "" : "Note: ") + CaseSummary.printable(note)));
        if (format == Format.DICOM && exportData.unknownDoseNote().isPresent()) {
            err.println("Warning: DICOM has no value for unknown dose, so the RT Dose holds 0 there.");
        }
        if (format != Format.DICOM && saved.goals().goals().isEmpty()) {
            err.println("Note: The plan has no goals to report; give them with --goals.");
        }
    }

    private SavedPlan plan(Case patientCase) {
        SavedPlan saved = PlanFile.read(planFile, patientCase);
        Path file = goalFile;
        if (file == null) {
            return saved;
        }
        GoalSet goals = GoalFiles.read(file);
        try {
            goals.check(patientCase);
        } catch (BadInputException e) {
            throw e.in(file);
        }
        return new SavedPlan(saved.plan(), goals, saved.settings(), saved.summary());
    }
}
