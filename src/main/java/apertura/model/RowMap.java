package apertura.model;

import org.jspecify.annotations.Nullable;

/** Which matrix row gives each voxel's dose. Voxels may share a row; a voxel without one has unknown dose. */
public final class RowMap {
    private final int voxelCount;
    private final int rowCount;
    private final int @Nullable [] rowOfVoxel;

    private RowMap(int voxelCount, int rowCount, int @Nullable [] rowOfVoxel) {
        this.voxelCount = voxelCount;
        this.rowCount = rowCount;
        this.rowOfVoxel = rowOfVoxel;
    }

    /** Row = voxel index. */
    public static RowMap identity(Grid grid) {
        return new RowMap(grid.voxelCount(), grid.voxelCount(), null);
    }

    /** One entry for each voxel, -1 for none. */
    public static RowMap of(int[] rowOfVoxel, int rowCount) {
        for (int row : rowOfVoxel) {
            if (row < -1 || row >= rowCount) {
                throw new BadInputException("rowOfVoxel holds " + row + ", out of range for " + rowCount + " rows");
            }
        }
        return new RowMap(rowOfVoxel.length, rowCount, rowOfVoxel);
    }

    public boolean isIdentity() {
        return rowOfVoxel == null;
    }

    public int voxelCount() {
        return voxelCount;
    }

    public int rowCount() {
        return rowCount;
    }

    /** The voxel's row, or -1. */
    public int rowOf(int voxel) {
        return rowOfVoxel == null ? voxel : rowOfVoxel[voxel];
    }

    /** How many of the structure's voxels have a row. */
    public int covered(Structure structure) {
        if (rowOfVoxel == null) {
            return structure.size();
        }
        int count = 0;
        for (int voxel : structure.voxels()) {
            count += rowOfVoxel[voxel] >= 0 ? 1 : 0;
        }
        return count;
    }
}
