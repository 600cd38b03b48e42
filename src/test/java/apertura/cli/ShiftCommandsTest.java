package apertura.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import apertura.io.cases.CaseFiles;
import apertura.model.ClinicPlan;
import apertura.model.Decimals;
import apertura.model.Progress;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.apache.pdfbox.Loader;
import org.apache.pdfbox.pdmodel.PDDocument;
import org.apache.pdfbox.text.PDFTextStripper;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ShiftCommandsTest {
    @TempDir
    static Path temp;

    private static Path pelvis;
    private static Path goals;
    private static Path plan;

    /** Both streams. */
    private static String run(int status, Object... args) {
        StringWriter out = new StringWriter();
        StringWriter err = new StringWriter();
        int actual = Main.run(
                new PrintWriter(out),
                new PrintWriter(err),
                Arrays.stream(args).map(Object::toString).toArray(String[]::new));
        assertEquals(status, actual, err.toString());
        return out.toString() + err;
    }

    private static JsonNode json(Object... args) throws IOException {
        return new ObjectMapper().readTree(run(0, args));
    }

    @BeforeAll
    static void plan() throws IOException {
        pelvis = temp.resolve("pelvis.h5");
        plan = temp.resolve("plan.json");
        goals = Files.writeString(
                temp.resolve("goals.txt"), "PTV70: V70 >= 95%\nPTV70: Dmax <= 80 Gy nominal\nRectum: Dmean <= 50 Gy\n");
        run(0, "phantom", "-o", pelvis, "--voxel", 10, "--angles", 9, "--beamlet", 15);
        run(0, "plan", pelvis, "--goals", goals, "-o", plan, "--fractions", 20);
    }

    @Test
    void evaluateKeepsTheNominalValuesAndAddsTheWorst() throws IOException {
        JsonNode plain = json("evaluate", pelvis, plan, "--goals", goals, "--json");
        JsonNode shifted = json("evaluate", pelvis, plan, "--goals", goals, "--json", "--shift", 8);
        assertFalse(plain.at("/goals/0").has("worst"));
        assertEquals(plain.at("/goals/0/value"), shifted.at("/goals/0/value"));
        assertTrue(shifted.at("/goals/0/met").asBoolean());
        assertFalse(shifted.at("/goals/0/metInAll").asBoolean(true));
        assertEquals(15, shifted.at("/goals/0/scenarios").size());
        assertEquals(shifted.at("/goals/1/value"), shifted.at("/goals/1/worst"));
        String table = run(0, "evaluate", pelvis, plan, "--goals", goals, "--shift", 8);
        assertTrue(
                table.contains("8 mm (15 scenarios, static dose cloud)")
                        && table.contains(shifted.at("/goals/0/worstScenario").asText()),
                table);
        assertTrue(run(2, "evaluate", pelvis, plan, "--goals", goals, "--shift", 300)
                .contains("between 0 and 50 mm"));
    }

    @Test
    void reweightMakesAGoalHoldUnderAShiftOrOverCourses() throws IOException {
        Path loose = Files.writeString(
                temp.resolve("loose.txt"), "PTV70: Rx 70 Gy\nPTV70: D80% >= 69 Gy\nPTV70: Dmax <= 90 Gy nominal\n");
        Path fitted = temp.resolve("fitted.json");
        assertFalse(json("evaluate", pelvis, plan, "--goals", loose, "--json", "--shift", 5)
                .at("/goals/0/metInAll")
                .asBoolean(true));
        assertTrue(run(0, "reweight", pelvis, plan, "--goals", loose, "--shift", 5, "-o", fitted)
                .contains("2/2 goals met in every scenario"));
        assertTrue(json("evaluate", pelvis, fitted, "--goals", loose, "--json", "--systematic", "1,1,2", "--random", 1)
                        .at("/goals/0/courseShare")
                        .asDouble()
                > 0.9);
        assertTrue(run(2, "reweight", pelvis, plan, "--goals", loose, "--shift", 5, "--random", 2, "-o", fitted)
                .contains("one of the two"));
        assertTrue(run(2, "evaluate", pelvis, plan, "--goals", loose, "--random", "2,5")
                .contains("write decimals with a point"));
        assertTrue(run(2, "evaluate", pelvis, plan, "--goals", loose, "--shift", 5, "--recompute")
                .contains("only a plan of the dose engine"));
    }

    @Test
    void anAdaptedPlanHoldsTheRestAndIsJudgedOnTheWhole() throws IOException {
        Path shifts = Files.writeString(temp.resolve("shifts.txt"), "0 4 0\n".repeat(5));
        Path first = temp.resolve("first.json");
        Path second = temp.resolve("second.json");
        assertTrue(run(0, "adapt", pelvis, plan, "--goals", goals, "--delivered", shifts)
                .contains("after 5 of 20 fractions"));
        run(0, "adapt", pelvis, plan, "--goals", goals, "--delivered", shifts, "-o", first);
        assertTrue(run(0, "adapt", pelvis, first, "--goals", goals, "--delivered", shifts, "-o", second)
                .contains("after 10 of 20 fractions"));
        JsonNode file = new ObjectMapper().readTree(second.toFile());
        assertEquals(
                List.of(10, 20, 15),
                List.of(
                        file.get("fractions").asInt(),
                        file.at("/delivered/0/fractions").asInt(),
                        file.at("/delivered/1/fractions").asInt()));
        JsonNode judged = json("evaluate", pelvis, second, "--goals", goals, "--json");
        assertEquals(
                file.at("/results/goals/0/value").asDouble(),
                judged.at("/goals/0/value").asDouble(),
                1e-9);
        assertTrue(judged.at("/goals/0/value").asDouble() > 90);
        Path exported = temp.resolve("dicom");
        assertTrue(run(0, "export", pelvis, second, "--format", "dicom", "-o", exported)
                .contains("leave out the 10 that were delivered"));
        ClinicPlan rest =
                CaseFiles.open(exported, Progress.NONE).clinic().plans().get(0);
        assertEquals(List.of(35.0), rest.prescriptionsGy());
        assertEquals(10, rest.fractions());
        assertTrue(run(2, "spare", pelvis, second, "--goals", goals, "--more", "Rectum", "-o", first)
                .contains("only the last 10 of 20 fractions"));
        assertTrue(run(
                        2,
                        "adapt",
                        pelvis,
                        plan,
                        "--goals",
                        goals,
                        "--delivered",
                        Files.writeString(shifts, "0 0 0\n".repeat(20)))
                .contains("none is left"));
    }

    @Test
    void theReportHasTheWorstCases() throws IOException {
        Path pdf = temp.resolve("report.pdf");
        run(0, "export", pelvis, plan, "--format", "pdf", "--shift", 8, "-o", pdf);
        JsonNode goal = json("evaluate", pelvis, plan, "--goals", goals, "--json", "--shift", 8)
                .at("/goals/0");
        try (PDDocument document = Loader.loadPDF(pdf.toFile())) {
            String text = new PDFTextStripper().getText(document);
            assertTrue(
                    text.contains("Set-up errors of 8 mm")
                            && text.contains(Decimals.fixed(goal.get("worst").asDouble(), 2) + " % "
                                    + goal.get("worstScenario").asText()),
                    text);
        }
    }
}
