package apertura.io.mat;

import apertura.io.caseassembly.CubeOrder;
import apertura.io.files.Faults;
import apertura.io.files.Limits;
import apertura.io.files.Numbers;
import apertura.model.BadInputException;
import apertura.model.DoseMatrix;

/** Takes a beam's matrix out of a sparse one whose rows are a MATLAB cube's voxels. */
public final class SparseColumns {
    private SparseColumns() {}

    public static DoseMatrix read(MatValue.Sparse matrix, int[] columns, CubeOrder order) {
        if (matrix.dim(0) != order.grid().voxelCount()) {
            throw new BadInputException(matrix.name() + " has " + matrix.dim(0) + " rows, but the grid has "
                    + order.grid().voxelCount() + " voxels; they do not come from the same calculation");
        }
        Numbers starts = matrix.starts().all();
        int[] indptr = new int[columns.length + 1];
        for (int j = 0; j < columns.length; j++) {
            double from = starts.get(columns[j]);
            double to = starts.get(columns[j] + 1);
            if (!(from >= 0
                    && from <= to
                    && to <= Math.min(matrix.rows().size(), matrix.values().size()))) {
                throw Faults.damaged("the column starts of " + matrix.name() + " are out of order");
            }
            indptr[j + 1] = Limits.count(indptr[j] + to - from, Integer.MAX_VALUE - 8, "non-zeros in one beam");
        }
        Limits.reserve(16L * indptr[columns.length], "the dose matrix");
        int[] indices = new int[indptr[columns.length]];
        float[] data = new float[indices.length];
        int first = 0;
        // Neighbouring columns are read as one run, so that no compressed chunk is unpacked twice.
        for (int j = 1; j <= columns.length; j++) {
            if (j == columns.length || columns[j] != columns[j - 1] + 1) {
                long from = (long) starts.get(columns[first]);
                int count = indptr[j] - indptr[first];
                matrix.rows().read(from, count).intBuffer().get(indices, indptr[first], count);
                matrix.values().read(from, count).floatBuffer().get(data, indptr[first], count);
                first = j;
            }
        }
        return order.matrix(indptr, indices, data);
    }
}
