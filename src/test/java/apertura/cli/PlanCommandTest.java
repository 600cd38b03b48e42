package apertura.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import apertura.ReferenceData;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PlanCommandTest {
    @TempDir
    static Path shared;

    private static Path pelvis;

    @TempDir
    Path temp;

    private Path goals;
    private Path plan;

    private record Result(int status, String out, String err) {}

    private static Result run(Object... args) {
        StringWriter out = new StringWriter();
        StringWriter err = new StringWriter();
        int status = Main.run(
                new PrintWriter(out),
                new PrintWriter(err),
                Arrays.stream(args).map(Object::toString).toArray(String[]::new));
        return new Result(status, out.toString(), err.toString());
    }

    private static String succeed(Object... args) {
        Result result = run(args);
        assertEquals(0, result.status(), result.err());
        return result.out();
    }

    @BeforeAll
    static void writeCase() {
        pelvis = shared.resolve("pelvis.h5");
        succeed("phantom", "-o", pelvis, "--voxel", 10, "--angles", 9, "--beamlet", 15);
    }

    @BeforeEach
    void writeGoals() throws IOException {
        goals = Files.writeString(temp.resolve("goals.txt"), "ptv 70: V70 >= 95%\nRectum: Dmean <= 50 Gy\n");
        plan = temp.resolve("plan.json");
    }

    @Test
    void plansEvaluatesAndReweights() throws IOException {
        String table = succeed(
                "plan",
                pelvis,
                "--goals",
                goals,
                "-o",
                plan,
                "--fractions",
                20,
                "--require",
                "40",
                "--exclude",
                "80/0");
        assertTrue(
                table.contains("2/2 goals met")
                        && table.contains("Conformity at 70 Gy")
                        && table.contains("(chosen)")
                        && table.contains("because every goal is met"),
                table);
        JsonNode json =
                new ObjectMapper().readTree(succeed("evaluate", pelvis, plan, "--goals", goals, "--json", "--ideal"));
        assertEquals("ptv 70: V70 >= 95%", json.at("/goals/0/goal").asText());
        assertTrue(
                json.at("/goals/0/met").asBoolean() && json.at("/goals/0/value").asDouble() >= 95);
        assertEquals(
                new ObjectMapper().readTree(plan.toFile()).get("beams").size(),
                json.get("angles").asInt());
        assertTrue(json.at("/ideal/objective").asDouble()
                <= json.at("/ideal/planObjective").asDouble());
        Files.writeString(goals, "PTV70: V60 >= 95%\nPTV70: Dmean <= 66 Gy\n");
        String reweighted = succeed("reweight", pelvis, plan, "--goals", goals, "-o", temp.resolve("lower.json"));
        assertTrue(reweighted.contains("2/2 goals met") && reweighted.contains("20 fractions."), reweighted);
    }

    @Test
    void aSweepHasARowAndAPlanForEachBudget() {
        String table = succeed(
                "sweep",
                pelvis,
                "--goals",
                goals,
                "--method",
                "dncg",
                "--iterations",
                15,
                "--phi",
                "1,0.001",
                "-o",
                temp.resolve("sweep"));
        assertEquals(3, table.lines().count());
        assertTrue(Files.exists(temp.resolve("sweep/phi-0.001.json")));
    }

    @Test
    void theExperimentsRunOnACubeAndAPatient() {
        String tables =
                succeed("experiments", "--instances", 1, "--iterations", 10, "--patient", pelvis, "--goals", goals);
        assertEquals(20, tables.lines().filter(line -> line.endsWith(" s")).count(), tables);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "PTV70: V70 >= 95% | --phi | 0 | (0, 1]", "PTV70: V70 >= 95% | --phi | NaN | (0, 1]",
                        "PTV70: V70 >= 95% | --method | newton | unknown method",
                "PTV70: V70 >= 95% | --max-angles | 0 | at least 1",
                        "PTV70: V70 >= 95% | --require | north | is not a beam",
                        "PTV70: V70 >= 95% | --start | absent.json | absent.json",
                "Liver: V70 >= 95% | --phi | 1 | Rectum, Bladder",
                        "Rectum: Dmax <= 5 Gy | --phi | 1 | goals.txt: no goal names a target"
            })
    void badInputNamesItsCauseAndLeavesAnEarlierPlan(String goal, String option, String value, String cause)
            throws IOException {
        Files.writeString(goals, goal);
        Files.writeString(plan, "earlier");
        Result result = run("plan", pelvis, "--goals", goals, "-o", plan, option, value);
        assertEquals(2, result.status());
        assertTrue(result.err().contains(cause) && !result.err().contains("\tat "), result.err());
        assertEquals("", result.out());
        assertEquals("earlier", Files.readString(plan));
    }

    @Test
    void aRealPatientIsPlannedAndAnIndependentCheckAgrees() throws IOException, InterruptedException {
        String python = "/usr/bin/python3";
        Path source = ReferenceData.path("data/matrad/head-neck.mat");
        Path criteria = ReferenceData.path("goals/head-neck.txt");
        assumeTrue(
                Files.exists(Path.of(python))
                        && new ProcessBuilder(python, "-c", "import scipy")
                                        .start()
                                        .waitFor()
                                == 0,
                "scipy is not installed");
        List<String> limits =
                List.of("--max-angles", "9", "--max-apertures", "45", "--min-area", "4", "--no-interdigitation");
        succeed(Stream.concat(Stream.of("plan", source, "--goals", criteria, "-o", plan), limits.stream())
                .toArray());
        Process check = new ProcessBuilder(Stream.concat(
                                Stream.of(
                                        python,
                                        ReferenceData.path("tools/check-plan"),
                                        source,
                                        plan,
                                        criteria,
                                        "--json"),
                                limits.stream())
                        .map(Object::toString)
                        .toList())
                .start();
        JsonNode theirs = new ObjectMapper().readTree(check.getInputStream().readAllBytes());
        assertEquals(0, check.waitFor(), theirs.toString());
        JsonNode ours = new ObjectMapper().readTree(succeed("evaluate", source, plan, "--goals", criteria, "--json"));
        for (int g = 0; g < 7; g++) {
            assertEquals(
                    theirs.get("goals").get(g).get("value").asDouble(),
                    ours.get("goals").get(g).get("value").asDouble(),
                    1e-3);
        }
    }
}
