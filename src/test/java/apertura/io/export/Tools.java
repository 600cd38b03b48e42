package apertura.io.export;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assumptions.abort;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import apertura.io.files.Json;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.stream.Stream;

/** Runs the independent readers, and skips the calling test where one is not installed. */
final class Tools {
    private static final String PYTHON = "/usr/bin/python3";

    private Tools() {}

    /** All that the program prints; it must succeed. */
    static String run(Object... command) throws IOException, InterruptedException {
        Process process = start(command);
        String output = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
        assertEquals(0, process.waitFor(), output);
        return output;
    }

    static String python(Object... arguments) throws IOException, InterruptedException {
        assumeTrue(
                start(PYTHON, "-c", "import h5py, pydicom, scipy").waitFor() == 0,
                "Python lacks h5py, pydicom or scipy");
        return run(Stream.concat(Stream.of(PYTHON), Stream.of(arguments)).toArray());
    }

    static Json readBack(Path caseFile, Path folder) throws IOException, InterruptedException {
        return Json.parse(python("src/test/resources/export/read_back.py", caseFile, folder));
    }

    private static Process start(Object... command) {
        try {
            return new ProcessBuilder(
                            Arrays.stream(command).map(Object::toString).toList())
                    .redirectErrorStream(true)
                    .start();
        } catch (IOException absent) {
            return abort(command[0] + " is not installed");
        }
    }
}
