package apertura.solver;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Σ (x² − 1)² on [0, 2]² has a concave part. Under x0 + x1 ≤ 1.6 the minimum nearest (0.7, 0.9) is (0.8, 0.8). */
class NonconvexTest {
    private static final ScalarFunction WELLS = (x, smoothing, gradient) -> {
        double sum = 0;
        for (int i = 0; i < x.length; i++) {
            sum += Math.pow(x[i] * x[i] - 1, 2);
            if (gradient != null) {
                gradient[i] = 4 * x[i] * (x[i] * x[i] - 1);
            }
        }
        return sum;
    };
    private static final Problem LIMITED =
            new Problem(WELLS, List.of(ScalarFunction.affine(new double[] {1, 1}, -1.6)));
    private static final Box BOX = Box.uniform(2, 0, 2);
    private static final double[] START = {0.3, 0.4};
    private static final double[] SOLUTION = {0.8, 0.8};

    @Test
    void dncgEndsAtAWolfePoint() {
        Dncg dncg = new Dncg(LIMITED, BOX, START, 0.005, StepRule.LINE_SEARCH);
        Iterate end = dncg.run(20_000);
        assertArrayEquals(SOLUTION, end.x(), 0.01);
        assertTrue(dncg.wolfeGap() < 0.01 && end.violation() < 0.01);
    }

    @Test
    void dncgWithThePapersConstantsLowersTheGap() {
        int iterations = 160_000;
        Dncg dncg = new Dncg(
                LIMITED, BOX, START, Math.pow(iterations, -0.25), StepRule.constant(1 / Math.sqrt(iterations)));
        double leastGap = Double.MAX_VALUE;
        Iterate at = null;
        for (int k = 0; k < iterations; k++) {
            at = dncg.step();
            leastGap = Math.min(leastGap, dncg.wolfeGap());
        }
        assertTrue(leastGap < 0.05);
        assertArrayEquals(SOLUTION, at.x(), 0.04);
    }

    @Test
    void ippLcgEndsNearTheKktPoint() {
        IppLcg ipp = new IppLcg(
                LIMITED,
                BOX,
                START,
                LevelOptions.published(0.005, 100),
                new IppLcg.Proximal(new double[] {4, 4}, 0, Integer.MAX_VALUE));
        Iterate end = ipp.run(2_000_000);
        assertTrue(ipp.finished());
        assertEquals(WELLS.value(SOLUTION), end.objective(), 0.01);
        assertTrue(end.violation() <= 0.005);
    }

    @ParameterizedTest
    @ValueSource(doubles = {0.01, 1, 1000})
    void raippFindsTheWellsFromAnyFirstStep(double lambda) {
        Box box = new Box(new double[] {0, 0, 0}, new double[] {2, 2, 0.6});
        Raipp raipp = new Raipp(WELLS, box, new double[] {0.1, 1.9, 0.2}, lambda, 1e-5);
        Iterate end = raipp.run(2000);
        assertTrue(raipp.finished());
        assertArrayEquals(new double[] {1, 1, 0.6}, end.x(), 1e-5);
        double[] gradient = new double[3];
        WELLS.evaluate(end.x(), 0, gradient);
        assertTrue(
                Math.hypot(gradient[0], gradient[1]) <= raipp.residual() + 1e-9,
                "the residual bounds the free gradient");
    }

    @Test
    void aipAlFindsTheKktPoint() {
        AipAl solver = new AipAl(LIMITED, BOX, START, 1.0 / 8, 1, 1e-5);
        Iterate end = solver.run(5000);
        assertTrue(solver.finished());
        assertArrayEquals(SOLUTION, end.x(), 1e-4);
    }

    @ParameterizedTest
    @ValueSource(longs = {1, 2, 3})
    void aipAlAgreesWithOjAlgo(long seed) {
        Quadratic q = Quadratic.random(seed);
        Iterate end = new AipAl(q.problem(), Quadratic.BOX, new double[Quadratic.SIZE], 10, 1, 1e-6).run(5000);
        assertEquals(q.optimum(), end.objective(), 1e-5);
    }
}
