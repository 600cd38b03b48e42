package apertura.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import apertura.dose.phantom.PelvisPhantom;
import apertura.io.goals.GoalFiles;
import apertura.io.hdf5.CaseFile;
import apertura.model.Progress;
import java.io.File;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** In a process of its own, since the display and the loaded classes belong to the whole JVM. */
class NoDisplayTest {
    @TempDir
    Path folder;

    private ProcessBuilder start(String... args) {
        List<String> command = new ArrayList<>(List.of(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "--add-exports=java.base/jdk.internal.module=ALL-UNNAMED",
                "-verbose:class",
                "-cp",
                System.getProperty("java.class.path"),
                Main.class.getName()));
        command.addAll(List.of(args));
        ProcessBuilder builder =
                new ProcessBuilder(command).directory(folder.toFile()).redirectErrorStream(true);
        builder.environment().remove("DISPLAY");
        return builder;
    }

    private String run(int status, String... args) throws IOException, InterruptedException {
        Process process = start(args).start();
        String output = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
        assertEquals(status, process.waitFor());
        return output;
    }

    @Test
    void theWindowSaysThatItNeedsADisplay() throws Exception {
        assumeTrue(System.getProperty("os.name").startsWith("Linux"), "other systems always have a display");
        String output = run(2);
        assertTrue(output.contains("there is no display"));
        assertFalse(output.contains("\tat "));
    }

    @Test
    void theVectorKernelsRunWithoutAWarningFromTheJvm() throws Exception {
        Path sample = Path.of("sample-data").toAbsolutePath();
        String output = run(
                0,
                "plan",
                sample + "/pelvis.h5",
                "--goals",
                sample + "/pelvis-goals.txt",
                "--iterations",
                "1",
                "-o",
                "p.json");
        assertTrue(output.contains(" jdk.incubator.vector.FloatVector "));
        assertFalse(output.contains("WARNING"));
    }

    @Test
    void aReaderThatLeavesEarlyIsNoFailureButAFullDiskIs() throws Exception {
        Process early = start("--help").start();
        early.getInputStream().close();
        assertEquals(0, early.waitFor());
        assumeTrue(Files.exists(Path.of("/dev/full")), "there is no /dev/full");
        assertEquals(
                2, start("--help").redirectOutput(new File("/dev/full")).start().waitFor());
    }

    @Test
    void thePhantomIsWrittenWithoutAnyJavaFxClass() throws Exception {
        String output = run(0, "phantom", "-o", "p.h5", "--voxel", "12", "--angles", "3", "--goals", "g.txt");
        assertTrue(output.contains(" apertura.dose.phantom.PencilBeam "), "the class log is on");
        assertFalse(output.contains(" javafx."));
        assertEquals(
                3, CaseFile.read(folder.resolve("p.h5"), Progress.NONE).beams().size());
        assertEquals(PelvisPhantom.goals(), GoalFiles.read(folder.resolve("g.txt")));
    }
}
