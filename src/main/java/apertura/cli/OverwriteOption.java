package apertura.cli;

import apertura.io.cases.FileContent;
import apertura.io.files.AtomicFile;
import java.nio.file.Path;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** Guards what {@code -o} would replace. */
final class OverwriteOption {
    @Option(names = "--overwrite", description = "Lets the output replace a file of another kind, such as a case.")
    private boolean overwrite;

    boolean given() {
        return overwrite;
    }

    /** An earlier output of the same kind may always be replaced. */
    void check(Path output, FileContent content) {
        if (!overwrite) {
            content.checkReplaceable(output);
        }
    }

    /**
     * Checks that an RT Dose and its report replace neither the case, an input nor each other.
     *
     * @param earlierOutput whether a file is an RT Dose that the same command wrote
     */
    void checkDoseAndReport(
            Path dose, Predicate<Path> earlierOutput, @Nullable Path report, CaseArgument source, Path... inputs) {
        source.checkOutput(dose);
        AtomicFile.checkDistinct(dose, inputs);
        if (!earlierOutput.test(dose)) {
            check(dose, FileContent.OTHER);
        }
        if (report != null) {
            source.checkOutput(report);
            AtomicFile.checkDistinct(report, inputs);
            AtomicFile.checkApart(report, dose);
            check(report, FileContent.REPORT);
        }
    }
}
