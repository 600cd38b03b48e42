package apertura.cli;

import apertura.evaluation.audit.CaseNotes;
import apertura.evaluation.check.Gamma;
import apertura.evaluation.check.PointCheck;
import apertura.evaluation.check.SecondCheck;
import apertura.io.dicom.CheckedDoseFile;
import apertura.io.files.Faults;
import apertura.io.machine.MachineFile;
import apertura.io.machine.Preset;
import apertura.io.pdf.CheckReport;
import apertura.model.BadInputException;
import apertura.model.Case;
import apertura.model.ClinicPlan;
import apertura.model.DoseGrid;
import apertura.model.EngineChoice;
import apertura.model.Machine;
import apertura.model.Note;
import apertura.model.Progress;
import apertura.workflow.ClinicFiles;
import apertura.workflow.OpenPlan;
import apertura.workflow.Recalculate;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The {@code dose} command. */
@Command(
        name = "dose",
        sortOptions = false,
        description = "Recomputes a plan's dose from the CT, and compares it with the plan's own.")
final class DoseCommand extends Subcommand {
    @Mixin
    private CaseArgument source = new CaseArgument();

    @Parameters(
            index = "1",
            paramLabel = "PLAN",
            description = "A plan file, an RT Plan, or the name of a plan in the case.")
    private Path planFile = Path.of("");

    @Option(
            names = {"-o", "--output"},
            required = true,
            paramLabel = "DOSE.dcm",
            description = "The RT Dose to write.")
    private Path output = Path.of("");

    @Option(
            names = "--machine",
            paramLabel = "NAME|FILE",
            description =
                    "generic, mlc120, mlc120hd, mlc160, or a machine file. Default: the plan's own, or the preset with its leaves.")
    private @Nullable String machineName;

    @Mixin
    private EngineOptions engine = new EngineOptions();

    @Option(
            names = "--second-check",
            description =
                    "Uses the engine that did not give the plan its dose, and for a dose from elsewhere the Monte Carlo.")
    private boolean secondCheck;

    @Option(
            names = "--tolerance",
            paramLabel = "PERCENT",
            description = "How far the point dose of a beam, or of all, may differ (default: ${DEFAULT-VALUE}).")
    private double tolerancePercent = PointCheck.USUAL_TOLERANCE_PERCENT;

    @Option(
            names = "--against",
            paramLabel = "RTDOSE",
            description = "The dose to compare with. Default: the plan's own, if the case has it.")
    private @Nullable Path against;

    @Option(names = "--percent", paramLabel = "X", description = "Gamma's dose criterion (default: ${DEFAULT-VALUE}).")
    private double percent = Gamma.Criteria.USUAL.percent();

    @Option(names = "--mm", paramLabel = "X", description = "Gamma's distance criterion (default: ${DEFAULT-VALUE}).")
    private double mm = Gamma.Criteria.USUAL.mm();

    @Option(
            names = "--goals",
            paramLabel = "FILE",
            description =
                    "Applies the structures and densities that this goal file defines. A plan file keeps its own densities.")
    private @Nullable Path goalFile;

    @Option(names = "--report", paramLabel = "FILE.pdf", description = "Also writes a report, with gamma maps.")
    private @Nullable Path report;

    @Option(names = "--json", description = "Prints JSON instead of a table.")
    private boolean json;

    @Mixin
    private OverwriteOption overwrite = new OverwriteOption();

    @Override
    void run(PrintWriter out, PrintWriter err) throws IOException {
        SecondCheck.Criteria criteria = new SecondCheck.Criteria(new Gamma.Criteria(percent, mm), tolerancePercent);
        EngineChoice choice = engine.choice();
        Function<Machine, Recalculate> on = machine -> new Recalculate(machine, choice, secondCheck, criteria);
        Machine named = machineName == null ? null : MachineFile.find(machineName);
        checkOutputs();
        Case patientCase = source.open(err);
        SecondCheck check;
        String planUid = "";
        boolean ownPlan;
        try (ConsoleProgress progress = new ConsoleProgress(err)) {
            DoseGrid other = other(patientCase, progress);
            Optional<ClinicPlan> theirs = ClinicFiles.withBeams(planFile, patientCase, source.referenceGy(), progress);
            ownPlan = theirs.isEmpty();
            if (theirs.isPresent()) {
                ClinicPlan found = theirs.get();
                ClinicPlan plan = other == null ? found : found.with(found.name(), other, found.notes());
                Machine machine =
                        named != null ? named : Preset.withLeavesOf(plan).machine();
                Case defined = GoalsOption.define(patientCase, goalFile);
                check = Faults.in(planFile, () -> on.apply(machine).of(defined, plan, progress));
                planUid = plan.uid();
            } else {
                check = own(patientCase, named, other, on, progress);
            }
        }
        if (report != null) {
            CheckReport.write(check, String.valueOf(planFile.getFileName()), report);
        }
        CheckedDoseFile.write(check, planUid, output);

        // What casts doubt on the figures comes before them.
        Report.notes(err, new CaseNotes(Note.warnings(check.notes()), List.of()));
        err.flush();
        if (json) {
            printJson(check, out);
        } else {
            print(check, ownPlan, out);
        }
        Report.notes(
                err,
                CaseNotes.of(check.patientCase(), List.of())
                        .with(check.notes().stream()
                                .filter(note -> !note.isWarning())
                                .toList()));
    }

