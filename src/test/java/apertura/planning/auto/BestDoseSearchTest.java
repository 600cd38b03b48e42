package apertura.planning.auto;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import apertura.Plans;
import apertura.delivery.Delivery;
import apertura.dose.Dose;
import apertura.evaluation.quality.Complexity;
import apertura.evaluation.quality.Quality;
import apertura.model.BadInputException;
import apertura.model.Case;
import apertura.model.GoalResult;
import apertura.model.Machine;
import apertura.model.Metric;
import apertura.model.PlanBeam;
import apertura.model.Setting;
import apertura.model.Settings;
import apertura.model.TreatmentBeam;
import apertura.planning.Planner;
import apertura.planning.SmallCases;
import apertura.planning.Sparing;
import apertura.planning.run.Convergence;
import apertura.planning.run.Monitor;
import apertura.planning.run.Outcome;
import apertura.planning.run.RunLog;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class BestDoseSearchTest {
    private static final Outcome BEST = SmallCases.plan(SmallCases.GOALS, SmallCases.settings());

    private static Complexity complexity(Outcome outcome) {
        return Complexity.of(outcome.plan(), outcome.evaluation(), Machine.GENERIC)
                .orElseThrow();
    }

    @Test
    void itMeetsTheGoalsWithABetterDoseThanTheLeanPlan() {
        Outcome lean = SmallCases.plan(SmallCases.GOALS, SmallCases.lean());
        Quality good = Quality.of(BEST.evaluation()).orElseThrow();
        Quality poor = Quality.of(lean.evaluation()).orElseThrow();
        assertEquals(SmallCases.GOALS.goals().size(), BEST.evaluation().metCount());
        assertTrue(
                BEST.plan().angleCount() <= 9
                        && SmallCases.plan(
                                                SmallCases.GOALS,
                                                SmallCases.settings().maxApertures(120))
                                        .plan()
                                        .apertureCount()
                                < 120,
                "apertures that do not pay are left out");
        assertTrue(
                good.conformity() > poor.conformity() + 0.1
                        && good.far().share() < poor.far().share() - 0.1,
                good + " " + poor);
        assertEquals(List.of(), good.criticism(List.of()));
        assertTrue(SmallCases.meanGy(BEST, "Bladder") < SmallCases.meanGy(lean, "Bladder"));
        assertEquals(0, complexity(BEST).smallShare());
    }

    @Test
    void anOrganWithoutAGoalIsSparedToo() {
        Case whole = SmallCases.PELVIS;
        Case blind = new Case(
                "blind",
                whole.grid(),
                whole.rows(),
                null,
                whole.structures().stream()
                        .filter(s -> !s.name().startsWith("Femoral"))
                        .toList(),
                whole.beams(),
                whole.provenance());
        Dose unspared = Plans.dose(
                whole,
                Planner.plan(Plans.request(blind, SmallCases.GOALS, Settings.DEFAULT), Monitor.NONE)
                        .plan());
        double sparedGy = 0;
        double unsparedGy = 0;
        for (String head : List.of("FemoralHead_L", "FemoralHead_R")) {
            sparedGy += SmallCases.meanGy(BEST, head);
            unsparedGy += unspared.in(whole.structure(head)).orElseThrow().value(Metric.Statistic.MEAN);
        }
        assertTrue(sparedGy < 0.96 * unsparedGy, sparedGy + " against " + unsparedGy);
    }

    @ParameterizedTest
    @CsvSource({", 2", "9, 9"})
    void noSegmentHasLessThanTheLeastMu(Double asked, double leastMu) {
        Outcome outcome = asked == null
                ? BEST
                : SmallCases.plan(SmallCases.GOALS, SmallCases.settings().set(Setting.MIN_MU, asked));
        for (TreatmentBeam beam :
                Delivery.of(SmallCases.PELVIS, outcome.plan(), Machine.GENERIC).beams()) {
            Arrays.stream(beam.shapes()).forEach(shape -> assertTrue(beam.muAfter(shape) > leastMu - 1e-6));
        }
    }

    @Test
    void sparingAnOrganMoreLowersItAndLessRaisesItWhileTheGoalsHold() {
        for (int step : new int[] {1, -1}) {
            Outcome next = Planner.plan(
                    Sparing.request(
                            SmallCases.PELVIS, BEST.saved(), SmallCases.GOALS, Map.of("rectum", step), Plans.PENCIL),
                    Monitor.NONE);
            assertTrue(step * (SmallCases.meanGy(BEST, "Rectum") - SmallCases.meanGy(next, "Rectum")) > 0.5);
            assertEquals(SmallCases.GOALS.goals().size(), next.evaluation().metCount());
            assertEquals(Map.of("Rectum", step), next.settings().sparing());
            assertTrue(BEST.plan().beams().stream()
                    .map(PlanBeam::angle)
                    .toList()
                    .containsAll(
                            next.plan().beams().stream().map(PlanBeam::angle).toList()));
        }
        assertThrows(
                BadInputException.class,
                () -> Sparing.request(
                        SmallCases.PELVIS, BEST.saved(), SmallCases.GOALS, Map.of("PTV70", 1), Plans.PENCIL));
    }

    @ParameterizedTest
    @CsvSource({"auto, false", "auto, true", "dncg, false", "coexdurcg, false"})
    void aPrescriptionAloneIsMetAndShownAsImplied(String method, boolean lean) {
        Outcome outcome = SmallCases.plan(
                SmallCases.goals("PTV70: Rx 60 Gy"),
                SmallCases.settings().method(Planner.method(method)).turn(Setting.LEAN, lean));
        assertEquals(List.of(), outcome.evaluation().results());
        assertEquals(
                List.of("PTV70: D95% >= 60 Gy", "Body: Dmax <= 69 Gy"),
                outcome.evaluation().implied().stream()
                        .filter(GoalResult::met)
                        .map(result -> result.goal().toString())
                        .toList());
        assertEquals(RunLog.MET, outcome.summary().stopReason());
    }

    @Test
    void aMissedImpliedGoalIsNotCalledMet() {
        Outcome outcome = SmallCases.plan(
                SmallCases.goals("PTV70: Rx 60 Gy\nPTV70: Dmax <= 50 Gy priority 1"),
                SmallCases.settings().iterations(60));
        assertFalse(outcome.evaluation().implied().get(0).met());
        assertNotEquals(RunLog.MET, outcome.summary().stopReason());
    }

    @Test
    void theCostOfTheDoseFalls() {
        List<Convergence> history = BEST.history();
        assertTrue(history.get(history.size() - 1).objective() < history.get(0).objective());
    }
}
