package apertura.io.workspace;

import apertura.io.cases.CaseFiles;
import apertura.io.cases.ImportOptions;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;

/** Where a case lies and how it is to be opened. */
public record CaseSource(Path path, ImportOptions options) {
    public CaseSource {
        path = path.toAbsolutePath().normalize();
    }

    /** The files that make up the case: what no output may replace. */
    public List<Path> parts() {
        return Stream.concat(Stream.of(path), options.with().stream())
                .flatMap(source -> CaseFiles.parts(source).stream())
                .toList();
    }
}
