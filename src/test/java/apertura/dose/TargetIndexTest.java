package apertura.dose;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import apertura.evaluation.Evaluation;
import apertura.io.goals.GoalFiles;
import apertura.model.BadInputException;
import apertura.model.Case;
import apertura.model.GoalResult;
import apertura.model.GoalSet;
import apertura.model.Grid;
import apertura.model.Provenance;
import apertura.model.RowMap;
import apertura.model.Structure;
import apertura.model.Vec3;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** On a dose of 20 Gy · 12 mm / r around a sphere of 10 mm, whose isodoses are spheres too. */
class TargetIndexTest {
    private static final Grid GRID = new Grid(100, 60, 60, new Vec3(1.5, 1.5, 1.5), new Vec3(-44.2, -44.2, -44.2));
    private static final Vec3 SECOND_MM = new Vec3(62, 0, 0);
    private static final Case CASE = new Case(
            "spheres",
            GRID,
            RowMap.identity(GRID),
            null,
            List.of(sphere("A", new Vec3(0, 0, 0)), sphere("B", SECOND_MM)),
            List.of(),
            Provenance.of("test"));

    private static Structure sphere(String name, Vec3 centreMm) {
        return new Structure(
                name,
                IntStream.range(0, GRID.voxelCount())
                        .filter(voxel -> GRID.centreMm(voxel).minus(centreMm).length() < 10)
                        .toArray());
    }

    private static GoalResult judged(String goal, boolean both) {
        Dose dose = Dose.ofVoxels(
                CASE,
                voxel -> 240
                        / Math.max(
                                8,
                                Math.min(
                                        GRID.centreMm(voxel).length(),
                                        both
                                                ? GRID.centreMm(voxel)
                                                        .minus(SECOND_MM)
                                                        .length()
                                                : 1e3)));
        return Evaluation.of(dose, GoalFiles.parse("A: Rx 20 Gy\nA: " + goal + (both ? "\nB: Rx 20 Gy" : "")))
                .results()
                .get(0);
    }

    @ParameterizedTest
    @CsvSource({
        "CI <= 1.2, 1.728, false",
        "Paddick >= 0.5, 0.579, true",
        "GI <= 9, 8, true",
        "R50 <= 4.5 (acceptable 5.5) priority 3, 13.82, false",
        "D2cm <= 50%, 40, true",
        "d2cm ≤ 30, 40, false"
    })
    void anIndexIsThatOfTheSpheresAloneOrBesideAnotherTarget(String goal, double value, boolean met) {
        for (boolean both : new boolean[] {false, true}) {
            GoalResult result = judged(goal, both);
            assertEquals(value, result.value(), 0.025 * value);
            assertEquals(met, result.met());
            assertEquals(met, result.shortfallGy() == 0);
        }
    }

    @Test
    void theGoalsAreWrittenAsTheyAreRead() {
        GoalSet goals = GoalFiles.parse(
                "A: Rx 20 Gy\nA: R50 <= 4.5 (acceptable 5.5) priority 3\nA: Paddick >= 0.8\nA: D2cm <= 54%\nA: CI <= 1.2\nA: GI <= 4");
        assertEquals("A: Paddick >= 0.8", goals.goals().get(1).toString());
        assertEquals(goals.goals(), GoalFiles.parse(GoalFiles.format(goals)).goals());
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "A: Rx 20 Gy\nA: R50 >= 4",
                "A: Rx 20 Gy\nA: Paddick <= 0.8",
                "A: Rx 20 Gy\nA: D2cm <= 10 Gy",
                "A: Rx 20 Gy\nA: CI <= 120%",
                "B: Rx 20 Gy\nA: CI <= 1.2"
            })
    void aGoalThatMakesNoSenseIsRefused(String text) {
        assertThrows(BadInputException.class, () -> GoalFiles.parse(text).check(CASE));
    }
}
