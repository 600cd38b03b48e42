package apertura.cli;

import apertura.io.cases.CaseFiles;
import apertura.io.cases.ImportOptions;
import apertura.io.files.AtomicFile;
import apertura.model.Case;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The case that a command works on. */
final class CaseArgument {
    @Parameters(
            index = "0",
            paramLabel = "CASE",
            description =
                    "A case file; a DICOM folder, zip or file; a CERR or matRad file; or a CORT or PortPy folder.")
    private Path path = Path.of("");

    @Option(
            names = {"--choose", "--im"},
            paramLabel = "N",
            description =
                    "Which to open where the source has several: a DICOM CT and structure set, or a CERR IM entry.")
    private int entry;

    @Option(
            names = "--with",
            paramLabel = "PATH",
            description = "Another DICOM file or folder of the case; may be repeated.")
    private List<Path> with = new ArrayList<>();

    @Option(
            names = "--reference-dose",
            paramLabel = "GY",
            description = "What a value of 1 stands for in a relative RT Dose.")
    private double referenceGy = Double.NaN;

    double referenceGy() {
        return referenceGy;
    }

    Path path() {
        return path;
    }

    Case open(PrintWriter err) {
        return open(err, false);
    }

    Case open(PrintWriter err, boolean anonymise) {
        try (ConsoleProgress progress = new ConsoleProgress(err)) {
            return CaseFiles.open(path, new ImportOptions(anonymise, entry, with, referenceGy), progress);
        }
    }

    /** Refuses, before any long work, an output that cannot be written or that would replace the case. */
    void checkOutput(Path output) {
        AtomicFile.checkWritable(output);
        AtomicFile.checkDistinct(output, parts().toArray(Path[]::new));
    }

    List<Path> sources() {
        return Stream.concat(Stream.of(path), with.stream()).toList();
    }

    List<Path> parts() {
        return sources().stream()
                .flatMap(source -> CaseFiles.parts(source).stream())
                .toList();
    }
}
