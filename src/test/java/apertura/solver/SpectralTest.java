package apertura.solver;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import apertura.experiments.Spectra;
import java.util.Arrays;
import java.util.Random;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** With f₁ = ‖U − A‖²/2, the solution has A's singular vectors, and each value solves a problem of its own. */
class SpectralTest {
    private static final int ROWS = 4;
    private static final int COLUMNS = 6;
    private static final double[] VALUES = {9, 6, 4, 0.5};
    private static final Spectrum SPECTRUM = Spectra.singular(ROWS, COLUMNS);
    private static final Spectrum.Factors BASIS =
            SPECTRUM.of(new Random(1).doubles(ROWS * COLUMNS).toArray());
    private static final double[] START =
            new Random(2).doubles(ROWS * COLUMNS, -4, 4).toArray();

    private static ScalarFunction distanceTo(double[] matrix, IntToDoubleFunction weight) {
        return (u, smoothing, gradient) -> {
            if (gradient != null) {
                Arrays.setAll(gradient, i -> weight.applyAsDouble(i) * (u[i] - matrix[i]));
            }
            return IntStream.range(0, u.length)
                    .mapToDouble(i -> weight.applyAsDouble(i) * Math.pow(u[i] - matrix[i], 2) / 2)
                    .sum();
        };
    }

    private static Solver solver(boolean doubly, SpectralProblem problem) {
        return doubly ? new Daicg(problem, ConvexSet.ball(100), START, 1e-5) : new Aicg(problem, START, 1e-5);
    }

    /** The penalty 2 log(1 + σ) is concave: σ − a + 2/(1 + σ) = 0, or σ = 0 where that has no root. */
    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void theLogarithmicPenaltyHasItsClosedForm(boolean doubly) {
        ScalarFunction concave = (z, smoothing, gradient) -> {
            if (gradient != null) {
                Arrays.setAll(gradient, i -> -2 * z[i] / (1 + Math.abs(z[i])));
            }
            return Arrays.stream(z)
                    .map(v -> 2 * (Math.log1p(Math.abs(v)) - Math.abs(v)))
                    .sum();
        };
        SpectralProblem problem = new SpectralProblem(
                distanceTo(BASIS.compose(VALUES), i -> 1), 1, concave, Regulariser.absoluteSum(2, 100), SPECTRUM);
        Solver solver = solver(doubly, problem);
        Iterate end = solver.run(500);
        assertTrue(solver.finished());
        double[] expected = Arrays.stream(VALUES)
                .map(a -> a < 2 ? 0 : (a - 1 + Math.sqrt((a + 1) * (a + 1) - 8)) / 2)
                .toArray();
        assertArrayEquals(BASIS.compose(expected), end.x(), 1e-4);
        assertEquals(problem.value(end.x()), end.objective(), 1e-9);
    }

    @Test
    void extrapolationGainsOnAnIllConditionedFit() {
        SpectralProblem problem = new SpectralProblem(
                distanceTo(BASIS.compose(VALUES), i -> i % 2 == 0 ? 1 : 0.002),
                1,
                (z, smoothing, gradient) -> 0,
                Regulariser.absoluteSum(0.001, 100),
                SPECTRUM);
        double least = solver(false, problem).run(20_000).objective();
        assertTrue(solver(true, problem).run(150).objective() - least
                < 0.1 * (solver(false, problem).run(150).objective() - least));
    }

    @Test
    void theSpectraplexKeepsTheEigenvectors() {
        // Eigenvalues 3/2 and −1/2, along (1, 1) and (1, −1).
        assertArrayEquals(
                new double[] {0.5, 0.5, 0.5, 0.5},
                ConvexSet.spectral(Spectra.eigen(2), ConvexSet.simplex()).nearest(new double[] {0.5, 1, 1, 0.5}),
                1e-12);
    }
}
