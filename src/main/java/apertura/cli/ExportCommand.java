package apertura.cli;

import apertura.evaluation.scenario.Shift;
import apertura.io.dicom.DicomExport;
import apertura.io.dicom.DicomFiles;
import apertura.io.export.Export;
import apertura.io.export.Format;
import apertura.io.exportdata.ExportData;
import apertura.io.files.AtomicFile;
import apertura.io.files.Faults;
import apertura.io.machine.MachineFile;
import apertura.model.BadInputException;
import apertura.model.Case;
import apertura.model.Decimals;
import apertura.model.DoseStyle;
import apertura.model.GoalSet;
import apertura.model.Machine;
import apertura.workflow.ExportPlan;
import apertura.workflow.OpenPlan;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The {@code export} command. */
@Command(name = "export", sortOptions = false, description = "Writes a plan as DICOM RT, a PDF report or CSV tables.")
final class ExportCommand extends Subcommand {
    @Mixin
    private CaseArgument source = new CaseArgument();

    @Parameters(
            index = "1",
            arity = "0..1",
            paramLabel = "PLAN.json",
            description = "The plan to export. Without one, dicom writes the structures alone.")
    private @Nullable Path planArgument;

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
            description = "generic, mlc120, mlc120hd, mlc160, or a machine file. Default: the plan's own, or generic.")
    private @Nullable String machineName;

    @Option(names = "--goals", paramLabel = "FILE", description = "Goals to report instead of the plan's own.")
    private @Nullable Path goalFile;

    @Option(
            names = {"--anonymise", "--anonymize"},
            description = "Leaves out the patient's name, ID and UIDs, and the names of the case and the plan.")
    private boolean anonymise;

    @Option(
            names = "--copy-anatomy",
            description = "Also writes the CT and the structures that the clinic already has.")
    private boolean copyAnatomy;

    @Option(
            names = "--shift",
            paramLabel = "MM",
            description = "Adds DVH bands and worst cases under set-up errors of this length to the PDF.")
    private double shiftMm;

    @Option(names = "--recompute", description = "With --shift: the dose engine computes each scenario.")
    private boolean recompute;

    @Option(
            names = "--isodoses",
            paramLabel = "LIST",
            description = "The PDF's isodose lines, such as \"5 Gy, 20 Gy, 95%%\".")
    private String isodoses = "";

    @Option(
            names = "--wash",
            paramLabel = "FROM,TO",
            description = "The ends of the PDF's colour wash, such as \"5 Gy, 110%%\".")
    private @Nullable String wash;

    @Option(names = "--overwrite", description = "Replaces an earlier export.")
    private boolean overwrite;

    @Override
    void run(PrintWriter out, PrintWriter err) {
        Faults.in("--shift", () -> Shift.scenarios(shiftMm));
        if (shiftMm > 0 ? format != Format.PDF : recompute) {
            throw new BadInputException("--shift is for --format pdf, and --recompute for --shift");
        }
        DoseStyle style = style();
        Path planFile = planArgument;
        if (planFile == null) {
            anatomy(out, err);
            return;
        }
        if (DicomFiles.isDicom(planFile)) {
            throw new BadInputException(
                    planFile + ": another system's dose can be judged with evaluate, but not exported");
        }
        Machine named = machineName == null ? null : MachineFile.find(machineName);
        if (!format.isFolder()) {
            source.checkOutput(output);
            AtomicFile.checkDistinct(
                    output,
                    planFile,
                    machineName == null ? planFile : Path.of(machineName),
                    Objects.requireNonNullElse(goalFile, planFile));
        }
        Export export = new Export(format, output);
        export.check(overwrite);
        export.checkSpares(source::parts);
        GoalsOption given = goalFile == null ? null : GoalsOption.of(goalFile);
        OpenPlan plan = OpenPlan.read(
                planFile,
                source.open(err),
                opened -> given == null ? opened : given.define(opened),
                Objects.requireNonNullElse(named, Machine.GENERIC));
        Machine machine = Objects.requireNonNullElse(named, plan.machine());
        GoalSet goals = given == null || given.isEmpty()
                ? plan.saved().goals()
                : plan.onItsPriors(given.read(plan.dosedCase()));
        String name = String.valueOf(planFile.getFileName()).replaceFirst("(?i)\\.json$", "");
        ExportData exportData;
        int files;
        try (ConsoleProgress progress = new ConsoleProgress(err)) {
            exportData = Faults.in(
                    planFile,
                    () -> new ExportPlan(machine, anonymise, copyAnatomy, shiftMm, recompute)
                            .prepare(plan, name, goals, progress)
                            .styled(style));
            files = export.write(exportData, overwrite, progress);
        }
        out.println(plan.plan().size() + " on the machine " + machine.name() + ": "
                + exportData.delivery().summary() + ".");
        out.println("Wrote " + (format.isFolder() ? files + " files to " : "") + output);
        Report.notes(
                err,
                Stream.concat(plan.densityNote().stream(), exportData.notes().stream())
                        .toList());
        if (format == Format.DICOM) {
            attachment(exportData.patientCase(), err);
        }
        if (format == Format.DICOM && exportData.unknownDoseNote().isPresent()) {
            err.println("Warning: DICOM has no value for unknown dose, so the RT Dose holds 0 there.");
        }
        if (format != Format.DICOM && goals.goals().isEmpty()) {
            err.println("Note: The plan has no goals to report; give them with --goals.");
        }
    }

    private DoseStyle style() {
        if (format != Format.PDF && (wash != null || !isodoses.isEmpty())) {
            throw new BadInputException("--isodoses and --wash are for --format pdf");
        }
        DoseStyle usual = DoseStyle.USUAL;
        List<DoseStyle.Level> ends = Faults.in(
                "--wash", () -> wash == null ? List.of(usual.washFrom(), usual.washTo()) : DoseStyle.levels(wash));
        if (ends.size() != 2) {
            throw new BadInputException("--wash takes two doses, such as \"5 Gy, 110%\"");
        }
        return new DoseStyle(
                Faults.in("--isodoses", () -> DoseStyle.levels(isodoses)),
                ends.get(0),
                ends.get(1),
                usual.colours(),
                usual.opacity());
    }

    private void anatomy(PrintWriter out, PrintWriter err) {
        if (format != Format.DICOM) {
            throw new BadInputException(
                    "--format " + format + " needs PLAN.json; only dicom can be written without a plan");
        }
        Export export = new Export(format, output);
        export.check(overwrite);
        export.checkSpares(source::parts);
        Case defined = GoalsOption.define(source.open(err), goalFile);
        Case patientCase = anonymise ? defined.anonymised() : copyAnatomy ? defined.detached() : defined;
        int files;
        try (ConsoleProgress progress = new ConsoleProgress(err)) {
            files = export.writeAnatomy(patientCase, overwrite, progress);
        }
        out.println("Wrote " + Decimals.count(files, "file") + " to " + output);
        attachment(patientCase, err);
    }

    private static void attachment(Case patientCase, PrintWriter err) {
        String note = DicomExport.attachment(patientCase);
        if (!note.isEmpty()) {
            err.println("Note: " + CaseSummary.printable(note) + " --copy-anatomy writes them too.");
        }
    }
}
