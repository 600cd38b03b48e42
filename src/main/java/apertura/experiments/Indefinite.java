package apertura.experiments;

import apertura.solver.LinearMap;
import apertura.solver.ScalarFunction;
import apertura.solver.Spectrum;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.Random;
import java.util.stream.Stream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.jspecify.annotations.Nullable;

/** Kong's test function (α/2)‖Cx − d‖² − (β/2)‖DBx‖², with α and β chosen to give its Hessian set extremes. */
final class Indefinite implements ScalarFunction {
    private final LinearMap stacked;
    private final double[] targets;
    /** α for a row of C, and −β for one of DB. */
    private final double[] weights;

    /** Scales the rows of b by D. The least eigenvalue becomes −lower, and the greatest upper. */
    Indefinite(double[][] c, double[][] b, Random random, double lower, double upper) {
        double[][] rows = Stream.concat(Arrays.stream(c), Arrays.stream(b).map(row -> {
                    int scale = 1 + random.nextInt(1000);
                    return Arrays.stream(row).map(v -> scale * v).toArray();
                }))
                .toArray(double[][]::new);
        stacked = LinearMap.of(c[0].length, rows);
        targets = Arrays.copyOf(random.doubles(c.length).toArray(), rows.length);
        // With G the rows' Gram matrix, the Hessian has the nonzero eigenvalues of √G · diag(weights) · √G.
        DMatrixRMaj all = new DMatrixRMaj(rows);
        int size = rows.length;
        Spectrum.Factors gram = Spectra.eigen(size).of(CommonOps_DDRM.multTransB(all, all, null).data);
        DMatrixRMaj root = DMatrixRMaj.wrap(
                size,
                size,
                gram.compose(Arrays.stream(gram.values())
                        .map(v -> Math.sqrt(Math.max(0, v)))
                        .toArray()));
        weights = new double[size];
        double alpha = 1;
        double beta = 1e-9;
        for (int round = 0; round < 30; round++) {
            Arrays.fill(weights, -beta);
            Arrays.fill(weights, 0, c.length, alpha);
            DMatrixRMaj scaled = root.copy();
            CommonOps_DDRM.multCols(scaled, weights);
            DoubleSummaryStatistics range = Arrays.stream(Spectra.eigen(size)
                            .of(CommonOps_DDRM.mult(scaled, root, null).data)
                            .values())
                    .summaryStatistics();
            alpha *= upper / range.getMax();
            beta *= -lower / range.getMin();
            if (Math.abs(range.getMax() / upper - 1) + Math.abs(range.getMin() / lower + 1) < 1e-3) {
                break;
            }
        }
    }

    /** Entries from 0 to 1, of which this share is not zero. */
    static double[][] sparse(int rows, int columns, double share, Random random) {
        double[][] matrix = new double[rows][columns];
        for (double[] row : matrix) {
            Arrays.setAll(row, j -> random.nextDouble() < share ? random.nextDouble() : 0);
        }
        return matrix;
    }

    @Override
    public double evaluate(double[] x, double smoothing, double @Nullable [] gradient) {
        double[] image = stacked.apply(x);
        double value = 0;
        for (int i = 0; i < image.length; i++) {
            double residual = image[i] - targets[i];
            value += weights[i] * residual * residual / 2;
            image[i] = weights[i] * residual;
        }
        if (gradient != null) {

            System.arraycopy(stacked.adjoint(image), 0, gradient, 0, x.length);
        }
        return value;
    }
}
