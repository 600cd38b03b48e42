package apertura;

import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.nio.file.Files;
import java.nio.file.Path;

/** Finds the reference material, and skips the calling test where it is absent. */
public final class ReferenceData {
    private ReferenceData() {}

    /** A path under the reference folder, such as "data/cerr/pelvis.mat" or "goals/head-neck.txt". */
    public static Path path(String relative) {
        String root = System.getenv("APERTURA_REFERENCE_DATA");
        assumeTrue(root != null, "APERTURA_REFERENCE_DATA is not set");
        Path path = Path.of(root, relative);
        assumeTrue(Files.exists(path), "the reference data has no " + relative);
        return path;
    }
}
