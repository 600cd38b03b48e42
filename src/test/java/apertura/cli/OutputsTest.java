package apertura.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import apertura.io.TinyPatient;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What a command's output may replace, and what becomes of one that cannot be written. */
class OutputsTest {
    @TempDir
    Path temp;

    private final StringWriter err = new StringWriter();

    private int importTo(Path output, String... more) {
        return Main.run(
                new PrintWriter(new StringWriter()),
                new PrintWriter(err),
                Stream.concat(
                                Stream.of("import", TinyPatient.path("h5py.h5").toString(), "-o", output.toString()),
                                Stream.of(more))
                        .toArray(String[]::new));
    }

    @ParameterizedTest
    @CsvSource({
        "cases/cerr.mat, source case",
        "cases/matrad-v73.mat, source case",
        "cases/portpy/CT_Data.h5, source case",
        "cases/version-1.json, a plan",
        "export/machine-1.json, a machine file",
        "apertura/io/workspace/version-1.apertura, saved work",
        "../../../sample-data/pelvis-goals.txt, a goal file"
    })
    void aFileOfAnotherKindNeedsOverwrite(String name, String kind) throws IOException {
        Path original = Path.of("src/test/resources", name);
        Path output = Files.copy(original, temp.resolve("output"));
        assertEquals(Main.BAD_INPUT, importTo(output));
        assertTrue(err.toString().contains(kind) && err.toString().contains("--overwrite"), err.toString());
        assertEquals(-1, Files.mismatch(original, output));
        assertEquals(0, importTo(output, "--overwrite"));
    }

    @Test
    void anEmptyFileAndAnEarlierOutputAreReplaced() throws IOException {
        Path output = Files.createFile(temp.resolve("case.h5"));
        assertEquals(0, importTo(output));
        assertEquals(0, importTo(output));
    }

    @Test
    void resultsThatCannotBePrintedAreAFailure() throws IOException {
        Writer closed = Writer.nullWriter();
        closed.close();
        assertEquals(
                Main.BAD_INPUT,
                Main.run(
                        new PrintWriter(closed),
                        new PrintWriter(err),
                        "info",
                        TinyPatient.path("h5py.h5").toString()));
        assertTrue(err.toString().contains("standard output"));
    }
}
