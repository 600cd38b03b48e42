package apertura.ui.chart;

import static org.junit.jupiter.api.Assertions.assertEquals;

import apertura.io.goals.GoalFiles;
import apertura.model.Goal;
import apertura.model.GoalSet;
import apertura.model.Structure;
import apertura.model.Unit;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class GoalMarkerTest {
    /** On a structure of 200 cc, dragged to 41.4 Gy and 25.2 %. */
    @ParameterizedTest
    @CsvSource({
        "V50 <= 30%, 60, V41.5 <= 25%",
        "V50 <= 80 cc, 80, V41.5 <= 50 cc",
        "D95% >= 60 Gy, 190, D25% >= 41.5 Gy",
        "Dmax <= 45 Gy, 0, Dmax <= 41.5 Gy"
    })
    void aDraggedGoalKeepsItsKindAndUnit(String before, double volumeCc, String after) {
        Goal goal = GoalFiles.parseGoals("A", before + " priority 1", GoalSet.EMPTY)
                .goals()
                .get(0);
        GoalMarker marker = new GoalMarker(0, goal, new Structure("A", new int[0]), 200);
        assertEquals(volumeCc, marker.volume(Unit.CC), 1e-9);
        Goal moved = marker.atDose(41.4).atVolume(25.2, Unit.PERCENT).goal();
        assertEquals(after, moved.condition());
        assertEquals(1, moved.priority());
    }

    @Test
    void aColdVolumeIsCountedFromTheTopOfTheDvh() {
        Goal goal = GoalFiles.parse("A: CV20Gy >= 30 cc").goals().get(0);
        GoalMarker marker = new GoalMarker(0, goal, new Structure("A", new int[] {0}), 200);
        assertEquals(85, marker.volume(Unit.PERCENT));
        assertEquals(
                "A: CV25Gy >= 50 cc",
                marker.atVolume(75, Unit.PERCENT).atDose(25).goal().toString());
    }
}
