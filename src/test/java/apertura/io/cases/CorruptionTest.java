package apertura.io.cases;

import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTimeoutPreemptively;
import static org.junit.jupiter.api.Assertions.assertTrue;

import apertura.dose.DoseCalculator;
import apertura.io.TinyPatient;
import apertura.model.BadInputException;
import apertura.model.Case;
import apertura.model.Progress;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Whatever happens to a file, the result is a refusal that names it, or a case on which a dose can be computed. */
class CorruptionTest {
    private static final int TRIALS = Integer.getInteger("apertura.trials", 120);

    @TempDir
    Path temp;

    @ParameterizedTest
    @ValueSource(
            strings = {
                "h5py.h5",
                "h5py-odd.h5",
                "version-1.h5",
                "cort",
                "portpy",
                "matrad.mat",
                "matrad-v73.mat",
                "cerr.mat",
                "cerr-ffp-contours.mat",
                "cerr.bz2",
                "cerr.zip"
            })
    void cutAndCorruptFilesAreRefusedOrValid(String name) throws IOException {
        Path original = original(name);
        List<Path> files;
        try (Stream<Path> all = Files.walk(original)) {
            files = all.filter(Files::isRegularFile).sorted().toList();
        }
        Random random = new Random(name.hashCode());
        int refused = 0;
        for (int trial = 0; trial < TRIALS; trial++) {
            // A new place each time, since a mapped file cannot be rewritten everywhere.
            Path copy = temp.resolve("trial" + trial);
            Path victim = files.get(random.nextInt(files.size()));
            for (Path file : files) {
                Path target = copy.resolve(original.relativize(file));
                Files.createDirectories(target.getParent());
                Files.write(
                        target,
                        file.equals(victim) ? damaged(Files.readAllBytes(file), random) : Files.readAllBytes(file));
            }
            refused +=
                    assertTimeoutPreemptively(Duration.ofSeconds(60), () -> isRefused(copy), name + " trial " + trial)
                            ? 1
                            : 0;
        }
        assertTrue(refused > TRIALS / 5, refused + " refused");
    }

    private Path original(String name) throws IOException {
        byte[] mat = Files.readAllBytes(TinyPatient.path("cerr.mat"));
        return switch (name) {
            case "cerr.bz2" -> Files.write(temp.resolve(name), CaseFilesTest.bzip2(mat));
            case "cerr.zip" -> Files.write(temp.resolve(name), CaseFilesTest.zip(mat, "plan.mat"));
            default -> TinyPatient.path(name);
        };
    }

    private static byte[] damaged(byte[] bytes, Random random) {
        if (random.nextInt(4) == 0) {
            return Arrays.copyOf(bytes, random.nextInt(bytes.length));
        }
        for (int n = 1 + random.nextInt(8); n > 0; n--) {
            bytes[random.nextInt(bytes.length)] = (byte) (random.nextBoolean() ? random.nextInt() : 0x7f);
        }
        return bytes;
    }

    private static boolean isRefused(Path path) {
        Case c;
        try {
            c = CaseFiles.open(path, Progress.NONE);
        } catch (BadInputException e) {
            assertTrue(e.getMessage().startsWith(path.toString()), e.getMessage());
            assertFalse(e.getMessage().contains("Exception"), e.getMessage());
            return true;
        }
        List<double[]> open = c.beams().stream()
                .map(b -> b.beamlets().stream().mapToDouble(j -> 1).toArray())
                .toList();
        assertTrue(DoseCalculator.onMatrices(c).dose(c.beams(), open).maxGy() >= 0);
        return false;
    }
}
