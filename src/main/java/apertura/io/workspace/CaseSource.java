package apertura.io.workspace;

import apertura.io.cases.ImportOptions;
import java.nio.file.Path;

/** Where a case lies and how it is to be opened. */
public record CaseSource(Path path, ImportOptions options) {
    public CaseSource {
        path = path.toAbsolutePath().normalize();
    }
}
