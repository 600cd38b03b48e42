package apertura.planning.refit;

import apertura.solver.LinearMap;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.factory.DecompositionFactory_DDRM;
import org.ejml.interfaces.decomposition.CholeskyDecomposition_F64;
import org.jspecify.annotations.Nullable;

/**
 * Variables v in which a step's length is the change of dose that it makes: u = Pv with PᵀHP = I, for the Gram matrix H of
 * the apertures' doses. Apertures overlap so much that a subgradient method hardly moves without them.
 */
final class DoseMetric {
    /** Of H's mean diagonal. It keeps apertures that are all but alike from being traded against each other without end. */
    private static final double RIDGE = 0.005;

    private static final int MOST_SWEEPS = 100;

    private final LinearMap toUnits;
    private final LinearMap fromUnits;
    private final double[][] rows;

    /** {@code doses} has a row for each aperture. */
    DoseMetric(double[][] doses) {
        int size = doses.length;
        DMatrixRMaj all = new DMatrixRMaj(doses);
        DMatrixRMaj gram = CommonOps_DDRM.multTransB(all, all, null);
        double ridge = Math.max(RIDGE * CommonOps_DDRM.trace(gram) / size, 1e-12);
        CommonOps_DDRM.addEquals(gram, ridge, CommonOps_DDRM.identity(size));
        // H = RᵀR, and P is R's inverse.
        CholeskyDecomposition_F64<DMatrixRMaj> cholesky = DecompositionFactory_DDRM.chol(size, false);
        if (!cholesky.decompose(gram)) {
            throw new ArithmeticException("the apertures' doses are not finite");
        }
        DMatrixRMaj root = cholesky.getT(null);
        fromUnits = LinearMap.of(size, root.get2DData());
        CommonOps_DDRM.invert(root);
        rows = root.get2DData();
        toUnits = LinearMap.of(size, rows);
    }

    int size() {
        return rows.length;
    }

    /** Of the first entries of z, which are v. */
    double[] units(double[] z) {
        return toUnits.apply(Arrays.copyOf(z, rows.length));
    }

    double[] variables(double[] u) {
        return fromUnits.apply(u);
    }

    /** weight · (u − from)ᵀH(u − from), with its gradient by u. */
    double squaredChange(double[] from, double[] u, double weight, double @Nullable [] gradient) {
        double[] v = variables(
                IntStream.range(0, u.length).mapToDouble(k -> u[k] - from[k]).toArray());
        if (gradient != null) {
            double[] slope = fromUnits.adjoint(v);
            Arrays.setAll(gradient, k -> 2 * weight * slope[k]);
        }
        return weight * Arrays.stream(v).map(part -> part * part).sum();
    }

    /** Turns the first entries of a gradient from one by u into one by v. */
    void pullBack(double[] gradient) {
        System.arraycopy(toUnits.adjoint(Arrays.copyOf(gradient, rows.length)), 0, gradient, 0, rows.length);
    }

    /** Moves the first entries of z to the nearest v whose u is at least this, by Hildreth's method. */
    void project(double[] z, double[] leastU) {
        double[] multipliers = new double[rows.length];
        double largest = 1;
        for (int sweep = 0; sweep < MOST_SWEEPS && largest > 1e-6; sweep++) {
            largest = 0;
            for (int k = 0; k < rows.length; k++) {
                double u = 0;
                double squared = 0;
                for (int j = k; j < rows.length; j++) {
                    u += rows[k][j] * z[j];
                    squared += rows[k][j] * rows[k][j];
                }
                double change = Math.max(-multipliers[k], (leastU[k] - u) / squared);
                multipliers[k] += change;
                largest = Math.max(largest, Math.abs(change) * squared);
                for (int j = k; change != 0 && j < rows.length; j++) {
                    z[j] += change * rows[k][j];
                }
            }
        }
    }
}
