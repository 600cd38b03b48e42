package apertura.model;

import java.util.BitSet;
import org.jspecify.annotations.Nullable;

/** Which matrix row gives each voxel's dose. Voxels may share a row; a voxel without one has unknown dose. */
public final class RowMap {
    private final int voxelCount;
    private final int rowCount;
    private final int @Nullable [] rowOfVoxel;
    /** In place of the array where every voxel that has a row is its own. */
    private final @Nullable BitSet known;

    private RowMap(int voxelCount, int rowCount, int @Nullable [] rowOfVoxel, @Nullable BitSet known) {
        this.known = known;
        this.voxelCount = voxelCount;
        this.rowCount = rowCount;
        this.rowOfVoxel = rowOfVoxel;
    }

    /** Row = voxel index. */
    public static RowMap identity(Grid grid) {
        return new RowMap(grid.voxelCount(), grid.voxelCount(), null, null);
    }

    /** One entry for each voxel, -1 for none. */
    public static RowMap of(int[] rowOfVoxel, int rowCount) {
        boolean aligned = true;
        for (int voxel = 0; voxel < rowOfVoxel.length; voxel++) {
            int row = rowOfVoxel[voxel];
            aligned &= row == voxel || row == -1;
            if (row < -1 || row >= rowCount) {
                throw new BadInputException("rowOfVoxel holds " + row + ", out of range for " + rowCount + " rows");
            }
        }
        if (!aligned || rowCount != rowOfVoxel.length) {
            return new RowMap(rowOfVoxel.length, rowCount, rowOfVoxel, null);
        }
        BitSet known = new BitSet(rowCount);
        for (int row : rowOfVoxel) {
            if (row >= 0) {
                known.set(row);
            }
        }
        return new RowMap(rowCount, rowCount, null, known);
    }

    /** Whether each voxel's row, where it has one, is its own index. */
    public boolean isAligned() {
        return rowOfVoxel == null;
    }

    public boolean isIdentity() {
        return rowOfVoxel == null && known == null;
    }

    public int voxelCount() {
        return voxelCount;
    }

    public int rowCount() {
        return rowCount;
    }

    /** The voxel's row, or -1. */
    public int rowOf(int voxel) {
        return rowOfVoxel != null ? rowOfVoxel[voxel] : known == null || known.get(voxel) ? voxel : -1;
    }

    /** How many of the structure's voxels have a row. */
    public int covered(Structure structure) {
        if (isIdentity()) {
            return structure.size();
        }
        int count = 0;
        for (int voxel : structure.voxels()) {
            count += rowOf(voxel) >= 0 ? 1 : 0;
        }
        return count;
    }
}