    private void checkOutputs() {
        Path[] inputs = Stream.of(planFile, against, goalFile, machineName == null ? null : Path.of(machineName))
                .filter(Objects::nonNull)
                .toArray(Path[]::new);
        overwrite.checkDoseAndReport(output, CheckedDoseFile::wrote, report, source, inputs);
    }

    private @Nullable DoseGrid other(Case patientCase, Progress progress) {
        Path path = against;
        return path == null
                ? null
                : ClinicFiles.find(path, patientCase, source.referenceGy(), progress)
                        .orElseThrow(() -> new BadInputException(path + ": --against needs an RT Dose"))
                        .dose();
    }

    private SecondCheck own(
            Case opened,
            @Nullable Machine named,
            @Nullable DoseGrid other,
            Function<Machine, Recalculate> on,
            Progress progress) {
        OpenPlan plan = OpenPlan.read(
                planFile,
                opened,
                shaped -> GoalsOption.define(shaped, goalFile),
                Objects.requireNonNullElse(named, Machine.GENERIC));
        return Faults.in(
                planFile,
                () -> on.apply(Objects.requireNonNullElse(named, plan.machine()))
                        .of(plan, other, progress));
    }

    private void print(SecondCheck check, boolean ownPlan, PrintWriter out) {
        boolean compared = check.gamma() != null;
        UnaryOperator<List<String>> columns =
                cells -> compared ? cells : List.of(cells.get(0), cells.get(1), cells.get(3), cells.get(5));
        Table table = new Table(
                compared ? "lrrrrrr" : "lrrr",
                columns.apply(SecondCheck.Row.HEADS).toArray(String[]::new));
        check.structures()
                .forEach(row -> table.add(columns.apply(row.cells()).stream()
                        .map(CaseSummary::printable)
                        .toArray(String[]::new)));
        table.print(out);
        out.println(
                compared
                        ? "The figures are Apertura's; a difference is what it has more than the plan's own dose.\n"
                        : "");
        out.println(check.point().title() + ":");
        Table beams = new Table(
                compared ? "llrrrl" : "llr",
                PointCheck.HEADS.stream().limit(compared ? 6 : 3).toArray(String[]::new));
        check.point()
                .rows()
                .forEach(row -> beams.add(row.stream()
                        .limit(compared ? 6 : 3)
                        .map(CaseSummary::printable)
                        .toArray(String[]::new)));
        beams.print(out);
        out.println();
        check.summary().forEach(out::println);
        if (!compared && ownPlan) {
            out.println("To hold it against the other engine's, add --second-check.");
        }
        out.println("Wrote " + output + (report == null ? "" : " and " + report));
    }

    private static void put(PointCheck point, ObjectNode node) {
        node.putArray("atMm")
                .add(point.pointMm().x())
                .add(point.pointMm().y())
                .add(point.pointMm().z());
        node.put("gy", point.oursGy());
        if (point.isCompared()) {
            node.put("otherGy", point.theirsGy())
                    .put("differencePercent", point.differencePercent())
                    .put("tolerancePercent", point.tolerancePercent())
                    .put("pass", point.passes());
        }
        ArrayNode beams = node.putArray("beams");
        for (PointCheck.BeamDose beam : point.beams()) {
            ObjectNode row = beams.addObject()
                    .put("name", beam.name())
                    .put("energy", beam.energy().toString())
                    .put("gy", beam.oursGy());
            if (Double.isFinite(point.differencePercent(beam))) {
                row.put("otherGy", beam.theirsGy()).put("differencePercent", point.differencePercent(beam));
            }
        }
    }

    private static void printJson(SecondCheck check, PrintWriter out) throws IOException {
        ObjectMapper mapper = new ObjectMapper();
        ObjectNode root = mapper.createObjectNode()
                .put("machine", check.machine().name())
                .put("engine", check.calculation().engine().id())
                .put("noisePercent", check.noisePercent())
                .put("maxGy", check.dose().maxGy());
        if (check.calculation().isMonteCarlo()) {
            root.put("seed", check.calculation().seed());
        }
        Note.warnings(check.notes()).forEach(root.putArray("warnings")::add);
        put(check.point(), root.putObject("point"));
        Gamma gamma = check.gamma();
        if (gamma != null) {
            root.putObject("gamma")
                    .put("percent", gamma.criteria().percent())
                    .put("mm", gamma.criteria().mm())
                    .put("points", gamma.points())
                    .put("pass", gamma.passPercent())
                    .put("ratio", Double.isFinite(gamma.ratio()) ? Double.valueOf(gamma.ratio()) : null);
        }
        ArrayNode structures = root.putArray("structures");
        for (SecondCheck.Row row : check.structures()) {
            structures
                    .addObject()
                    .put("name", row.structure().name())
                    .putPOJO("apertura", row.ours())
                    .putPOJO("other", row.theirs());
        }
        out.println(mapper.writerWithDefaultPrettyPrinter().writeValueAsString(root));
    }
}
