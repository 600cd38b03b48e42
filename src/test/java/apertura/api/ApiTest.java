package apertura.api;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import apertura.dose.phantom.PelvisPhantom;
import apertura.io.hdf5.CaseFile;
import apertura.model.Progress;
import java.io.File;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.jar.JarOutputStream;
import java.util.jar.Manifest;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import javax.imageio.ImageIO;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ApiTest {
    private static final String GOALS = "Ring = (PTV70 + 20 mm) - PTV70\nPTV70: V70 >= 95%\nRing: Dmean <= 60 Gy\n";
    private static final Path HOME = Path.of(System.getProperty("apertura.home"));

    @TempDir
    Path folder;

    private Path caseFile;
    private Path goalFile;

    @BeforeEach
    void write() throws IOException {
        caseFile = folder.resolve("coarse.h5");
        CaseFile.write(new PelvisPhantom(10, 12, 15).build(), caseFile, false, Progress.NONE);
        goalFile = Files.writeString(folder.resolve("goals.txt"), GOALS);
    }

    /** Its standard output and its standard error, in one. */
    private String run(String... command) throws Exception {
        Process process = new ProcessBuilder(command)
                .directory(folder.toFile())
                .redirectErrorStream(true)
                .start();
        return new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8).strip();
    }

    private String java(String... args) throws Exception {
        return run(Stream.concat(
                        Stream.of(
                                Path.of(System.getProperty("java.home"), "bin", "java")
                                        .toString(),
                                "--add-exports=java.base/jdk.internal.module=ALL-UNNAMED",
                                "-cp",
                                String.join(File.pathSeparator, classPath())),
                        Stream.of(args))
                .toArray(String[]::new));
    }

    private static List<String> classPath() {
        return Stream.of(System.getProperty("java.class.path").split(File.pathSeparator))
                .map(entry -> Path.of(entry).toAbsolutePath().toString())
                .toList();
    }

    @Test
    void aScriptGetsTheCommandLinesPlanAndMessages() throws Exception {
        PatientCase patient = PatientCase.open(caseFile);
        TreatmentPlan plan = patient.plan(
                Goals.read(goalFile),
                PlanOptions.defaults().with("max-angles", 4).with("iterations", 8));
        plan.save(folder.resolve("api.json"));
        java(
                "apertura.cli.Main",
                "plan",
                "coarse.h5",
                "--goals",
                "goals.txt",
                "--max-angles",
                "4",
                "--iterations",
                "8",
                "-o",
                "cli.json");
        assertEquals(Files.readString(folder.resolve("cli.json")), Files.readString(folder.resolve("api.json")));

        float[] gy = patient.readPlan(folder.resolve("cli.json")).dose().gy();
        boolean[] ring = plan.patientCase().mask("ring");
        double meanGy = IntStream.range(0, gy.length)
                .filter(voxel -> ring[voxel])
                .mapToDouble(voxel -> gy[voxel])
                .average()
                .orElseThrow();
        assertEquals(meanGy, plan.evaluate().goals().get(1).value(), 1e-3);
        assertEquals(
                meanGy,
                plan.dose()
                        .evaluate(Goals.parse("Same = Ring | Ring\nSame: Dmean <= 1 Gy"))
                        .goals()
                        .get(0)
                        .value(),
                1e-3);
        plan.export(ExportFormat.DICOM, folder.resolve("dicom"));
        assertEquals(
                meanGy,
                patient.readDose(folder.resolve("dicom/rtdose.dcm"))
                        .evaluate(Goals.read(goalFile))
                        .goals()
                        .get(1)
                        .value(),
                0.01);
        assertThrows(InputException.class, () -> plan.save(caseFile));
        assertThrows(InputException.class, () -> PlanOptions.defaults().with("max-angles", 2.5));

        Path bad = Files.writeString(goalFile, "Liver: Dmean <= 20 Gy");
        assertEquals(
                java("apertura.cli.Main", "plan", "coarse.h5", "--goals", bad.toString(), "-o", "no.json"),
                "apertura: "
                        + assertThrows(InputException.class, () -> patient.plan(Goals.read(bad)))
                                .getMessage());
    }

    @Test
    void aListenerCanEndARunThatWouldGoOnForEver() {
        Cancellation cancellation = new Cancellation();
        TreatmentPlan plan = PatientCase.open(caseFile)
                .plan(
                        Goals.parse(GOALS),
                        PlanOptions.defaults().withMethod("coexdurcg").with("iterations", 1e7),
                        (task, fraction) -> {
                            if (task.matches(".*iteration \\d\\d.*")) {
                                cancellation.cancel();
                            }
                        },
                        cancellation);
        assertTrue(plan.apertureCount() > 0);
    }

    /** The manual's first block in this language, in a folder that looks like the repository's root after a build. */
    private String example(String language, String name) throws IOException {
        Path samples = Files.createDirectory(folder.resolve("sample-data"));
        for (String file : List.of("pelvis.h5", "pelvis-goals.txt")) {
            Files.copy(HOME.resolve("sample-data").resolve(file), samples.resolve(file));
        }
        Manifest manifest = new Manifest();
        manifest.getMainAttributes().putValue("Manifest-Version", "1.0");
        manifest.getMainAttributes()
                .putValue(
                        "Class-Path",
                        classPath().stream()
                                .map(entry -> Path.of(entry).toUri().toString())
                                .collect(Collectors.joining(" ")));
        new JarOutputStream(
                        Files.newOutputStream(
                                Files.createDirectory(folder.resolve("target")).resolve("apertura.jar")),
                        manifest)
                .close();
        Matcher block = Pattern.compile("(?s)```" + language + "\n(.*?)```")
                .matcher(Files.readString(HOME.resolve("docs/scripting.md")));
        assertTrue(block.find());
        return Files.writeString(folder.resolve(name), block.group(1)).toString();
    }

    @Test
    void theManualsJavaRunsAsItStands() throws Exception {
        String said = java(example("java", "Example.java"));
        assertTrue(said.contains("PTV70: V70 >= 95% is met at 9"), said);
        assertTrue(Files.size(folder.resolve("target/example-plan.json")) > 0);
    }

    @Test
    void theManualsPythonRunsAsItStands() throws Exception {
        assumeTrue(
                run("/usr/bin/env", "/usr/bin/python3", "-c", "import jpype, matplotlib")
                        .isEmpty(),
                "Debian's python3-jpype or python3-matplotlib is not installed");
        String said = run("/usr/bin/python3", example("python", "example.py"));
        Matcher means = Pattern.compile("Rectum mean: ([\\d.]+) Gy by NumPy, ([\\d.]+) Gy by Apertura")
                .matcher(said);
        assertTrue(means.find(), said);
        assertEquals(means.group(2), means.group(1));
        assertTrue(
                ImageIO.read(folder.resolve("target/example-dvh.png").toFile()).getWidth() > 100);
    }
}
