package apertura.cli;

import apertura.dose.StructureDose;
import apertura.evaluation.Evaluation;
import apertura.evaluation.Statistics;
import apertura.io.dicom.SumFile;
import apertura.io.exportdata.SumData;
import apertura.io.pdf.SumReport;
import apertura.model.BadInputException;
import apertura.model.Case;
import apertura.model.Decimals;
import apertura.model.DoseKind;
import apertura.model.GoalSet;
import apertura.model.Note;
import apertura.model.Weighting;
import apertura.workflow.DoseName;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "sum",
        sortOptions = false,
        description = "Adds plans and RT Doses on the case's grid, as physical dose, EQD2 or BED.")
final class SumCommand extends Subcommand {
    @Mixin
    private CaseArgument source = new CaseArgument();

    @Parameters(
            index = "1..*",
            arity = "1..*",
            paramLabel = "DOSE",
            description = "A plan file or an RT Dose; FILE@N if it was given in N fractions.")
    private List<String> doses = new ArrayList<>();

    @Option(
            names = {"-o", "--output"},
            required = true,
            paramLabel = "SUM.dcm",
            description = "The RT Dose to write.")
    private Path output = Path.of("");

    @Option(
            names = "--eqd2",
            paramLabel = "GY",
            description = "Converts each dose to EQD2 with this alpha/beta before adding.")
    private @Nullable Double eqd2Gy;

    @Option(names = "--bed", paramLabel = "GY", description = "The same for BED.")
    private @Nullable Double bedGy;

    @Mixin
    private RegistrationOption registration = new RegistrationOption();

    @Option(
            names = "--goals",
            paramLabel = "FILE",
            description =
                    "Judges these goals on the sum. A structure's own alpha/beta holds for its figures and its DVH.")
    private @Nullable Path goalFile;

    @Option(
            names = "--report",
            paramLabel = "FILE.pdf",
            description = "Also writes a report, with goals, DVHs and slices.")
    private @Nullable Path report;

    @Mixin
    private OverwriteOption overwrite = new OverwriteOption();

    @Override
    void run(PrintWriter out, PrintWriter err) {
        if (eqd2Gy != null && bedGy != null) {
            throw new BadInputException("give --eqd2 or --bed, not both");
        }
        Weighting wanted = eqd2Gy != null
                ? Weighting.of(DoseKind.EQD2, eqd2Gy)
                : bedGy != null ? Weighting.of(DoseKind.BED, bedGy) : Weighting.PHYSICAL;
        checkOutputs();
        GoalsOption given = goalFile == null ? null : GoalsOption.of(goalFile);
        Case opened = source.open(err);
        Case patientCase = given == null ? opened : given.define(opened);
        GoalSet goals = given == null || given.isEmpty() ? GoalSet.EMPTY : given.read(patientCase.withoutBeams());
        SumData sum = SumData.of(patientCase, registration.open(doses, source, patientCase, err), wanted);
        Evaluation evaluation = sum.judge(goals);
        if (report != null) {
            SumReport.write(sum, goals, report);
        }
        SumFile.write(sum, output);
        sum.parts().forEach(part -> out.println(CaseSummary.printable(part.name()) + ": " + part.describe()));
        out.println();
        Table table = new Table("llrrrr", "Structure", "Dose", "Mean", "D95%", "Max", "Known in");
        for (StructureDose dose : sum.view().structures(sum.physical(), goals.biology())) {
            Statistics figures = Statistics.of(dose);
            table.add(
                    CaseSummary.printable(dose.structure().name()),
                    sum.kindIn(dose.structure(), goals.biology()).toString(),
                    gy(figures.meanGy()),
                    gy(figures.d95Gy()),
                    gy(figures.maxGy()),
                    Decimals.plain(Math.floor(1000 * dose.coveredShare()) / 10) + "%");
        }
        table.print(out);
        out.println();
        if (!evaluation.results().isEmpty()) {
            out.println("On the whole sum, as " + sum.physical().weighting() + " unless the goal says otherwise:");
            Report.table(out, evaluation);
        }
        out.println("Wrote " + output + " (" + sum.dose().weighting() + ")" + (report == null ? "" : " and " + report));
        Report.notes(err, sum.notes().stream().filter(Note::isWarning).toList());
        Report.warnings(err, evaluation);
    }

    private static String gy(double gy) {
        return Decimals.fixed(gy, 2) + " Gy";
    }

    private void checkOutputs() {
        Path[] inputs = Stream.of(
                        doses.stream().map(dose -> DoseName.of(dose).path()),
                        registration.files().stream(),
                        Stream.ofNullable(goalFile))
                .flatMap(paths -> paths)
                .toArray(Path[]::new);
        overwrite.checkDoseAndReport(output, SumFile::wrote, report, source, inputs);
    }
}
