package apertura.planning;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import apertura.model.Goal;
import apertura.model.GoalSet;
import apertura.model.Grid;
import apertura.model.Metric;
import apertura.model.Sense;
import apertura.model.Settings;
import apertura.model.Structure;
import apertura.model.Unit;
import apertura.model.Vec3;
import apertura.solver.ScalarFunction;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

class ModelFunctionsTest {
    private static final GoalSet GOALS = SmallCases.goalsAnd(
            "Rectum: Dmean <= 30 Gy\nPTV70: Dmin >= 60 Gy\nBladder: D20cc <= 60 Gy\nPTV56: D90% >= 55 Gy");

    private static Run run;
    private static List<Segment> segments;
    private static ApertureSet set;

    @BeforeAll
    static void fourOpenFields() {
        run = new Run(new Request(SmallCases.PELVIS, GOALS, Settings.DEFAULT), Monitor.NONE);
        segments = new ArrayList<>();
        for (int beam : run.candidates().spread(4)) {
            Shape open = run.candidates().openField(beam);
            segments.add(new Segment(beam, open, run.openFieldWeight() * 0.14));
            segments.add(new Segment(beam, open.with(3, 0, 0), run.openFieldWeight() * 0.12));
        }
        set = new ApertureSet(run, segments, 100, 5);
    }

    private static void assertGradient(ScalarFunction function, double[] x, int from, int to) {
        double[] gradient = new double[x.length];
        function.evaluate(x, 0.5, gradient);
        Random random = new Random(4);
        for (int trial = 0; trial < 3; trial++) {
            double[] direction = IntStream.range(0, x.length)
                    .mapToDouble(i -> i >= from && i < to ? 1 + random.nextGaussian() : 0)
                    .toArray();
            DoubleUnaryOperator along = t -> function.evaluate(
                    IntStream.range(0, x.length)
                            .mapToDouble(i -> x[i] + t * direction[i])
                            .toArray(),
                    0.5,
                    null);
            double slope = IntStream.range(0, x.length)
                    .mapToDouble(i -> gradient[i] * direction[i])
                    .sum();
            assertEquals(
                    (along.applyAsDouble(1e-6) - along.applyAsDouble(-1e-6)) / 2e-6,
                    slope,
                    1e-3 * Math.abs(slope) + 1e-7);
        }
    }

    @Test
    void gradientsMatchFiniteDifferences() {
        double[] x = set.start();
        int rows = run.model().rowCount();
        DoseObjective objective = new DoseObjective(run.model(), run.topGy());
        assertGradient(objective::convex, x, 0, rows);
        assertGradient(objective::nonconvex, x, 0, rows);
        assertGradient(
                new GroupSparsity(set, 0.05, 2), x, set.apertureCoordinate(0), set.apertureCoordinate(segments.size()));
        for (Criterion criterion : run.model().criteria()) {
            assertGradient(new Cvar(criterion, run.topGy(), 0.1), x, 0, rows);
            assertGradient(new SoftMiss(criterion, x, 0), x, 0, rows);
        }
        LinearDose linear = new LinearDose(
                rows,
                segments.size(),
                k -> run.model().dose(segments.get(k).beam(), segments.get(k).shape()),
                run.openFieldWeight() / run.topGy());
        assertGradient(
                linear.compose(objective::convex),
                segments.stream().mapToDouble(s -> 0.13).toArray(),
                0,
                segments.size());
    }

    @Test
    void thePenaltysSlopeMatchesFiniteDifferences() {
        Draft draft =
                new Draft(run.model(), segments, Pressure.initial(run.model().criteria(), run.topGy()));
        float[] direction = draft.unitDose(0);
        float[] gradient = draft.penalty().gradient(draft.dose());
        float step = (float) (1e-3 * run.openFieldWeight());
        double slope = IntStream.range(0, gradient.length)
                .mapToDouble(i -> gradient[i] * direction[i])
                .sum();
        assertEquals(
                (draft.penalty().along(draft.dose(), direction, step)
                                - draft.penalty().along(draft.dose(), direction, -step))
                        / (2 * step),
                slope,
                2e-3 * Math.abs(slope));
    }

    @Test
    void cvarIsTheMeanOfTheWorstShareAndSmoothingStaysBelowIt() {
        float[] shares = new float[10];
        Arrays.fill(shares, 0.1f);
        double[] x = {5, 1, 9, 3, 7, 2, 10, 4, 8, 6};
        int[] rows = IntStream.range(0, 10).toArray();
        Structure structure = new Structure("s", rows);
        Cvar upper = new Cvar(
                new Criterion(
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
                new Criterion(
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
            Criterion criterion = new Criterion(
                    new Goal("s", new Metric.VolumeAtDose(5, Unit.PERCENT), Sense.AT_MOST, 30),
                    new Structure("s", rows),
                    rows,
                    shares,
                    (double) spared / rows.length,
                    0);
            float[] sorted = dose.clone();
            Arrays.sort(sorted);
            assertEquals(sorted[rows.length - 1 - spared], criterion.decidingGy(dose));
        }
    }

    @Test
    void theBudgetIsTheSumOfEachAnglesLargestShare() {
        assertEquals(
                4 * 0.14 * run.openFieldWeight() / run.simplexWeight() - 0.05,
                new GroupSparsity(set, 0.05, 1).value(set.start()),
                1e-9);
    }

    @Test
    void aSampleOfEveryVoxelDecidesGoalsAsTheFullDoseDoes() {
        ReducedModel whole = run.sampled(1e4);
        float[] dose = whole.dose(segments);
        double[] exact = run.judge(segments).decidingGy();
        for (int g = 0; g < exact.length; g++) {
            assertEquals(
                    exact[g],
                    whole.criteria().get(g).decidingGy(dose),
                    2e-3,
                    run.demands().get(g).goal().toString());
        }
    }

    @Test
    void aThinSampleIsCloseAndCalibrationMakesItAgree() {
        Verdict verdict = run.judge(segments);
        ReducedModel thin = run.sampled(0.3);
        ReducedModel calibrated = thin.calibrated(verdict, true);
        for (int g = 0; g < GOALS.goals().size(); g++) {
            assertEquals(verdict.decidingGy()[g], thin.criteria().get(g).decidingGy(thin.dose(segments)), 4);
            Criterion criterion = calibrated.criteria().get(g);
            assertEquals(
                    verdict.decidingGy()[g],
                    criterion.decidingGy(calibrated.dose(segments)) + criterion.offsetGy(),
                    2e-3);
        }
    }

    @Test
    void distancesMatchBruteForce() {
        Grid grid = new Grid(14, 11, 9, new Vec3(2, 3, 5), new Vec3(0, 0, 0));
        Random random = new Random(5);
        for (int count : new int[] {1, 3, 20, 200}) {
            int[] sources = random.ints(count, 0, grid.voxelCount()).toArray();
            DistanceField field = new DistanceField(grid, sources, 17);
            for (int voxel = 0; voxel < grid.voxelCount(); voxel++) {
                double least = 17;
                for (int source : sources) {
                    Vec3 d = grid.centreMm(voxel).minus(grid.centreMm(source));
                    least = Math.min(least, Math.sqrt(d.x() * d.x() + d.y() * d.y() + d.z() * d.z()));
                }
                assertEquals(least, field.atMm(voxel), 1e-4);
            }
        }
    }
}
