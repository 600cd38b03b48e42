package apertura.cli;

import apertura.io.cases.FileContent;
import apertura.io.files.AtomicFile;
import java.nio.file.Path;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The plan file that a command writes. */
final class PlanOutput {
    @Option(
            names = {"-o", "--output"},
            required = true,
            paramLabel = "NEW.json",
            description = "The plan file to write.")
    private Path path = Path.of("");

    @Mixin
    private OverwriteOption overwrite = new OverwriteOption();

    /** Refuses, before any long work, a place that cannot be written or that holds an input. */
    Path checked(CaseArgument source, Path... inputs) {
        source.checkOutput(path);
        AtomicFile.checkDistinct(path, inputs);
        overwrite.check(path, FileContent.PLAN);
        return path;
    }
}
