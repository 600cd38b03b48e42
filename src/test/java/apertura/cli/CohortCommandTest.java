package apertura.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import apertura.cohort.LocalSlurm;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Whole cohorts of small phantoms, with real worker processes. */
class CohortCommandTest {
    private static final String ODD = "b's <i>$x %j";
    private static final List<Object> QUICK = List.of("--method", "lcg", "--iterations", 8);

    @TempDir
    static Path temp;

    private static Path cases;
    private static Path protocol;
    private static Path first;
    private static String said;

    private static String cohort(int status, Path folder, Path output, Object... more) {
        return Commands.run(status, arguments(folder, output, more).toArray());
    }

    private static List<String> arguments(Path folder, Path output, Object... more) {
        return Stream.of(List.<Object>of("cohort", folder, "-o", output, "--goals", protocol), QUICK, List.of(more))
                .flatMap(List::stream)
                .map(Object::toString)
                .toList();
    }

    /** For a run that needs a process of its own. */
    private static List<String> command(Path output, Object... more) {
        return Stream.concat(
                        Stream.of(
                                Path.of(System.getProperty("java.home"), "bin", "java")
                                        .toString(),
                                "-XX:TieredStopAtLevel=1",
                                "-cp",
                                System.getProperty("java.class.path"),
                                Main.class.getName()),
                        arguments(cases, output, more).stream())
                .toList();
    }

    private static void assertSameAsFirst(Path output) throws IOException {
        for (String file : List.of("summary.csv", "goals.csv", "cohort.html", "a/plan.json", ODD + "/plan.json")) {
            assertEquals(Files.readString(first.resolve(file)), Files.readString(output.resolve(file)), file);
        }
    }

    @BeforeAll
    static void planTwoCasesAndADamagedOne() throws IOException {
        cases = Files.createDirectory(temp.resolve("cases"));
        protocol = Files.writeString(
                temp.resolve("protocol.txt"),
                "PTV_7000: D95% >= 66 Gy\nUrinary bladder: Dmean <= 50 Gy\nLarynx: Dmean <= 1 Gy optional\n");
        Commands.run(0, "phantom", "-o", cases.resolve("a.h5"), "--voxel", 15, "--angles", 5, "--beamlet", 20);
        Commands.run(0, "phantom", "-o", cases.resolve(ODD + ".h5"), "--voxel", 14, "--angles", 4, "--beamlet", 20);
        Files.writeString(cases.resolve(ODD + "-goals.txt"), "PTV70: D95% >= 60 Gy\n");
        Files.write(cases.resolve("cut.h5"), Arrays.copyOf(Files.readAllBytes(cases.resolve("a.h5")), 5000));
        Path plan = temp.resolve("own.json");
        Path goals = cases.resolve(ODD + "-goals.txt");
        Commands.run(
                0,
                "plan",
                cases.resolve(ODD + ".h5"),
                "--goals",
                goals,
                "-o",
                plan,
                "--method",
                "lcg",
                "--iterations",
                8);
        Commands.run(0, "export", cases.resolve(ODD + ".h5"), plan, "--format", "dicom", "-o", temp.resolve("own"));
        Files.copy(temp.resolve("own/rtdose.dcm"), cases.resolve(ODD + "-reference.dcm"));
        first = temp.resolve("first");
        said = cohort(1, cases, first);
    }

    @Test
    void aDamagedCaseStopsNoOtherAndThePlansAreThoseOfPlan() throws IOException {
        List<String> summary = Files.readAllLines(first.resolve("summary.csv"));
        assertTrue(summary.get(0).startsWith("case,status,goalsMet,goals,"));
        assertEquals(
                List.of("a,done", ODD + ",done", "cut,failed"),
                summary.stream()
                        .skip(1)
                        .map(line -> line.replaceFirst(",\\d.*", ""))
                        .toList());
        assertTrue(said.contains("FAILED cut: ") && said.contains("cut.h5"), said);
        assertEquals(Files.readString(temp.resolve("own.json")), Files.readString(first.resolve(ODD + "/plan.json")));
        String[] goal = Files.readAllLines(first.resolve("goals.csv")).get(3).split(",", -1);
        assertEquals(Double.parseDouble(goal[5]), Double.parseDouble(goal[7]), 0.01, "its own dose is its plan's");
        assertTrue(Files.readAllLines(first.resolve("structures.csv"))
                .containsAll(List.of("a,Urinary bladder,Bladder,its TG-263 name", "a,Larynx,,absent")));
        String page = Files.readString(first.resolve("cohort.html"));
        assertTrue(page.contains("b&#39;s &lt;i&gt;") && !page.contains("<i>") && !page.contains("http"));
        Commands.run(0, "evaluate", cases.resolve("a.h5"), first.resolve("a/plan.json"), "--goals", protocol);
    }

