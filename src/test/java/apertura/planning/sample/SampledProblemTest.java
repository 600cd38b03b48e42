package apertura.planning.sample;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import apertura.model.Goal;
import apertura.model.GoalSet;
import apertura.model.Metric;
import apertura.model.Sense;
import apertura.model.Settings;
import apertura.model.Structure;
import apertura.model.Unit;
import apertura.planning.SmallCases;
import apertura.planning.aperture.WeightedAperture;
import apertura.planning.goals.Cvar;
import apertura.planning.goals.FullDoseCheck;
import apertura.planning.goals.QuantileGoal;
import apertura.planning.goals.SampledGoal;
import apertura.planning.objective.DoseObjective;
import apertura.planning.problem.PlanningProblem;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class SampledProblemTest {
    private static final GoalSet GOALS = SmallCases.goalsAnd(
            "Rectum: Dmean <= 30 Gy\nPTV70: Dmin >= 60 Gy\nBladder: D20cc <= 60 Gy\nPTV56: D90% >= 55 Gy");

    private final PlanningProblem problem = SmallCases.problem(SmallCases.PELVIS, GOALS, Settings.DEFAULT);
    private final List<WeightedAperture> segments = SmallCases.fourFields(problem);

    @Test
    void gradientsMatchFiniteDifferences() {
        double[] x = SmallCases.inUnits(problem, segments);
        int rows = problem.model().rowCount();
        DoseObjective objective =
                new DoseObjective(problem.model(), problem.scales().topGy(), true);
        SmallCases.assertGradient(objective::convex, x, 0, rows);
        SmallCases.assertGradient(objective::nonconvex, x, 0, rows);

        for (SampledGoal sampledGoal : problem.model().sampledGoals()) {
            SmallCases.assertGradient(sampledGoal.convexStandIn(problem.scales().topGy(), 0.1), x, 0, rows);
            SmallCases.assertGradient(sampledGoal.smoothed(1), x, 0, rows);
        }
    }

    @Test
    void cvarIsTheMeanOfTheWorstShareAndSmoothingStaysBelowIt() {
        float[] shares = new float[10];
        Arrays.fill(shares, 0.1f);
        double[] x = {5, 1, 9, 3, 7, 2, 10, 4, 8, 6};
        int[] rows = IntStream.range(0, 10).toArray();
        Structure structure = new Structure("s", rows);
        Cvar upper = new Cvar(
                new QuantileGoal(
                        new Goal("s", new Metric.VolumeAtDose(5, Unit.PERCENT), Sense.AT_MOST, 30),
                        structure,
                        rows,
                        shares,
                        0.3,
                        0),
                1,
                1);
        assertEquals((9.0 - 5) / 5, upper.value(x), 1e-6);
        assertTrue(upper.evaluate(x, 1, null) < upper.value(x));
        Cvar lower = new Cvar(
                new QuantileGoal(
                        new Goal("s", new Metric.VolumeAtDose(5, Unit.PERCENT), Sense.AT_LEAST, 80),
                        structure,
                        rows,
                        shares,
                        0.2,
                        0),
                1,
                1);
        assertEquals((5 - 1.5) / 5, lower.value(x), 1e-6);
    }

    @Test
    void theDecidingDoseMatchesSorting() {
        Random random = new Random(5);
        for (int trial = 0; trial < 200; trial++) {
            int[] rows = IntStream.range(0, 1 << random.nextInt(11)).toArray();
            float[] shares = new float[rows.length];
            Arrays.fill(shares, 1f / rows.length);
            float[] dose = new float[rows.length];
            int levels = 1 << random.nextInt(16);
            Arrays.stream(rows).forEach(row -> dose[row] = 80f * random.nextInt(levels) / levels);
            int spared = random.nextInt(rows.length);
            SampledGoal sampledGoal = new QuantileGoal(
                    new Goal("s", new Metric.VolumeAtDose(5, Unit.PERCENT), Sense.AT_MOST, 30),
                    new Structure("s", rows),
                    rows,
                    shares,
                    (double) spared / rows.length,
                    0);
            float[] sorted = dose.clone();
            Arrays.sort(sorted);
            assertEquals(sorted[rows.length - 1 - spared], sampledGoal.decidingGy(dose));
        }
    }

    @Test
    void aSampleOfEveryVoxelDecidesGoalsAsTheFullDoseDoes() {
        SampledProblem whole = problem.sampled(1e4);
        float[] dose = whole.dose(segments);
        double[] exact = problem.judge(segments).decidingGy();
        for (int g = 0; g < exact.length; g++) {
            assertEquals(
                    exact[g],
                    whole.sampledGoals().get(g).decidingGy(dose),
                    2e-3,
                    problem.structureGoals().get(g).goal().toString());
        }
    }

    @Test
    void aThinSampleIsCloseAndCalibrationMakesItAgree() {
        FullDoseCheck fullCheck = problem.judge(segments);
        SampledProblem thin = problem.sampled(0.3);
        SampledProblem calibrated = thin.calibrated(fullCheck, true);
        for (int g = 0; g < GOALS.goals().size(); g++) {
            assertEquals(fullCheck.decidingGy()[g], thin.sampledGoals().get(g).decidingGy(thin.dose(segments)), 4);
            SampledGoal sampledGoal = calibrated.sampledGoals().get(g);
            assertEquals(
                    fullCheck.decidingGy()[g],
                    sampledGoal.decidingGy(calibrated.dose(segments)) + sampledGoal.offsetGy(),
                    2e-3);
        }
    }
}
