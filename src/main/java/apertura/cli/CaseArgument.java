package apertura.cli;

import apertura.io.cases.CaseFiles;
import apertura.io.cases.ImportOptions;
import apertura.io.files.AtomicFile;
import apertura.model.Case;
import java.io.PrintWriter;
import java.nio.file.Path;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The case that a command works on. */
final class CaseArgument {
    @Parameters(
            index = "0",
            paramLabel = "CASE",
            description = "A case file, a CERR or matRad file, or a CORT or PortPy folder.")
    private Path path = Path.of("");

    @Option(
            names = "--im",
            paramLabel = "N",
            description = "Which IM entry of a CERR plan to use, when it has several.")
    private int entry;

    Path path() {
        return path;
    }

    Case open(PrintWriter err) {
        return open(err, false);
    }

    Case open(PrintWriter err, boolean anonymise) {
        try (ConsoleProgress progress = new ConsoleProgress(err)) {
            return CaseFiles.open(path, new ImportOptions(anonymise, entry), progress);
        }
    }

    /** Refuses, before any long work, an output that cannot be written or that would replace the case. */
    void checkOutput(Path output) {
        AtomicFile.checkWritable(output);
        AtomicFile.checkDistinct(output, CaseFiles.parts(path).toArray(Path[]::new));
    }
}
