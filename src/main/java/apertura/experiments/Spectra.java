package apertura.experiments;

import apertura.solver.Spectrum;
import java.util.Arrays;
import java.util.List;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.factory.DecompositionFactory_DDRM;
import org.ejml.interfaces.decomposition.EigenDecomposition_F64;
import org.ejml.interfaces.decomposition.SingularValueDecomposition_F64;

/** Decompositions from EJML, for matrices held row by row. */
public final class Spectra {
    private Spectra() {}

    private record Dense(DMatrixRMaj left, double[] values, DMatrixRMaj right) implements Spectrum.Factors {
        @Override
        public double[] compose(double[] others) {
            DMatrixRMaj scaled = left.copy();
            CommonOps_DDRM.multCols(scaled, others);
            return CommonOps_DDRM.multTransB(scaled, right, null).data;
        }

        @Override
        public double[] diagonal(double[] matrix) {
            DMatrixRMaj product =
                    CommonOps_DDRM.mult(DMatrixRMaj.wrap(left.numRows, right.numRows, matrix), right, null);
            CommonOps_DDRM.elementMult(product, left);
            return CommonOps_DDRM.sumCols(product, null).data;
        }
    }

    /** Block after block, all of one size. */
    private record Blocks(List<Spectrum.Factors> blocks) implements Spectrum.Factors {
        @Override
        public double[] values() {
            return blocks.stream()
                    .flatMapToDouble(block -> Arrays.stream(block.values()))
                    .toArray();
        }

        @Override
        public double[] compose(double[] others) {
            return each(others, Spectrum.Factors::compose);
        }

        @Override
        public double[] diagonal(double[] matrix) {
            return each(matrix, Spectrum.Factors::diagonal);
        }

        private double[] each(double[] whole, BiFunction<Spectrum.Factors, double[], double[]> map) {
            return IntStream.range(0, blocks.size())
                    .mapToObj(b -> map.apply(blocks.get(b), part(whole, b, blocks.size())))
                    .flatMapToDouble(Arrays::stream)
                    .toArray();
        }
    }

    static double[] part(double[] whole, int index, int count) {
        return Arrays.copyOfRange(whole, index * (whole.length / count), (index + 1) * (whole.length / count));
    }

    public static Spectrum singular(int rows, int columns) {
        return matrix -> {
            SingularValueDecomposition_F64<DMatrixRMaj> svd =
                    DecompositionFactory_DDRM.svd(rows, columns, true, true, true);
            if (!svd.decompose(DMatrixRMaj.wrap(rows, columns, matrix.clone()))) {
                throw new ArithmeticException("the SVD did not converge");
            }
            return new Dense(
                    svd.getU(null, false),
                    Arrays.copyOf(svd.getSingularValues(), svd.numberOfSingularValues()),
                    svd.getV(null, false));
        };
    }

    /** Of the matrix's symmetric part. */
    public static Spectrum eigen(int size) {
        return matrix -> {
            DMatrixRMaj given = DMatrixRMaj.wrap(size, size, matrix);
            EigenDecomposition_F64<DMatrixRMaj> eigen = DecompositionFactory_DDRM.eig(size, true, true);
            if (!eigen.decompose(CommonOps_DDRM.add(0.5, given, 0.5, CommonOps_DDRM.transpose(given, null), null))) {
                throw new ArithmeticException("the eigenvalues did not converge");
            }
            DMatrixRMaj vectors = new DMatrixRMaj(size, size);
            for (int i = 0; i < size; i++) {
                CommonOps_DDRM.insert(eigen.getEigenVector(i), vectors, 0, i);
            }
            return new Dense(
                    vectors,
                    IntStream.range(0, size)
                            .mapToDouble(i -> eigen.getEigenvalue(i).real)
                            .toArray(),
                    vectors);
        };
    }

    public static Spectrum blocks(int count, Spectrum each) {
        return matrix -> new Blocks(IntStream.range(0, count)
                .mapToObj(b -> each.of(part(matrix, b, count)))
                .toList());
    }
}
