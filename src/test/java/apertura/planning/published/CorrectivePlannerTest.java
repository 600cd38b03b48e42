package apertura.planning.published;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import apertura.evaluation.quality.Quality;
import apertura.model.Addition;
import apertura.model.Settings;
import apertura.planning.Planner;
import apertura.planning.SmallCases;
import apertura.planning.run.Outcome;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class CorrectivePlannerTest {
    private static final Outcome AUTO = SmallCases.plan(SmallCases.GOALS, SmallCases.settings());

    private static Outcome plan(String method, Settings.Builder settings) {
        return SmallCases.plan(SmallCases.GOALS, settings.method(Planner.method(method)));
    }

    private static Quality quality(Outcome outcome) {
        return Quality.of(outcome.evaluation()).orElseThrow();
    }

    @ParameterizedTest
    @ValueSource(strings = {"lcg", "coexdurcg", "dncg"})
    void aNamedMethodPlansAsWellAsTheAutomaticOneAndBetterThanUncorrected(String method) {
        Outcome corrected = plan(method, SmallCases.settings());
        Outcome uncorrected = plan(method, SmallCases.settings().without(Set.of(Addition.CORRECTIVE_STEPS)));
        assertEquals(SmallCases.GOALS.goals().size(), corrected.evaluation().metCount());
        assertTrue(corrected.plan().angleCount() <= 12 && corrected.plan().apertureCount() <= 100);
        assertTrue(
                quality(corrected).conformity() > quality(AUTO).conformity() - 0.03,
                quality(corrected).toString());
        assertTrue(quality(corrected).conformity() > quality(uncorrected).conformity() + 0.1);
    }

    @Test
    void eachMethodsOwnMultipliersChooseItsAngles() {
        assertEquals(
                3,
                Stream.of("lcg", "coexdurcg", "dncg")
                        .map(method ->
                                plan(method, SmallCases.settings().phi(0.01).iterations(40)).plan().beams().stream()
                                        .map(beam -> List.of(
                                                beam.angle(), beam.apertures().size()))
                                        .toList())
                        .distinct()
                        .count());
    }
}
