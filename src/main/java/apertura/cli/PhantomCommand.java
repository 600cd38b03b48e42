package apertura.cli;

import apertura.dose.phantom.PelvisPhantom;
import apertura.io.files.AtomicFile;
import apertura.io.goals.GoalFiles;
import apertura.io.hdf5.CaseFile;
import apertura.model.BadInputException;
import apertura.model.Case;
import java.nio.file.Path;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** The {@code phantom} command. */
@Command(name = "phantom", description = "Writes a synthetic pelvis as a case file; by default, the sample case.")
final class PhantomCommand implements Runnable {
    @Option(
            names = {"-o", "--output"},
            required = true,
            paramLabel = "CASE.h5",
            description = "The case file to write.")
    private Path output = Path.of("");

    @Option(
            names = "--voxel",
            paramLabel = "MM",
            description = "The voxel size, from 1 to 15 (default: ${DEFAULT-VALUE}).")
    private double voxelMm = PelvisPhantom.SAMPLE.voxelMm();

    @Option(
            names = "--angles",
            paramLabel = "N",
            description = "The number of evenly spaced beams (default: ${DEFAULT-VALUE}).")
    private int angles = PelvisPhantom.SAMPLE.angles();

    @Option(
            names = "--beamlet",
            paramLabel = "MM",
            description = "The beamlet size, from 2 to 30 (default: ${DEFAULT-VALUE}).")
    private double beamletMm = PelvisPhantom.SAMPLE.beamletMm();

    @Option(names = "--goals", paramLabel = "FILE", description = "Also writes the phantom's goals to this file.")
    private @Nullable Path goals;

    @Option(names = "--compress", description = "Writes a smaller file that is slower to open.")
    private boolean compress;

    @Spec
    private @Nullable CommandSpec spec;

    @Override
    public void run() {
        CommandLine line = Objects.requireNonNull(spec).commandLine();
        PelvisPhantom phantom = new PelvisPhantom(voxelMm, angles, beamletMm);
        AtomicFile.checkWritable(output);
        if (goals != null) {
            AtomicFile.checkWritable(goals);
            if (goals.toAbsolutePath()
                    .normalize()
                    .equals(output.toAbsolutePath().normalize())) {
                throw new BadInputException(goals + ": the case and its goals need different files");
            }
        }
        Case patientCase = phantom.build();
        long nonZeros;
        try (ConsoleProgress progress = new ConsoleProgress(line.getErr())) {
            nonZeros = CaseFile.write(patientCase, output, compress, progress);
        }
        if (goals != null) {
            GoalFiles.write(patientCase.provenance().suggestedGoals(), goals);
        }
        CaseSummary.print(line.getOut(), patientCase, nonZeros);
        line.getOut().println();
        line.getOut().println("Wrote " + output + (goals == null ? "" : " and " + goals));
    }
}
