package apertura.cli;

import apertura.dose.phantom.CubePhantom;
import apertura.dose.phantom.PelvisPhantom;
import apertura.io.cases.FileContent;
import apertura.io.export.Export;
import apertura.io.export.Format;
import apertura.io.files.AtomicFile;
import apertura.io.goals.GoalFiles;
import apertura.io.hdf5.CaseFile;
import apertura.model.BadInputException;
import apertura.model.Case;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The {@code phantom} command. */
@Command(name = "phantom", description = "Writes a synthetic case file; by default, the sample case.")
final class PhantomCommand extends Subcommand {
    @Option(
            names = {"-o", "--output"},
            required = true,
            paramLabel = "CASE.h5",
            description = "The case file to write, or with --dicom the folder.")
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

    @Option(
            names = "--cube",
            paramLabel = "N",
            description =
                    "Instead of the pelvis, the papers' cube instance N: 1 to 3 have 4,096 voxels, 4 and 5 have 262,144.")
    private @Nullable Integer cube;

    @Option(names = "--seed", paramLabel = "N", description = "Of the cube (default: ${DEFAULT-VALUE}).")
    private long seed = 1;

    @Option(names = "--goals", paramLabel = "FILE", description = "Also writes the phantom's goals to this file.")
    private @Nullable Path goals;

    @Option(names = "--compress", description = "Writes a smaller file that is slower to open.")
    private boolean compress;

    @Option(
            names = "--dicom",
            description = "Writes only the CT and the structures, as a folder of DICOM files to try planning from.")
    private boolean dicom;

    @Mixin
    private OverwriteOption overwrite = new OverwriteOption();

    @Override
    void run(PrintWriter out, PrintWriter err) {
        for (String option : cube == null ? List.of("--seed") : List.of("--voxel", "--angles", "--beamlet")) {
            if (line().getParseResult().hasMatchedOption(option)) {
                throw new BadInputException(option + " does not apply to the " + (cube == null ? "pelvis" : "cube"));
            }
        }
        Export folder = new Export(Format.DICOM, output);
        if (dicom) {
            folder.check(overwrite.given());
        } else {
            AtomicFile.checkWritable(output);
            overwrite.check(output, FileContent.CASE);
        }
        if (goals != null) {
            AtomicFile.checkWritable(goals);
            overwrite.check(goals, FileContent.GOALS);
            if (goals.toAbsolutePath()
                    .normalize()
                    .equals(output.toAbsolutePath().normalize())) {
                throw new BadInputException(goals + ": the case and its goals need different files");
            }
        }
        Case patientCase = cube == null
                ? new PelvisPhantom(voxelMm, angles, beamletMm).build()
                : new CubePhantom(cube, seed).build();
        long nonZeros = 0;
        try (ConsoleProgress progress = new ConsoleProgress(err)) {
            if (dicom) {
                patientCase = patientCase.withoutBeams();
                folder.writeAnatomy(patientCase, true, progress);
            } else {
                nonZeros = CaseFile.write(patientCase, output, compress, progress);
            }
        }
        if (goals != null) {
            GoalFiles.write(patientCase.provenance().suggestedGoals(), goals);
        }
        CaseSummary.print(out, patientCase, nonZeros);
        out.println();
        out.println("Wrote " + output + (goals == null ? "" : " and " + goals));
    }
}
