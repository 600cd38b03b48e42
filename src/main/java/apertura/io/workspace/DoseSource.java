package apertura.io.workspace;

import apertura.model.BadInputException;
import java.nio.file.Path;
import java.util.List;

/**
 * RT Dose and RT Plan files that were added to the work, and stay where they are.
 *
 * @param referenceGy what 1 stands for in a relative dose; NaN if there is none
 */
public record DoseSource(List<Path> paths, double referenceGy) {
    public DoseSource {
        paths = paths.stream().map(path -> path.toAbsolutePath().normalize()).toList();
        if (paths.isEmpty()) {
            throw new BadInputException("an added dose names no file");
        }
    }
}
