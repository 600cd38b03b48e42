package apertura.cli;

import apertura.io.cases.FileContent;
import java.nio.file.Path;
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
}
