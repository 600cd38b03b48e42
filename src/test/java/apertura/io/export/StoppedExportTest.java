package apertura.io.export;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import apertura.Plans;
import apertura.io.exportdata.ExportData;
import apertura.io.exportdata.FileSet;
import apertura.io.files.Folders;
import apertura.io.files.Stage;
import apertura.model.Machine;
import apertura.model.Progress;
import apertura.model.SavedPlan;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CancellationException;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A copy of the folder just before a file operation is what a kill at that moment would leave. */
class StoppedExportTest {
    @TempDir
    Path temp;

    /** Three files that each hold the export's label, and a fourth that only the old export has. */
    private record Labelled(String label) implements FileSet {
        @Override
        public void write(ExportData exportData, Sink sink) throws IOException {
            for (String name : names()) {
                sink.put(name, label.getBytes(StandardCharsets.UTF_8));
            }
        }

        List<String> names() {
            return label.equals("old") ? List.of("a.x", "b.x", "c.x", "d.x") : List.of("b.x", "c.x", "e.x");
        }

        Map<String, String> contents() {
            return names().stream().collect(Collectors.toMap(name -> "out/" + name, name -> label));
        }

        @Override
        public boolean uses(String name) {
            return name.endsWith(".x");
        }

        @Override
        public boolean wrote(String name, byte[] start) {
            return true;
        }
    }

    private static final Labelled OLD = new Labelled("old");
    private static final Labelled NEW = new Labelled("new");
    private static final ExportData DATA =
            Plans.export(OddCase.build(), "p", SavedPlan.of(OddCase.PLAN), Machine.GENERIC, false);

    private Path prepare(boolean earlier, boolean foreign) throws IOException {
        Path root = Files.createTempDirectory(temp, "root");
        if (earlier) {
            new ExportFolder(root.resolve("out"), OLD, () -> {}).write(DATA, Progress.NONE);
        }
        if (foreign) {
            Files.writeString(Files.createDirectories(root.resolve("out")).resolve("mine.txt"), "mine");
        }
        return root;
    }

    private static void assertWhole(Path root, boolean earlier, boolean foreign) throws IOException {
        Map<String, String> found = new HashMap<>();
        try (Stream<Path> all = Files.walk(root)) {
            for (Path file : all.toList()) {
                assertFalse(file.getFileName().toString().startsWith("."), file.toString());
                if (Files.isRegularFile(file)) {
                    found.put(root.relativize(file).toString().replace('\\', '/'), Files.readString(file));
                }
            }
        }
        assertEquals(foreign ? "mine" : null, found.remove("out/mine.txt"));
        assertTrue(found.equals(NEW.contents()) || found.equals(earlier ? OLD.contents() : Map.of()), found.toString());
    }

    private Path copy(Path root) {
        try (Stream<Path> all = Files.walk(root)) {
            Path copy = Files.createTempDirectory(temp, "killed").resolve("root");
            for (Path file : all.toList()) {
                Files.copy(file, copy.resolve(root.relativize(file)));
            }
            return copy;
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    @ParameterizedTest
    @CsvSource({"false, false", "false, true", "true, false", "true, true"})
    void aKillAtAnyOperationIsMendedByTheNextCommand(boolean earlier, boolean foreign) throws IOException {
        Path root = prepare(earlier, foreign);
        List<Path> killed = new ArrayList<>();
        new ExportFolder(root.resolve("out"), NEW, () -> killed.add(copy(root))).write(DATA, Progress.NONE);
        assertTrue(killed.size() >= 10);
        assertEquals("new", Files.readString(root.resolve("out/e.x")));
        killed.add(root);
        for (Path state : killed) {
            new ExportFolder(state.resolve("out"), NEW, () -> {}).earlier();
            assertWhole(state, earlier, foreign);
        }
    }

    @ParameterizedTest
    @CsvSource({"false, false", "true, false", "true, true"})
    void aFailureAtAnyOperationAndAKillWhileItIsUndoneLoseNothing(boolean earlier, boolean foreign) throws IOException {
        for (int failing = 3; ; failing++) {
            Path root = prepare(earlier, foreign);
            int[] left = {failing};
            List<Path> killed = new ArrayList<>(List.of(root));
            try {
                new ExportFolder(root.resolve("out"), NEW, () -> {
                            if (--left[0] == 0) {
                                throw new CancellationException();
                            }
                            if (left[0] < 0) {
                                killed.add(copy(root));
                            }
                        })
                        .write(DATA, Progress.NONE);
                assertTrue(failing > 10);
                return;
            } catch (CancellationException stopped) {
                for (Path state : killed) {
                    Folders.mend(state.resolve("out"));
                    assertWhole(state, earlier, foreign);
                }
            }
        }
    }

    @Test
    void aStageThatIsInUseIsLeftAlone() throws IOException {
        try (Stage stage = Stage.in(temp, () -> {})) {
            stage.put(stage.staged("a"), new byte[1]);
            Stage.mend(temp);
            assertTrue(Files.exists(stage.staged("a")));
        }
    }

    @Test
    void theReleasesLeftoversAreRemovedOrMadeVisible() throws IOException {
        Files.writeString(Files.createDirectory(temp.resolve(".apertura-1.tmp")).resolve("ct-0001.dcm"), "DOE");
        Files.writeString(Files.createDirectory(temp.resolve(".apertura-2.tmp")).resolve("earlier-ct-0001.dcm"), "DOE");
        Files.writeString(temp.resolve(".apertura-3.tmp"), "DOE");
        Stage.mend(temp);
        assertArrayEquals(new String[] {"stopped-2.tmp"}, temp.toFile().list());
    }
}
