package apertura.api;

import apertura.model.Grid;
import apertura.model.Vec3;

/**
 * The grid of a case's masks and doses. Voxel (ix, iy, iz) has the index ix + nx·(iy + ny·iz), so in NumPy an array has the
 * shape (nz, ny, nx).
 */
public final class VoxelGrid {
    private final Grid grid;

    VoxelGrid(Grid grid) {
        this.grid = grid;
    }

    /** The number of voxels along x, y and z. */
    public int[] size() {
        return new int[] {grid.nx(), grid.ny(), grid.nz()};
    }

    /** A voxel's size along x, y and z. */
    public double[] spacingMm() {
        return parts(grid.spacingMm());
    }

    /** The centre of voxel 0. */
    public double[] originMm() {
        return parts(grid.originMm());
    }

    private static double[] parts(Vec3 mm) {
        return new double[] {mm.x(), mm.y(), mm.z()};
    }
}
