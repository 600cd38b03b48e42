package apertura.solver;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class PrimalDualTest {
    private static final double[] ORIGIN = new double[Quadratic.SIZE];

    /** By Slater's condition at the origin, the multipliers sum to at most this. */
    private static double multiplierBound(Quadratic q) {
        return (q.objective().value(ORIGIN) - q.optimum()) / 0.5;
    }

    @ParameterizedTest
    @ValueSource(longs = {1, 2, 3})
    void coexDurCgStaysUnderCorollary34(long seed) {
        Quadratic q = Quadratic.random(seed);
        double optimum = q.optimum();
        double beta = 3 * Quadratic.DIAMETER * q.steepness();
        double z = multiplierBound(q) + 1;
        Solver solver = new CoexCg(q.problem(), List.of(), Quadratic.BOX, ORIGIN, new CoexCg.DualRegularised(beta), 0);
        Iterate at = null;
        for (int n = 1; n <= 100_000; n++) {
            at = solver.step();
            double smooth = 2.0 * Quadratic.SIZE / (n + 1);
            assertTrue(at.objective() - optimum <= smooth + beta / Math.sqrt(n));
            assertTrue(at.violation() <= smooth + beta / Math.sqrt(n) * (3 * (1 + z * z) + 1));
        }
        assertEquals(optimum, at.objective(), 0.1);
        assertEquals(0, at.violation(), 0.07);
    }

    @ParameterizedTest
    @ValueSource(ints = {10, 1000, 50_000})
    void coexCgEndsUnderCorollary25(int n) {
        Quadratic q = Quadratic.random(4);
        double beta = 3 * Quadratic.DIAMETER * q.steepness();
        Iterate end = new CoexCg(q.problem(), List.of(), Quadratic.BOX, ORIGIN, new CoexCg.FixedHorizon(beta, n), 0)
                .run(Integer.MAX_VALUE);
        assertEquals(n, end.iteration());
        double smooth = 2.0 * Quadratic.SIZE / (n + 1);
        assertTrue(end.objective() - q.optimum() <= smooth + beta / Math.sqrt(n));
        assertTrue(end.violation() <= smooth + 2 * beta / Math.sqrt(n) * (2 * Math.pow(multiplierBound(q), 2) + 5));
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void bothCoexMethodsHoldAnEqualityThatPullsUpwards(boolean fixedHorizon) {
        Quadratic q = new Quadratic(
                new double[] {0.1, 0.2, 0.3, 0.1, 0.9},
                new double[][] {{1, 1, 1, 0, 0}, {0, 0, 0, 1, 1}},
                new double[] {1.5, 0.7});
        List<ScalarFunction> rows = q.problem().inequalities();
        CoexCg.Schedule schedule = fixedHorizon ? new CoexCg.FixedHorizon(1, 40_000) : new CoexCg.DualRegularised(1);
        Iterate end = new CoexCg(
                        new Problem(q.objective(), rows.subList(1, 2)),
                        rows.subList(0, 1),
                        Quadratic.BOX,
                        ORIGIN,
                        schedule,
                        0)
                .run(40_000);
        assertEquals(q.optimum(0, true), end.objective(), 0.003);
        assertEquals(0, end.violation(), 0.006);
    }

    @ParameterizedTest
    @ValueSource(longs = {1, 2, 3})
    void virtualQueueStaysUnderTheorem1(long seed) {
        Quadratic q = Quadratic.random(seed);
        double optimum = q.optimum();
        double gamma = 1 / (Math.pow(q.steepness(), 2) + 1);
        Solver solver = new VirtualQueue(q.problem(), Quadratic.BOX, ORIGIN, gamma);
        Iterate at = null;
        for (int t = 1; t <= 5000; t++) {
            at = solver.step();
            assertTrue(at.objective() <= optimum + Quadratic.SIZE / (2 * gamma * t));
        }
        assertEquals(optimum, at.objective(), 1e-3);
        assertEquals(0, at.violation(), 1e-3);
    }

    @Test
    void dncgReachesAConvexOptimumAsThePenaltyTightens() {
        Quadratic q = Quadratic.random(6);
        Iterate end = new Dncg(q.problem(), Quadratic.BOX, ORIGIN, 0.003, (k, merit) -> 2.0 / (k + 1)).run(50_000);
        assertEquals(q.optimum(), end.objective(), 0.005);
        assertEquals(0, end.violation(), 0.005);
    }
}
