package apertura.evaluation.audit;

import apertura.model.Grid;
import apertura.model.RowMap;
import apertura.model.Vec3;

/** Where each matrix row lies: midway between the first and the last voxel that it gives its dose. */
final class RowPlaces {
    private final Grid grid;
    private final RowMap rows;
    private final boolean aligned;
    /** Voxel indices plus 1, so that 0 is none. */
    private final int[] firsts;

    private final int[] lasts;

    RowPlaces(Grid grid, RowMap rows) {
        this.grid = grid;
        this.rows = rows;
        aligned = rows.isAligned();
        firsts = new int[aligned ? 0 : rows.rowCount()];
        lasts = new int[firsts.length];
        for (int voxel = 0; !aligned && voxel < rows.voxelCount(); voxel++) {
            int row = rows.rowOf(voxel);
            if (row >= 0) {
                firsts[row] = firsts[row] == 0 ? voxel + 1 : firsts[row];
                lasts[row] = voxel + 1;
            }
        }
    }

    boolean has(int row) {
        return aligned ? rows.rowOf(row) >= 0 : firsts[row] > 0;
    }

    Vec3 centreMm(int row) {
        return aligned
                ? grid.centreMm(row)
                : grid.centreMm(firsts[row] - 1)
                        .plus(grid.centreMm(lasts[row] - 1))
                        .times(0.5);
    }

    /** The longest edge of the row's voxel, or of the box around its voxels. */
    double sizeMm(int row) {
        Vec3 span = aligned ? new Vec3(0, 0, 0) : grid.centreMm(lasts[row] - 1).minus(grid.centreMm(firsts[row] - 1));
        Vec3 spacing = grid.spacingMm();
        return Math.max(
                Math.abs(span.x()) + spacing.x(),
                Math.max(Math.abs(span.y()) + spacing.y(), Math.abs(span.z()) + spacing.z()));
    }
}
