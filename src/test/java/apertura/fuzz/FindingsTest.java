package apertura.fuzz;

import static org.junit.jupiter.api.Assertions.assertDoesNotThrow;
import static org.junit.jupiter.api.Assertions.assertTrue;

import apertura.io.files.Folders;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Replays what fuzzing found, without the fuzzer. */
class FindingsTest {
    @ParameterizedTest
    @EnumSource(Parser.class)
    void seedsAreReadAndFindingsDoNoHarm(Parser parser, @TempDir Path temp) throws IOException {
        for (Path seed : parser.seeds()) {
            assertTrue(parser.accepts(Files.readAllBytes(seed), temp), seed.toString());
        }
        for (Path finding : Folders.list(parser.findings())) {
            assertDoesNotThrow(() -> parser.accepts(Files.readAllBytes(finding), temp), finding.toString());
        }
    }
}
