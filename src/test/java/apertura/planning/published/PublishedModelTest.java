package apertura.planning.published;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import apertura.model.Addition;
import apertura.model.Settings;
import apertura.planning.Planner;
import apertura.planning.SmallCases;
import apertura.planning.aperture.WeightedAperture;
import apertura.planning.goals.ConvexStandIn;
import apertura.planning.goals.SampledGoal;
import apertura.planning.problem.PlanningProblem;
import apertura.planning.run.Convergence;
import apertura.planning.run.Outcome;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;

class PublishedModelTest {
    private final PlanningProblem problem = SmallCases.problem(SmallCases.PELVIS, SmallCases.GOALS, Settings.DEFAULT);
    private final List<WeightedAperture> segments = SmallCases.fourFields(problem);
    private final ApertureSet set = new ApertureSet(problem, problem.scales().simplexWeight(), segments, 100, 5);

    @Test
    void theBudgetIsTheSumOfEachAnglesLargestShare() {
        assertEquals(
                4 * 0.14 * problem.scales().openFieldWeight() / problem.scales().simplexWeight() - 0.05,
                new GroupSparsity(set, 0.05, 1).value(set.start()),
                1e-9);
    }

    @Test
    void theBudgetsGradientMatchesFiniteDifferences() {
        SmallCases.assertGradient(
                new GroupSparsity(set, 0.05, 2),
                set.start(),
                set.apertureCoordinate(0),
                set.apertureCoordinate(segments.size()));
    }

    @Test
    void calibrationMakesAConstraintAsTightAsItsGoal() {
        double[] x = SmallCases.inUnits(problem, segments);
        SampledGoal rectum = problem.model().sampledGoals().get(3);
        double trueMiss = rectum.missGy(problem.model().dose(segments)) / 70;
        ConvexStandIn standIn = rectum.convexStandIn(70, 0.1);
        double perGoalDose = 70 / rectum.goal().doseGy();
        assertTrue(standIn.value(x) > perGoalDose * trueMiss + 0.05, "CVaR is stricter than the goal");
        for (int k = 0; k < 60; k++) {
            standIn.calibrate(x, 0, trueMiss, 0.2);
        }
        assertEquals(perGoalDose * trueMiss, standIn.value(x), 1e-4);
        assertNotEquals(
                run("coexdurcg", Set.of()).plan(),
                run("coexdurcg", Set.of(Addition.CALIBRATION)).plan());
    }

    private static Outcome run(String method, Set<Addition> without) {
        return SmallCases.plan(
                SmallCases.GOALS,
                SmallCases.settings()
                        .method(Planner.method(method))
                        .iterations(60)
                        .without(without));
    }

    @Test
    void theLevelRisesInAPlanningRun() {
        double[] levels = run("lcg", Set.of()).history().stream()
                .mapToDouble(Convergence::level)
                .toArray();
        assertArrayEquals(Arrays.stream(levels).sorted().toArray(), levels);
        assertTrue(levels[0] == 0 && levels[levels.length - 1] > 0);
    }

    @Test
    void thePilotRunFindsASmallerTotalWeight() {
        assertTrue(run("lcg", Set.of()).plan().totalWeight()
                < 0.85 * run("lcg", Set.of(Addition.PILOT_RUN)).plan().totalWeight());
    }
}
