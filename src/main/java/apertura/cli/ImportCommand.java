package apertura.cli;

import apertura.io.cases.FileContent;
import apertura.io.files.AtomicFile;
import apertura.io.hdf5.CaseFile;
import apertura.model.Case;
import java.nio.file.Path;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** The {@code import} command. */
@Command(
        name = "import",
        description = "Converts a DICOM, CERR, matRad, CORT or PortPy case to a case file, which opens faster.")
final class ImportCommand implements Runnable {
    @Mixin
    private CaseArgument source = new CaseArgument();

    @Option(
            names = {"-o", "--output"},
            required = true,
            paramLabel = "CASE.h5",
            description = "The case file to write.")
    private Path output = Path.of("");

    @Option(
            names = "--goals",
            paramLabel = "FILE",
            description = "Also stores the structures that this goal file defines.")
    private @Nullable Path goalFile;

    @Option(names = "--compress", description = "Writes a smaller file that is slower to open.")
    private boolean compress;

    @Option(
            names = {"--anonymise", "--anonymize"},
            description = "Leaves out the patient's name, ID and UIDs, and the source's name.")
    private boolean anonymise;

    @Mixin
    private OverwriteOption overwrite = new OverwriteOption();

    @Spec
    private @Nullable CommandSpec spec;

    @Override
    public void run() {
        CommandLine line = Objects.requireNonNull(spec).commandLine();
        source.checkOutput(output);
        if (goalFile != null) {
            AtomicFile.checkDistinct(output, goalFile);
        }
        overwrite.check(output, FileContent.CASE);
        Case patientCase = GoalsOption.define(source.open(line.getErr(), anonymise), goalFile);
        long nonZeros;
        try (ConsoleProgress progress = new ConsoleProgress(line.getErr())) {
            nonZeros = CaseFile.write(patientCase, output, compress, progress);
        }
        CaseSummary.print(line.getOut(), patientCase, nonZeros);
        line.getOut().println();
        line.getOut().println("Wrote " + output);
    }
}
