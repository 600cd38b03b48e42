package apertura.cli;

import apertura.dose.Aiming;
import apertura.dose.BeamSet;
import apertura.io.cases.FileContent;
import apertura.io.files.AtomicFile;
import apertura.io.files.Faults;
import apertura.io.hdf5.BeamSetFile;
import apertura.io.hdf5.CaseFile;
import apertura.io.machine.MachineFile;
import apertura.io.machine.Preset;
import apertura.model.BadInputException;
import apertura.model.BeamQuality;
import apertura.model.Case;
import apertura.model.GoalSet;
import apertura.model.Machine;
import apertura.workflow.ComputeBeams;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The {@code beams} command. */
@Command(
        name = "beams",
        sortOptions = false,
        description = "Computes beamlet matrices from the CT, and stores them in a new case file.")
final class BeamsCommand extends Subcommand {
    @Mixin
    private CaseArgument source = new CaseArgument();

    @Mixin
    private GoalsOption goals = new GoalsOption();

    @Option(
            names = {"-o", "--output"},
            required = true,
            paramLabel = "NEW.h5",
            description = "The case file to write.")
    private Path output = Path.of("");

    @Option(names = "--every", paramLabel = "DEG", description = "The step between gantry angles (default: 10).")
    private @Nullable Double everyDeg;

    @Option(
            names = "--gantry",
            split = ",",
            paramLabel = "LIST",
            description = "The gantry angles, with commas between.")
    private List<Double> gantries = new ArrayList<>();

    @Option(names = "--couch", split = ",", paramLabel = "LIST", description = "The couch angles (default: 0).")
    private List<Double> couches = new ArrayList<>();

    @Option(
            names = "--beamlet",
            paramLabel = "MM",
            description =
                    "A beamlet's width (default: ${DEFAULT-VALUE}). It is square, unless the machine has leaves of its own.")
    private double beamletMm = Aiming.USUAL_BEAMLET_MM;

    @Option(
            names = "--machine",
            paramLabel = "NAME|FILE",
            description = "generic, mlc120, mlc120hd, mlc160, or a machine file.")
    private String machineName = Preset.GENERIC.id();

    @Option(
            names = "--energy",
            paramLabel = "LABEL",
            description = "Which of the machine's beams to use, such as 6, 10 or 6FFF. Default: its first.")
    private @Nullable String energy;

    @Mixin
    private OverwriteOption overwrite = new OverwriteOption();

    @Override
    void run(PrintWriter out, PrintWriter err) {
        if (everyDeg != null && !gantries.isEmpty()) {
            throw new BadInputException("give --every or --gantry, not both");
        }
        BeamSet.Choice choice = new BeamSet.Choice(
                gantries.isEmpty()
                        ? BeamSet.Choice.every(Objects.requireNonNullElse(everyDeg, BeamSet.Choice.USUAL_STEP_DEG))
                        : gantries,
                !gantries.isEmpty(),
                couches.isEmpty() ? List.of(0.0) : couches,
                beamletMm);
        Machine found = MachineFile.find(machineName);
        Machine machine = energy == null ? found : found.using(BeamQuality.parse(energy));
        source.checkOutput(output);
        AtomicFile.checkDistinct(output, goals.file(), Path.of(machineName));
        overwrite.check(output, FileContent.CASE);
        Case anatomy = goals.define(source.open(err)).withoutBeams();
        GoalSet goalSet = goals.read(anatomy);
        try (ConsoleProgress progress = new ConsoleProgress(err)) {
            BeamSet beams =
                    Faults.in(source.path(), () -> ComputeBeams.of(anatomy, goalSet, machine, choice, progress));
            long nonZeros = BeamSetFile.write(beams, output, progress);
            CaseSummary.print(out, CaseFile.read(output, progress), nonZeros);
            beams.warnings().forEach(warning -> err.println("Warning: " + warning));
        }
        out.println();
        out.println("Wrote " + output);
    }
}
