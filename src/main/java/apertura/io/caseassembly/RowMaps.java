package apertura.io.caseassembly;

import apertura.io.files.Limits;
import apertura.model.BadInputException;
import apertura.model.DoseMatrix;
import apertura.model.RowMap;
import java.util.Arrays;
import java.util.function.IntFunction;

/** Row maps from sources that do not say how many rows their matrices have. */
public final class RowMaps {
    private RowMaps() {}

    /** The last row that a voxel uses is taken as the last. */
    public static RowMap counted(int[] rowOfVoxel) {
        double count = Arrays.stream(rowOfVoxel).max().orElse(-1) + 1.0;
        if (count < 1) {
            throw new BadInputException("no voxel has a matrix row, so the case has no dose");
        }
        return RowMap.of(rowOfVoxel, Limits.count(count, Limits.MAX_VOXELS, "matrix rows"));
    }

    /**
     * A matrix may hold later rows, up to the number of voxels; they are checked and then dropped.
     *
     * @param reader reads the matrix with a given number of rows
     */
    public static DoseMatrix withoutUnusedRows(RowMap rows, IntFunction<DoseMatrix> reader) {
        DoseMatrix matrix = reader.apply(Math.max(rows.rowCount(), rows.voxelCount()));
        if (matrix.rowCount() == rows.rowCount()) {
            return matrix;
        }
        Columns kept = new Columns(matrix.columnCount(), matrix.nonZeros());
        DoseMatrix.Column column = matrix.newColumn();
        for (int j = 0; j < matrix.columnCount(); j++) {
            column.read(j);
            for (int i = 0; i < column.size(); i++) {
                if (column.rows()[i] < rows.rowCount()) {
                    kept.add(column.rows()[i], column.values()[i]);
                }
            }
            kept.endColumn();
        }
        return kept.matrix(rows.rowCount());
    }
}
