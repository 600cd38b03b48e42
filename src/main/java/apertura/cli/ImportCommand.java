package apertura.cli;

import apertura.io.cases.FileContent;
import apertura.io.files.AtomicFile;
import apertura.io.hdf5.CaseFile;
import apertura.model.Case;
import java.io.PrintWriter;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The {@code import} command. */
@Command(
        name = "import",
        description = "Converts a DICOM, CERR, matRad, CORT or PortPy case to a case file, which opens faster.")
final class ImportCommand extends Subcommand {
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

    @Override
    void run(PrintWriter out, PrintWriter err) {
        source.checkOutput(output);
        if (goalFile != null) {
            AtomicFile.checkDistinct(output, goalFile);
        }
        overwrite.check(output, FileContent.CASE);
        Case patientCase = GoalsOption.define(source.open(err, anonymise), goalFile);
        long nonZeros;
        try (ConsoleProgress progress = new ConsoleProgress(err)) {
            nonZeros = CaseFile.write(patientCase, output, compress, progress);
        }
        CaseSummary.print(out, patientCase, nonZeros);
        out.println();
        out.println("Wrote " + output);
    }
}
