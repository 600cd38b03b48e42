package apertura.planning.goals;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import apertura.dose.Dose;
import apertura.model.GoalResult;
import apertura.model.Settings;
import apertura.model.Unit;
import apertura.planning.Planner;
import apertura.planning.SmallCases;
import apertura.planning.run.Outcome;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class PrecedenceTest {
    @ParameterizedTest
    @CsvSource({
        "Dmax <= 45 Gy, MAXIMUM",
        "D0.1cc <= 45 Gy, MAXIMUM",
        "D2% <= 75 Gy, MAXIMUM",
        "V50 <= 1%, MAXIMUM",
        "V70 >= 95%, COVERAGE",
        "Dmin >= 60 Gy, COVERAGE",
        "Dmean <= 26 Gy, OTHER",
        "V50 <= 40%, OTHER"
    })
    void aGoalsKindGivesItsPlace(String condition, Precedence place) {
        assertEquals(
                place, Precedence.of(SmallCases.goals("A: " + condition).goals().get(0)));
    }

    @ParameterizedTest
    @ValueSource(strings = {"auto", "dncg"})
    void coverageGivesWayToAMaximumAndAMeanToCoverage(String method) {
        Settings.Builder settings = SmallCases.settings().method(Planner.method(method));
        assertEquals(List.of(false, true), met("PTV70: D99% >= 68 Gy\nRectum: Dmax <= 30 Gy", settings));
        assertEquals(List.of(true, false), met("PTV70: D99% >= 68 Gy\nRectum: Dmean <= 2 Gy", settings));
    }

    private static List<Boolean> met(String goals, Settings.Builder settings) {
        return SmallCases.plan(SmallCases.goals(goals), settings).evaluation().results().stream()
                .map(GoalResult::met)
                .toList();
    }

    @Test
    void theRestOfATargetDoesNotGoCold() {
        Outcome outcome =
                SmallCases.plan(SmallCases.goals("PTV70: V70 >= 50%\nRectum: Dmean <= 25 Gy"), SmallCases.lean());
        Dose dose = outcome.evaluation().dose();
        assertTrue(dose.in(SmallCases.PELVIS.structure("PTV70")).orElseThrow().leastGyWithin(98, Unit.PERCENT) >= 63);
    }
}
