package apertura.solver;

import java.util.Arrays;
import java.util.Random;

/** A matrix B, given by its products. */
public interface LinearMap {
    /** Bx. */
    double[] apply(double[] x);

    /** Bᵀy. */
    double[] adjoint(double[] y);

    /** An estimate of ‖B‖ from below, by power iteration. */
    default double norm(int columns) {
        double[] x = new Random(1).doubles(columns, 0.5, 1.5).toArray();
        double squared = 0;
        for (int k = 0; k < 30 && Vectors.norm(x) > 0; k++) {
            x = adjoint(apply(Vectors.times(1 / Vectors.norm(x), x)));
            squared = Vectors.norm(x);
        }
        return Math.sqrt(squared);
    }

    /** The rows are not copied. */
    static LinearMap of(int columns, double[]... rows) {
        if (Arrays.stream(rows).anyMatch(row -> row.length != columns)) {
            throw new IllegalArgumentException("every row needs " + columns + " entries");
        }
        return new LinearMap() {
            @Override
            public double[] apply(double[] x) {
                return Arrays.stream(rows)
                        .mapToDouble(row -> Vectors.dot(row, x))
                        .toArray();
            }

            @Override
            public double[] adjoint(double[] y) {
                double[] x = new double[columns];
                for (int i = 0; i < rows.length; i++) {
                    for (int j = 0; y[i] != 0 && j < columns; j++) {
                        x[j] += y[i] * rows[i][j];
                    }
                }
                return x;
            }
        };
    }
}
