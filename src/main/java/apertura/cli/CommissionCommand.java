package apertura.cli;

import apertura.dose.commission.Agreement;
import apertura.dose.commission.Commissioning;
import apertura.evaluation.audit.CaseNotes;
import apertura.io.beamdata.BeamData;
import apertura.io.cases.FileContent;
import apertura.io.files.AtomicFile;
import apertura.io.machine.MachineFile;
import apertura.io.machine.Preset;
import apertura.io.pdf.CommissionReport;
import apertura.model.BeamQuality;
import apertura.model.Decimals;
import apertura.model.Machine;
import apertura.workflow.Commission;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** The {@code commission} command. */
@Command(
        name = "commission",
        sortOptions = false,
        description = "Fits a beam model to measurements in water, and writes a machine file and a report.")
final class CommissionCommand implements Runnable {
    @Parameters(
            arity = "1..*",
            paramLabel = "FILE",
            description = "PTW .mcc, IBA ASCII, CSV or plain tables, or a folder of them.")
    private List<Path> files = new ArrayList<>();

    @Option(
            names = {"-o", "--output"},
            required = true,
            paramLabel = "MACHINE.json",
            description = "The machine file to write.")
    private Path output = Path.of("");

    @Option(names = "--report", paramLabel = "FILE.pdf", description = "The report. Default: beside the machine file.")
    private @Nullable Path report;

    @Option(names = "--name", paramLabel = "TEXT", description = "The machine's name (default: ${DEFAULT-VALUE}).")
    private String name = "Commissioned";

    @Option(
            names = "--machine",
            paramLabel = "NAME|FILE",
            description =
                    "Whose leaves and limits it has: generic, mlc120, mlc120hd, mlc160, or a machine file, whose other beams it keeps.")
    private String machineName = Preset.GENERIC.id();

    @Option(
            names = "--energy",
            paramLabel = "LABEL",
            description = "The beam's energy, such as 6 or 10FFF, where the files give none or several.")
    private @Nullable String energy;

    @Option(names = "--fff", description = "The beam has no flattening filter.")
    private boolean unflattened;

    @Option(
            names = "--gy-per-mu",
            paramLabel = "X",
            description =
                    "The dose of a monitor unit in a 100 mm field, 100 mm deep at the isocentre. Default: that of 1 cGy at the peak, with the surface at the isocentre.")
    private @Nullable Double gyPerMu;

    @Mixin
    private OverwriteOption overwrite = new OverwriteOption();

    @Spec
    private @Nullable CommandSpec spec;

    @Override
    public void run() {
        PrintWriter out = Objects.requireNonNull(spec).commandLine().getOut();
        PrintWriter err = spec.commandLine().getErr();
        Machine base = MachineFile.find(machineName);
        AtomicFile.checkWritable(output);
        Path pdf = report != null ? report : CommissionReport.beside(output);
        AtomicFile.checkWritable(pdf);
        AtomicFile.checkApart(pdf, output);
        for (Path target : List.of(output, pdf)) {
            AtomicFile.checkDistinct(
                    target,
                    BeamData.files(files).stream()
                            .filter(BeamData::mayHoldMeasurements)
                            .toArray(Path[]::new));
        }
        overwrite.check(output, FileContent.MACHINE);
        overwrite.check(pdf, FileContent.REPORT);
        BeamQuality named = energy == null ? new BeamQuality(0, false) : BeamQuality.parse(energy);
        Commission made;
        try (ConsoleProgress progress = new ConsoleProgress(err)) {
            made = Commission.of(
                    files,
                    new BeamQuality(named.energyMv(), named.unflattened() || unflattened),
                    base,
                    name,
                    gyPerMu,
                    progress);
        }
        made.write(output, pdf);
        Commissioning fit = made.fit();
        Table table = new Table("lrrrrr", "Scan", "Readings", "Worst (%)", "Rms (%)", "Monte Carlo: worst", "rms");
        for (int i = 0; i < fit.agreements().size(); i++) {
            Agreement curve = fit.agreements().get(i);
            Agreement monteCarlo = fit.sourceAgreements().get(i);
            table.add(
                    curve.scan().toString(),
                    Long.toString(curve.judged().count()),
                    Decimals.fixed(curve.worstPercent(), 2),
                    Decimals.fixed(curve.rmsPercent(), 2),
                    Decimals.fixed(monteCarlo.worstPercent(), 2),
                    Decimals.fixed(monteCarlo.rmsPercent(), 2));
        }
        table.print(out);
        out.println();
        made.summary().forEach(out::println);
        out.println("Wrote " + output + " and " + pdf);
        Report.notes(err, new CaseNotes(fit.warnings(), made.notes()));
    }
}
