package apertura.solver;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class LevelMethodsTest {
    private static final double EPSILON = 0.01;
    private static final double[] ORIGIN = new double[Quadratic.SIZE];

    @ParameterizedTest
    @CsvSource({"1, false", "2, false", "3, true", "4, true"})
    void lcgKeepsItsBoundsAndEndsNearlyOptimalAndFeasible(long seed, boolean additions) {
        Quadratic q = Quadratic.random(seed);
        double optimum = q.optimum();
        LevelOptions options =
                additions ? new LevelOptions(EPSILON, 0.75, 10, true, 0) : LevelOptions.published(EPSILON, 10);
        Lcg lcg = new Lcg(q.problem(), Quadratic.BOX, ORIGIN, options);
        Map<Double, Double> phis = new HashMap<>();
        Iterate at;
        do {
            at = lcg.step();
            double phi = phis.computeIfAbsent(at.level(), q::phi);
            assertTrue(at.level() <= optimum + 1e-7, "l <= f*");
            assertTrue(at.lower() <= phi + 1e-6 && phi <= at.upper() + 1e-6, "L <= phi(l) <= U");
        } while (!lcg.finished() && at.iteration() < 200_000);
        assertTrue(lcg.finished() && phis.size() > 1);
        assertTrue(at.objective() <= optimum + EPSILON);
        for (ScalarFunction constraint : q.problem().inequalities()) {
            assertTrue(constraint.value(at.x()) <= EPSILON);
        }
    }

    @Test
    void cgoGapStaysUnderTheorem22() {
        Quadratic q = Quadratic.random(5);
        double md = q.levelSteepness() * Quadratic.DIAMETER;
        Cgo cgo = new Cgo(q.problem(), Quadratic.BOX, ORIGIN, LevelOptions.published(EPSILON, 9 * md));
        Iterate at = null;
        for (int t = 1; t <= 20_000; t++) {
            at = cgo.step(0);
            assertTrue(
                    at.upper() - at.lower() <= 2.0 * Quadratic.SIZE / (t + 1) + md / Math.sqrt(t + 1) * (18 + 7.0 / 6));
        }
        assertEquals(q.phi(0), at.upper(), 0.01);
    }

    @Test
    void lcgSmoothsANonsmoothObjective() {
        // min |x0 − 0.9| + |x1 − 0.9| with x0 + x1 ≤ 1 is 0.8; Huber's function is Nesterov's smoothing of |u|.
        ScalarFunction distance = (x, smoothing, gradient) -> {
            double sum = 0;
            for (int i = 0; i < 2; i++) {
                double u = x[i] - 0.9;
                boolean inner = Math.abs(u) < smoothing;
                sum += inner ? u * u / (2 * smoothing) : Math.abs(u) - smoothing / 2;
                if (gradient != null) {
                    gradient[i] = inner ? u / smoothing : Math.signum(u);
                }
            }
            return sum;
        };
        Problem problem = new Problem(distance, List.of(ScalarFunction.affine(new double[] {1, 1}, -1)));
        Lcg lcg = new Lcg(problem, Box.uniform(2, 0, 1), new double[2], LevelOptions.published(0.02, 10));
        Iterate end = lcg.run(500_000);
        assertTrue(lcg.finished() && end.level() <= 0.8);
        assertEquals(0.8, end.objective(), 0.021);
    }

    @Test
    void lcgProvesThatNoPointIsFeasible() {
        Problem problem = new Problem(
                ScalarFunction.affine(new double[] {1}, 0), List.of(ScalarFunction.affine(new double[] {-1}, 2)));
        Lcg lcg = new Lcg(problem, Box.uniform(1, 0, 1), new double[1], LevelOptions.published(EPSILON, 10));
        lcg.run(10_000);
        assertTrue(lcg.infeasible());
    }

    @ParameterizedTest
    @ValueSource(longs = {1, 2, 3})
    void mlcgLowersItsLevelToTheOptimum(long seed) {
        Quadratic q = Quadratic.random(seed);
        double optimum = q.optimum();
        Mlcg mlcg = new Mlcg(q.problem(), Quadratic.BOX, ORIGIN, LevelOptions.published(0.05, 10));
        Iterate at;
        do {
            at = mlcg.step();
            assertTrue(at.level() >= optimum - 1e-7, "l >= f*");
        } while (!mlcg.finished() && at.iteration() < 300_000);
        assertTrue(mlcg.finished());
        assertEquals(optimum, at.objective(), 0.05);
        assertTrue(at.violation() <= 0.05);
    }

    @Test
    void mlcgRefusesAnInfeasibleStart() {
        double[] corner = Vectors.filled(Quadratic.SIZE, 1);
        assertThrows(
                IllegalArgumentException.class,
                () -> new Mlcg(
                        Quadratic.random(1).problem(), Quadratic.BOX, corner, LevelOptions.published(EPSILON, 10)));
    }
}
