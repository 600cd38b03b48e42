package apertura.cli;

import apertura.io.cases.FileContent;
import apertura.io.dicom.SpatialRegistration;
import apertura.model.BadInputException;
import apertura.model.Case;
import apertura.model.Rigid;
import apertura.model.Vec3;
import apertura.structures.registration.CtBlend;
import apertura.workflow.Register;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "register",
        sortOptions = false,
        description =
                "Registers an earlier CT to the case's, rigidly and on the bones. Look at the picture before you use it.")
final class RegisterCommand extends Subcommand {
    @Mixin
    private CaseArgument source = new CaseArgument();

    @Parameters(index = "1", paramLabel = "CT", description = "The earlier CT: a DICOM folder, or any other case.")
    private Path otherCt = Path.of("");

    @Option(
            names = {"-o", "--output"},
            paramLabel = "REG.dcm",
            description = "The DICOM registration to write. The blended picture goes beside it, as REG.dcm.png.")
    private @Nullable Path output;

    @Option(
            names = "--nudge",
            split = ",",
            paramLabel = "X,Y,Z[,RX,RY,RZ]",
            hideParamSyntax = true,
            description = "Moves the earlier CT further, in mm, and turns it, in degrees.")
    private List<Double> nudge = new ArrayList<>();

    @Mixin
    private OverwriteOption overwrite = new OverwriteOption();

    @Override
    void run(PrintWriter out, PrintWriter err) {
        if (nudge.size() % 3 != 0 || nudge.size() > 6 || !nudge.stream().allMatch(Double::isFinite)) {
            throw new BadInputException("--nudge takes three shifts in mm, and may add three turns in degrees");
        }
        Path file = output;
        if (file != null) {
            source.checkOutput(file);
            if (!SpatialRegistration.wrote(file)) {
                overwrite.check(file, FileContent.OTHER);
            }
        }
        Case patientCase = source.open(err);
        Register found;
        try (ConsoleProgress progress = new ConsoleProgress(err)) {
            found = Register.of(patientCase, otherCt, progress);
        }
        Rigid toCase = found.match().nudged(triple(0), triple(3));
        out.println(
                "The earlier CT is " + toCase.describe(found.match().centreMm()) + ", about the centre of the bones.");
        out.println("From its coordinates to the case's:");
        double[] matrix = toCase.matrix();
        for (int row = 0; row < 3; row++) {
            out.println(Arrays.stream(matrix, 4 * row, 4 * row + 4)
                    .mapToObj(value -> String.format(Locale.ROOT, "%12.6f", value))
                    .collect(Collectors.joining()));
        }
        Report.notes(err, found.notes());
        if (file != null) {
            Path picture = file.resolveSibling(file.getFileName() + ".png");
            found.accepted(toCase).write(patientCase, file);
            found.writePicture(toCase, picture);
            out.println("Wrote " + file + " and " + picture + ". " + CtBlend.LEGEND);
            out.println("To accept it, give it to sum, plan or evaluate with --registration.");
        }
    }

    private Vec3 triple(int from) {
        return nudge.size() > from
                ? new Vec3(nudge.get(from), nudge.get(from + 1), nudge.get(from + 2))
                : new Vec3(0, 0, 0);
    }
}
