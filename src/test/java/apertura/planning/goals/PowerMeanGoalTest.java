package apertura.planning.goals;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import apertura.model.Goal;
import apertura.model.GoalResult;
import apertura.model.GoalSet;
import apertura.model.Metric;
import apertura.model.Sense;
import apertura.model.Settings;
import apertura.planning.Planner;
import apertura.planning.SmallCases;
import apertura.planning.aperture.WeightedAperture;
import apertura.planning.problem.PlanningProblem;
import apertura.planning.run.Outcome;
import apertura.solver.ScalarFunction;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class PowerMeanGoalTest {
    private static GoalSet with(Goal... more) {
        return new GoalSet(
                Stream.concat(SmallCases.GOALS.goals().stream(), Stream.of(more))
                        .toList(),
                List.of());
    }

    @ParameterizedTest
    @ValueSource(doubles = {-12, 1, 8})
    void theValueIsThePowerMeanAndTheGradientsMatchFiniteDifferences(double a) {
        Goal goal = new Goal("PTV56", new Metric.Geud(a), a < 0 ? Sense.AT_LEAST : Sense.AT_MOST, a < 0 ? 90 : 30);
        PlanningProblem problem = SmallCases.problem(SmallCases.PELVIS, with(goal), Settings.DEFAULT);
        List<WeightedAperture> fields = SmallCases.fourFields(problem);
        FullDoseCheck check = problem.judge(fields);
        double expected = Math.pow(
                Arrays.stream(SmallCases.PELVIS.structure("PTV56").voxels())
                        .mapToDouble(voxel -> Math.pow(check.dose().atVoxel(voxel), a))
                        .average()
                        .orElseThrow(),
                1 / a);
        int g = SmallCases.GOALS.goals().size();
        assertEquals(expected, check.decidingGy()[g], 1e-9);
        SampledGoal sampled = problem.model().sampledGoals().get(g);
        assertEquals(expected, sampled.decidingGy(problem.model().dose(fields)), 0.01);
        double[] x = SmallCases.inUnits(problem, fields);
        GoalTerm term = sampled.term(70, problem.model().prescribedGy());
        for (ScalarFunction function : List.<ScalarFunction>of(
                sampled.smoothed(1),
                sampled.convexStandIn(70, 0.1),
                (at, smoothing, gradient) -> term.convex(2, at, gradient))) {
            SmallCases.assertGradient(function, x, 0, x.length);
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"auto", "coexdurcg", "dncg"})
    void itDrivesThePlan(String method) {
        Metric geud = new Metric.Geud(3);
        Settings.Builder settings = SmallCases.settings().method(Planner.method(method));
        double freeGy = SmallCases.plan(SmallCases.GOALS, settings)
                .evaluation()
                .dose()
                .in(SmallCases.PELVIS.structure("FemoralHead_L"))
                .orElseThrow()
                .value(geud);
        Outcome outcome = SmallCases.plan(with(new Goal("FemoralHead_L", geud, Sense.AT_MOST, 0.5 * freeGy)), settings);
        GoalResult result =
                outcome.evaluation().results().get(SmallCases.GOALS.goals().size());
        assertTrue(result.met(), result.toString());
    }
}
