package apertura.cli;

import apertura.dose.commission.Agreement;
import apertura.dose.commission.Commissioning;
import apertura.dose.commission.Measurements;
import apertura.evaluation.audit.CaseNotes;
import apertura.io.beamdata.BeamData;
import apertura.io.cases.FileContent;
import apertura.io.files.AtomicFile;
import apertura.io.files.Faults;
import apertura.io.machine.MachineFile;
import apertura.io.machine.MachineWriter;
import apertura.io.machine.Preset;
import apertura.io.pdf.CommissionReport;
import apertura.model.Decimals;
import apertura.model.Machine;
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
            description = "Whose leaves and limits it has: generic, mlc120, mlc120hd, mlc160, or a machine file.")
    private String machineName = Preset.GENERIC.id();

    @Option(
            names = "--energy",
            paramLabel = "MV",
            description = "The beam's energy, where the files give none or several.")
    private double energyMv;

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
        Measurements data = BeamData.read(files, energyMv, unflattened);
        Commissioning fit;
        try (ConsoleProgress progress = new ConsoleProgress(err)) {
            fit = Faults.in(files.get(0), () -> Commissioning.of(data, name, progress));
        }
        Machine machine = fit.machine(base, name, gyPerMu);
        CommissionReport.write(fit, machine, data.notes(), pdf);
        MachineWriter.write(machine, output);
        Table table = new Table("lrrr", "Scan", "Readings", "Worst (%)", "Rms (%)");
        for (Agreement curve : fit.agreements()) {
            table.add(
                    curve.scan().toString(),
                    Long.toString(curve.judged().count()),
                    Decimals.fixed(curve.worstPercent(), 2),
                    Decimals.fixed(curve.rmsPercent(), 2));
        }
        table.print(out);
        out.println();
        fit.summary(machine).forEach(out::println);
        out.println("Wrote " + output + " and " + pdf);
        Report.notes(err, new CaseNotes(fit.warnings(), data.notes()));
    }
}
