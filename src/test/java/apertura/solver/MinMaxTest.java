package apertura.solver;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** ‖x − c‖²/2 for two centres, less ‖x‖²/4: the maximum is least where both are equal. */
class MinMaxTest {
    private static final MinMax TWO_BOWLS = MinMax.of(List.of(bowl(1, 0), bowl(-1, 2)));
    private static final AipQp.Options OPTIONS = new AipQp.Options(1, 1, 1e-6, 1e-5);

    private static ScalarFunction bowl(double... centre) {
        return (x, smoothing, gradient) -> {
            if (gradient != null) {
                Arrays.setAll(gradient, i -> x[i] / 2 - centre[i]);
            }
            return Vectors.squaredNorm(Vectors.minus(x, centre)) / 2 - Vectors.squaredNorm(x) / 4;
        };
    }

    @ParameterizedTest
    @ValueSource(doubles = {0.1, 1, 100})
    void theSmoothedMaximumIsWithinItsBoundAndHasItsGradient(double xi) {
        Random random = new Random(1);
        ScalarFunction smoothed = TWO_BOWLS.smoothed(xi);
        for (int trial = 0; trial < 20; trial++) {
            double[] x = random.doubles(2, -2, 2).toArray();
            double gap = TWO_BOWLS.value(x) - smoothed.value(x);
            assertTrue(gap >= -1e-12 && gap <= 1 / xi, "gap " + gap);
            double[] gradient = new double[2];
            smoothed.evaluate(x, 0, gradient);
            assertEquals(
                    (smoothed.value(new double[] {x[0] + 1e-7, x[1]}) - smoothed.value(x)) / 1e-7, gradient[0], 1e-4);
        }
    }

    /** On the ridge x₁ = x₀ + 1, a stationary point is 2 Σ y c, which gives y = (5/8, 3/8). */
    @Test
    void aippSFindsTheRidgeAndItsWeights() {
        AippS solver = new AippS(TWO_BOWLS, ConvexSet.ball(10), new double[] {3, -2}, 1, 1e-6, 1e-3);
        Iterate end = solver.run(5000);
        assertTrue(solver.finished());
        assertArrayEquals(new double[] {0.5, 1.5}, end.x(), 1e-3);
        assertArrayEquals(new double[] {0.625, 0.375}, solver.weights(end.x())[0], 1e-3);
    }

    /** With x₀ = 0 the ridge is at x₁ = 1, where y = (3/4, 1/4) and the multiplier is Σ y c₀ = 1/2. */
    @Test
    void aipQpSFindsTheConstrainedRidge() {
        LinearConstraint axis = new LinearConstraint(LinearMap.of(2, new double[] {1, 0}), Box.uniform(1, 0, 0));
        AipQpS solver = new AipQpS(TWO_BOWLS, axis, ConvexSet.ball(10), new double[] {3, -2}, OPTIONS, 1e-3);
        Iterate end = solver.run(20_000);
        assertTrue(solver.finished() && end.violation() <= 1e-5);
        assertArrayEquals(new double[] {0, 1}, end.x(), 1e-3);
        assertArrayEquals(new double[] {0.75, 0.25}, solver.weights(end.x())[0], 1e-3);
        assertEquals(0.5, solver.multipliers(end.x())[0], 2e-3);
    }

    @ParameterizedTest
    @CsvSource({"1, false", "2, false", "3, true"})
    void aipQpAgreesWithOjAlgo(long seed, boolean equality) {
        Quadratic q = Quadratic.random(seed);
        Box allowed = new Box(
                new double[] {equality ? q.limits()[0] : Double.NEGATIVE_INFINITY, Double.NEGATIVE_INFINITY},
                q.limits());
        AipQp solver = new AipQp(
                q.objective(),
                new LinearConstraint(LinearMap.of(Quadratic.SIZE, q.rows()), allowed),
                Quadratic.BOX,
                new double[Quadratic.SIZE],
                OPTIONS);
        assertEquals(q.optimum(0, equality), solver.run(20_000).objective(), 1e-4);
        assertTrue(solver.finished());
    }

    @Test
    void theNormOfAMapIsItsGreatestSingularValue() {
        assertEquals(
                Math.sqrt(45),
                LinearMap.of(2, new double[] {3, 0}, new double[] {4, 5}).norm(2),
                1e-9);
    }
}
