package apertura.planning;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import apertura.evaluation.quality.Quality;
import apertura.model.Addition;
import apertura.model.GoalSet;
import apertura.planning.run.Outcome;
import java.util.Set;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class NormalTissueTest {
    private static final GoalSet TARGET_ONLY = SmallCases.goals("PTV70: V70 >= 95%\nBody: Dmax <= 200 Gy");

    @ParameterizedTest
    @CsvSource({"auto, true, 0.65", "dncg, true, 1.15", "dncg, false, 1.15"})
    void withTargetGoalsAloneTheDoseFarFromTheTargetStaysBounded(String method, boolean aim, double mostShare) {
        Outcome outcome = SmallCases.plan(
                TARGET_ONLY,
                SmallCases.settings()
                        .method(Planner.method(method))
                        .phi(1.0)
                        .without(aim ? Set.of() : Set.of(Addition.DOSE_AIM)));
        Quality quality = Quality.of(outcome.evaluation()).orElseThrow();
        assertEquals(2, outcome.evaluation().metCount());
        assertTrue(quality.far().share() < mostShare, quality.toString());
    }
}
