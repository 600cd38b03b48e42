package apertura.planning.refit;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import apertura.Plans;
import apertura.evaluation.Evaluation;
import apertura.evaluation.scenario.Chances;
import apertura.evaluation.scenario.Course;
import apertura.evaluation.scenario.Scenarios;
import apertura.evaluation.scenario.SetupErrors;
import apertura.evaluation.scenario.WorstCase;
import apertura.model.Aperture;
import apertura.model.BadInputException;
import apertura.model.Case;
import apertura.model.GoalSet;
import apertura.model.Grid;
import apertura.model.Metric;
import apertura.model.Plan;
import apertura.model.Progress;
import apertura.model.Settings;
import apertura.model.Vec3;
import apertura.planning.SmallCases;
import apertura.planning.run.Monitor;
import apertura.planning.run.Outcome;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SetupRefitTest {
    private static final Case PELVIS = SmallCases.PELVIS;
    private static final Plan PLAN = SmallCases.plan(
                    SmallCases.GOALS, SmallCases.settings().fractions(30))
            .plan();

    private static Refit refit(Plan plan, GoalSet goals, Refit.Limits limits) {
        return Plans.refit(PELVIS, plan, goals, Settings.DEFAULT, limits);
    }

    private static List<WorstCase> worst(Plan plan, GoalSet goals) {
        return Scenarios.of(Plans.dose(PELVIS, plan), 4).judge(goals.goals());
    }

    private static String report(Plan plan, GoalSet goals) {
        return worst(plan, goals).stream()
                .map(goal -> goal.worst().result().value())
                .toList()
                .toString();
    }

    /** The three sets of goals call for AIPP.S, AIP.QP and AIP.QP.S. */
    @ParameterizedTest
    @ValueSource(
            strings = {
                "PTV70: D90% >= 69 Gy\nRectum: V50 <= 45%",
                "PTV70: V70 >= 95% nominal\nRectum: Dmean <= 31 Gy\nBody: Dmax <= 83 Gy",
                "PTV70: D90% >= 69 Gy\nBladder: Dmean <= 36 Gy\nBody: Dmax <= 88 Gy nominal"
            })
    void theGoalsComeToHoldInEveryScenario(String text) {
        GoalSet goals = SmallCases.goals("PTV70: Rx 70 Gy\n" + text);
        assertFalse(worst(PLAN, goals).stream().allMatch(WorstCase::metInAll), report(PLAN, goals));
        Outcome outcome = WorstCaseRefit.run(refit(PLAN, goals, Refit.Limits.NONE), 4, Monitor.NONE);
        assertTrue(
                worst(outcome.plan(), goals).stream().allMatch(WorstCase::metInAll),
                report(PLAN, goals) + report(outcome.plan(), goals));
        assertTrue(SmallCases.apertures(PLAN).stream()
                .map(Aperture::leaves)
                .toList()
                .containsAll(SmallCases.apertures(outcome.plan()).stream()
                        .map(Aperture::leaves)
                        .toList()));
    }

    @Test
    void upperLimitsHoldEvenAtTheTargetsCost() {
        GoalSet goals = SmallCases.goals("PTV70: V70 >= 95%\nRectum: Dmax <= 50 Gy");
        double total = 0.8 * PLAN.totalWeight();
        Plan plan = WorstCaseRefit.run(refit(PLAN, goals, new Refit.Limits(total, null)), 4, Monitor.NONE)
                .plan();
        assertEquals(
                List.of(false, true),
                worst(plan, goals).stream().map(WorstCase::metInAll).toList());
        assertTrue(plan.totalWeight() <= total);
    }

    /** Trilinear, with no dose where none is known. It shares nothing with the product's clouds. */
    private static double between(double[] gy, Grid grid, int voxel, double[] mm) {
        double[] at = {
            grid.ix(voxel) + mm[0] / grid.spacingMm().x(),
            grid.iy(voxel) + mm[1] / grid.spacingMm().y(),
            grid.iz(voxel) + mm[2] / grid.spacingMm().z()
        };
        double sum = 0;
        for (int x = (int) at[0]; x < at[0] + 1; x++) {
            for (int y = (int) at[1]; y < at[1] + 1; y++) {
                for (int z = (int) at[2]; z < at[2] + 1; z++) {
                    sum += (1 - Math.abs(at[0] - x))
                            * (1 - Math.abs(at[1] - y))
                            * (1 - Math.abs(at[2] - z))
                            * gy[grid.index(x, y, Math.min(z, grid.nz() - 1))];
                }
            }
        }
        return sum;
    }

    private static double[] voxelsGy(Plan plan) {
        return IntStream.range(0, PELVIS.grid().voxelCount())
                .mapToDouble(Plans.dose(PELVIS, plan)::atVoxel)
                .map(gy -> Double.isNaN(gy) ? 0 : gy)
                .toArray();
    }

    /** Ascending. */
    private static double[] courseGy(double[] gy, String structure, List<double[]> shifts) {
        return Arrays.stream(PELVIS.structure(structure).voxels())
                .mapToDouble(voxel -> {
                    double sum = 0;
                    for (double[] mm : shifts) {
                        sum += between(gy, PELVIS.grid(), voxel, mm);
                    }
                    return sum / shifts.size();
                })
                .sorted()
                .toArray();
    }

    /** Of 1000 courses, how many give the target a D90 of 68 Gy, and how many the rectum a mean of at most 38 Gy. */
    private static int[] counted(Plan plan) {
        double[] gy = voxelsGy(plan);
        Random random = new Random(77);
        int[] counts = new int[2];
        for (int course = 0; course < 1000; course++) {
            double[] shared = {2 * random.nextGaussian(), 2 * random.nextGaussian(), 2 * random.nextGaussian()};
            List<double[]> shifts = Stream.generate(() -> Arrays.stream(shared)
                            .map(mm -> mm + 2 * random.nextGaussian())
                            .toArray())
                    .limit(plan.fractions())
                    .toList();
            double[] target = courseGy(gy, "PTV70", shifts);
            counts[0] += target[target.length - (int) Math.ceil(0.9 * target.length)] >= 68 ? 1 : 0;
            counts[1] += Arrays.stream(courseGy(gy, "Rectum", shifts)).average().orElseThrow() <= 38 ? 1 : 0;
        }
        return counts;
    }

    @Test
    void afterCsaTheGoalsHoldInNineOfTenFreshCourses() {
        GoalSet goals = SmallCases.goals("PTV70: D90% >= 68 Gy\nRectum: Dmean <= 38 Gy\nBody: Dmax <= 88 Gy nominal");
        SetupErrors errors = new SetupErrors(new Vec3(2, 2, 2), new Vec3(2, 2, 2));
        int[] before = counted(PLAN);
        Outcome outcome = CourseRefit.run(refit(PLAN, goals, Refit.Limits.NONE), errors, Monitor.NONE);
        int[] after = counted(outcome.plan());
        String counts = "courses of 1000 before and after CSA: " + Arrays.toString(before) + Arrays.toString(after);
        System.out.println(counts);
        assertTrue(Math.min(before[0], before[1]) < 850 && Math.min(after[0], after[1]) >= 900, counts);
        assertTrue(outcome.evaluation().results().get(2).met());
        List<Chances.Chance> reported =
                new Chances(Plans.course(PELVIS, PLAN), errors, 30, 1000, 5).judge(goals.goals(), Progress.NONE);
        assertEquals(before[0] / 1000.0, reported.get(0).share(), 0.06);
        assertEquals(before[1] / 1000.0, reported.get(1).share(), 0.06);
    }

    @Test
    void afterTenFractionsThatWereOffTheRefitIsNearerItsGoals() {
        Plan rest = PLAN.after(Collections.nCopies(10, new Vec3(0, 4, 0)));
        Course unchanged = Plans.course(PELVIS, rest);
        List<double[]> shifts = IntStream.range(0, 30)
                .mapToObj(i -> new double[] {0, i < 10 ? 4 : 0, 0})
                .toList();
        assertEquals(
                Arrays.stream(courseGy(voxelsGy(PLAN), "Rectum", shifts))
                        .average()
                        .orElseThrow(),
                unchanged.whole().in(PELVIS.structure("Rectum")).orElseThrow().value(Metric.Statistic.MEAN),
                1e-6);
        double beforeGy = Evaluation.of(unchanged.whole(), SmallCases.GOALS).shortfallGy();
        Plan adapted = WorstCaseRefit.run(refit(rest, SmallCases.GOALS, Refit.Limits.NONE), 0, Monitor.NONE)
                .plan();
        double afterGy = Plans.evaluate(PELVIS, adapted, SmallCases.GOALS).shortfallGy();
        assertTrue(beforeGy > 0.2 && afterGy < 0.5 * beforeGy, beforeGy + " Gy, then " + afterGy);
        assertEquals(List.of(20, 10), List.of(adapted.fractions(), adapted.deliveredFractions()));
        assertThrows(BadInputException.class, () -> Plans.request(PELVIS, SmallCases.GOALS, Settings.DEFAULT, adapted));
    }

    @Test
    void aColdSpotIsNotRepaidAtOnce() {
        Plan rest = PLAN.after(Collections.nCopies(28, new Vec3(0, 0, 12)));
        Plan adapted = WorstCaseRefit.run(
                        refit(rest, SmallCases.goals("PTV70: V70 >= 95%\nBody: Dmax <= 120 Gy"), Refit.Limits.NONE),
                        0,
                        Monitor.NONE)
                .plan();
        double rise =
                Plans.dose(PELVIS, adapted).maxGy() / Plans.dose(PELVIS, rest).maxGy();
        assertTrue(rise > 1.05 && rise <= Refit.FRACTION_RISE, "rise " + rise);
    }
}
