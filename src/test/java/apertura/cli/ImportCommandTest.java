package apertura.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import apertura.io.TinyPatient;
import apertura.io.cases.CaseFiles;
import apertura.model.Progress;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ImportCommandTest {
    private final StringWriter out = new StringWriter();
    private final StringWriter err = new StringWriter();

    @TempDir
    Path temp;

    private int run(Object... args) {
        return Main.run(
                new PrintWriter(out),
                new PrintWriter(err),
                Arrays.stream(args).map(Object::toString).toArray(String[]::new));
    }

    @Test
    void theIdentityIsKeptUnlessAnonymisedAndIsNeverPrinted() throws IOException {
        Path source = Files.copy(TinyPatient.path("cerr-entries.mat"), temp.resolve("Jones.mat"));
        Path kept = temp.resolve("kept.h5");
        Path anonymous = temp.resolve("anonymous.h5");
        assertEquals(0, run("import", source, "--im", 3, "--compress", "-o", kept));
        assertEquals(0, run("import", kept, "--anonymise", "-o", anonymous));
        assertEquals(0, run("info", kept));
        assertEquals("ID-4711", CaseFiles.open(kept, Progress.NONE).patient().id());
        Pattern identity = Pattern.compile("ller\\^Jo|ID-4711|Jones");
        assertFalse(identity.matcher(Files.readString(anonymous, StandardCharsets.ISO_8859_1) + out + err)
                .find());
        assertTrue(out.toString().contains("6 x 4 x 3 voxels of 4 x 5 x 10 mm"), out.toString());
    }

    @Test
    void infoShowsStructuresWithoutDose() {
        assertEquals(0, run("info", TinyPatient.path("cerr-undosed.mat")));
        assertTrue(
                Pattern.compile("Target +8 +1.6 +12.5%").matcher(out.toString()).find(), out.toString());
    }

    @Test
    void badInputLeavesNoOutput() {
        assertEquals(2, run("import", TinyPatient.path("bad/nan.h5"), "-o", temp.resolve("case.h5")));
        assertEquals("", out.toString());
        assertEquals(0, temp.toFile().list().length);
    }

    @Test
    void noPartOfTheSourceCanBeTheOutput() throws IOException {
        Path file = TinyPatient.copy("matrad.mat", temp);
        Path folder = TinyPatient.copy("portpy", temp);
        assertEquals(2, run("import", file, "-o", temp.resolve("./matrad.mat")));
        assertEquals(2, run("import", folder, "-o", folder.resolve("Beams/Beam_0_Data.h5")));
        assertEquals(
                2,
                err.toString()
                        .lines()
                        .filter(line -> line.contains("also an input"))
                        .count());
    }

    @Test
    void progressIsQuietAtFirstAndSparseInALog() {
        long[] clockMs = {0};
        ConsoleProgress progress = new ConsoleProgress(new PrintWriter(err), false, () -> clockMs[0]);
        for (; clockMs[0] <= 4000; clockMs[0] += 10) {
            progress.report("Work", clockMs[0] / 4000.0);
        }
        assertEquals(List.of("Work: 25%", "Work: 75%"), err.toString().lines().toList());
    }
}
