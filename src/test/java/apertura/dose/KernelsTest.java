package apertura.dose;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotEquals;

import apertura.model.DoseMatrix;
import apertura.model.LeafRow;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class KernelsTest {
    private static final int ROWS = 700;
    private static final int COLUMNS = 9;

    /** Unsorted, with repeats and an empty column, as scipy allows. */
    private static DoseMatrix randomMatrix(Random random, double[][] dense) {
        int[] starts = IntStream.rangeClosed(0, COLUMNS)
                .map(j -> 300 * Math.min(j, COLUMNS - 1))
                .toArray();
        int[] rows = random.ints(starts[COLUMNS], 0, ROWS).toArray();
        float[] values = new float[rows.length];
        for (int i = 0; i < rows.length; i++) {
            values[i] = (float) Math.pow(random.nextDouble(), 4);
            dense[i / 300][rows[i]] += values[i];
        }
        return new DoseMatrix(ROWS, starts, rows, values);
    }

    @ParameterizedTest
    @ValueSource(longs = {1, 2, 3})
    void reducedAndPackedProductsMatchTheDenseOne(long seed) {
        Random random = new Random(seed);
        double[][] dense = new double[COLUMNS][ROWS];
        DoseMatrix matrix = randomMatrix(random, dense);
        int[] chosen = random.ints(250, 0, ROWS).toArray();
        RowSelection selection = new RowSelection(
                ROWS,
                List.of(new RowSelection.Mean(new int[] {1, 2, 3}, new float[] {0.5f, 0.25f, 0.25f})),
                pointsAt(chosen),
                0);
        ReducedMatrix reduced = selection.reduce(matrix);
        float[] gradient = new float[selection.size()];
        for (int i = 0; i < gradient.length; i++) {
            gradient[i] = (float) random.nextGaussian();
        }
        List<LeafRow> leafRows =
                List.of(new LeafRow(0, 10, IntStream.range(0, COLUMNS).toArray()));
        float[] vector = new PricingMatrix(reduced, leafRows, Kernels.BEST).price(gradient);
        float[] scalar = new PricingMatrix(reduced, leafRows, Kernels.SCALAR).price(gradient);
        assertNotEquals(Kernels.SCALAR, Kernels.BEST);
        assertArrayEquals(scalar, vector, 1e-5f);
        for (int j = 0; j < COLUMNS; j++) {
            double[] column = dense[j];
            double expected = IntStream.range(0, chosen.length)
                            .mapToDouble(i -> column[chosen[i]] * gradient[i + 1])
                            .sum()
                    + gradient[0] * (0.5 * column[chosen[0]] + 0.25 * column[chosen[1]] + 0.25 * column[chosen[2]]);
            assertEquals(expected, reduced.price(gradient)[j], 1e-5);
            assertEquals(expected, vector[j], 0.08);
        }
    }

    @Test
    void packingKeepsTheSumOfAFaintTail() {
        float[] values = new float[2001];
        Arrays.fill(values, 1e-3f);
        values[0] = 1;
        ReducedMatrix matrix = new ReducedMatrix(
                values.length,
                0,
                new int[] {0, values.length},
                IntStream.range(0, values.length).toArray(),
                values);
        float[] ones = new float[values.length];
        Arrays.fill(ones, 1);
        assertEquals(
                3,
                new PricingMatrix(matrix, List.of(new LeafRow(0, 10, new int[] {0})), Kernels.BEST).price(ones)[0],
                1.0 / 255);
    }

    @Test
    void dotProductsHaveTheirClosedFormAtEveryLength() {
        float[] x = new float[40];
        for (int i = 0; i < x.length; i++) {
            x[i] = i + 1;
        }
        for (int n = 0; n <= x.length; n++) {
            assertEquals(n * (n + 1) * (2 * n + 1) / 6, Kernels.BEST.dot(x, x, n));
            assertEquals(n * (n + 1) * (2 * n + 1) / 6, Kernels.SCALAR.dot(x, x, n));
        }
    }

    private static RowSelection.Points pointsAt(int[] rows) {
        float[] ones = new float[rows.length];
        Arrays.fill(ones, 1);
        return new RowSelection.Points(IntStream.rangeClosed(0, rows.length).toArray(), rows, ones);
    }
}