    @Test
    void aKilledRunGoesOnAndAFinishedOneDoesNothing() throws IOException, InterruptedException {
        Path output = temp.resolve("killed");
        Process run = new ProcessBuilder(command(output, "--jobs", 1))
                .redirectErrorStream(true)
                .start();
        assertTrue(run.inputReader().lines().anyMatch(line -> line.startsWith("a: ")));
        List<ProcessHandle> workers = run.descendants().toList();
        run.destroyForcibly().waitFor();
        workers.forEach(worker -> worker.onExit().join());
        FileTime made = Files.getLastModifiedTime(output.resolve("a/plan.json"));
        assertTrue(cohort(1, cases, output).contains("Planning 2 cases"));
        assertSameAsFirst(output);
        assertFalse(cohort(1, cases, output).contains("Planning"));
        assertEquals(made, Files.getLastModifiedTime(output.resolve("a/plan.json")));
        assertSameAsFirst(output);
    }

    @Test
    void aCaseIsPlannedAgainWhenItsInputsOrItsLimitsChange() throws IOException {
        Path folder = Files.createDirectory(temp.resolve("one"));
        Files.copy(cases.resolve("a.h5"), folder.resolve("a.h5"));
        Path output = folder.resolve("out");
        assertTrue(cohort(1, folder, output, "--timeout", 0.0001).contains("passed the limit of 0.0001 minutes"));
        assertTrue(cohort(1, folder, output, "--memory", "20M").contains("raise --memory"));
        cohort(0, folder, output);
        Files.writeString(folder.resolve("a-goals.txt"), "Tongue: D95% >= 60 Gy\n");
        assertTrue(cohort(1, folder, output).contains("Tongue"));
        assertTrue(
                Files.exists(output.resolve("a/plan-outdated.json")) && !Files.exists(output.resolve("a/plan.json")));
    }

    @Test
    void whatWouldLoseFilesIsRefused() throws IOException {
        assertTrue(cohort(2, cases, cases).contains("a folder of their own"));
        Path other = Files.createDirectory(temp.resolve("other"));
        Files.writeString(other.resolve("summary.csv"), "mine");
        assertTrue(cohort(2, cases, other).contains("--overwrite"));
        assertEquals("mine", Files.readString(other.resolve("summary.csv")));
        assertTrue(cohort(2, cases, temp.resolve("none"), "--no-wait").contains("need --slurm"));
    }

    @Test
    void slurmGivesTheSamePlansAndAnInterruptCancelsItsJobs() throws IOException, InterruptedException {
        try (LocalSlurm slurm = new LocalSlurm(Files.createDirectory(temp.resolve("slurm")))) {
            Path output = temp.resolve("it's $HOME 100%j");
            Process held = slurm.command(command(output, "--slurm", "--partition", "short", "--sbatch=--hold"))
                    .start();
            assertTrue(held.inputReader().lines().anyMatch(line -> line.startsWith("Submitted 1 case ")));
            assertEquals(
                    3, slurm.output("squeue", "--noheader", "--array").lines().count());
            held.toHandle().destroy();
            held.waitFor();
            assertEquals("", slurm.output("squeue", "--noheader"));

            List<String> command = command(output, "--slurm", "--partition", "short", "--time", 5, "--memory", "1G");
            String text = slurm.output(
                    Stream.concat(command.stream(), Stream.of("--no-wait")).toArray(String[]::new));
            assertTrue(text.contains("3 of 3 cases are with Slurm"), text);
            text = slurm.output(command.toArray(String[]::new));
            assertTrue(text.contains("2 of 3 cases done") && !text.contains("Submitted"), text);
            assertSameAsFirst(output);
        }
    }

    @Test
    void aHangUpCancelsNothingAndJobsThatDiedAreReportedWithoutWaiting() throws IOException, InterruptedException {
        try (LocalSlurm slurm = new LocalSlurm(Files.createDirectory(temp.resolve("slurm-2")))) {
            Path output = temp.resolve("held");
            List<String> waiting = new ArrayList<>(List.of("env", "--default-signal=HUP"));
            waiting.addAll(command(output, "--slurm", "--partition", "short", "--sbatch=--hold"));
            Process held = slurm.command(waiting).start();
            assertTrue(held.inputReader().lines().anyMatch(line -> line.startsWith("Submitted 1 case ")));
            slurm.output("sh", "-c", "kill -HUP " + held.pid());
            assertEquals(129, held.waitFor());
            assertEquals(
                    3, slurm.output("squeue", "--noheader", "--array").lines().count());

            // Slurm has never heard of an array under another name, just as when it has forgotten it.
            slurm.output("scancel", "--partition=short");
            try (Stream<Path> notes = Files.list(output.resolve(".cohort"))) {
                Path note = notes.filter(file -> file.toString().endsWith(".json"))
                        .findFirst()
                        .orElseThrow();
                Files.writeString(note, Files.readString(note).replace("\"apertura-", "\"apertura-x"));
            }
            waiting.add("--no-wait");
            Process collecting = slurm.command(waiting).start();
            String text = new String(collecting.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
            assertEquals(1, collecting.waitFor(), text);
            assertTrue(
                    text.contains("0 of 3 cases done, 3 failed")
                            && text.contains("no longer says why")
                            && !text.contains("Submitted"),
                    text);
            assertTrue(Files.exists(output.resolve("summary.csv")));
        }
    }
}
