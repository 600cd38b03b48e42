package apertura.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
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
}
