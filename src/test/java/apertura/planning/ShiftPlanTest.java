package apertura.planning;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import apertura.Plans;
import apertura.dose.phantom.PelvisPhantom;
import apertura.evaluation.scenario.Scenarios;
import apertura.evaluation.scenario.WorstCase;
import apertura.model.GoalSet;
import apertura.model.Setting;
import apertura.planning.aperture.WeightedAperture;
import apertura.planning.problem.PlanningProblem;
import apertura.planning.run.Monitor;
import apertura.planning.run.Outcome;
import apertura.planning.run.Request;
import apertura.planning.run.RunLog;
import java.util.List;
import org.junit.jupiter.api.Test;

class ShiftPlanTest {
    private static final GoalSet GOALS = SmallCases.goals(
            "PTV70: Rx 70 Gy\nPTV70: D95% >= 66.5 Gy\nRectum: Dmean <= 45 Gy\nFemoralHead_L: Dmax <= 25 Gy\nBody: Dmax <= 81 Gy nominal");

    private static List<Boolean> metInAll(Outcome outcome) {
        return Scenarios.of(outcome.evaluation().dose(), 6).judge(GOALS.goals()).stream()
                .map(WorstCase::metInAll)
                .toList();
    }

    @Test
    void theGoalsHoldInEveryScenarioWhereThoseOfANominalPlanDoNot() {
        assertTrue(metInAll(SmallCases.plan(GOALS, SmallCases.settings())).contains(false));
        Outcome robust = SmallCases.plan(GOALS, SmallCases.settings().set(Setting.SHIFT, 6));
        assertEquals(List.of(true, true, true, true), metInAll(robust));
        assertEquals(RunLog.MET, robust.summary().stopReason());
    }

    @Test
    void soTheyDoForAnArc() {
        Request request = Plans.request(
                new PelvisPhantom(10, 90, 15).build(),
                GOALS,
                SmallCases.settings()
                        .turn(Setting.ARC, true)
                        .set(Setting.SHIFT, 6)
                        .build());
        assertEquals(List.of(true, true, true, true), metInAll(Planner.plan(request, Monitor.NONE)));
    }

    @Test
    void aGoalThatAShiftBreaksIsNotCalledMet() {
        Outcome outcome = SmallCases.plan(
                SmallCases.goals("PTV70: Dmin >= 60 Gy nominal\nPTV70: Dmax <= 200 Gy\nPTV70: D99% >= 59 Gy"),
                SmallCases.settings().set(Setting.SHIFT, 40).maxAngles(3).maxApertures(6));
        assertNotEquals(RunLog.MET, outcome.summary().stopReason());
    }

    @Test
    void theSampledRowsOfAScenarioGetTheShiftedDose() {
        PlanningProblem problem = SmallCases.problem(
                SmallCases.PELVIS,
                GOALS,
                SmallCases.settings().set(Setting.SHIFT, 6).build());
        List<WeightedAperture> fields = SmallCases.fourFields(problem);
        assertArrayEquals(
                problem.model().rowsOf(problem.judge(fields).dose()),
                problem.model().dose(fields),
                1e-2f);
    }
}
