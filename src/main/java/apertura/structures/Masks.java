package apertura.structures;

import apertura.model.Grid;
import apertura.model.Vec3;
import java.util.BitSet;

/** Margins on sets of voxels. Distances run from centre to centre. */
public final class Masks {
    /** Keeps a voxel that lies exactly at the margin, whatever the rounding. */
    private static final double SLACK_MM = 1e-3;

    private Masks() {}

    public static BitSet of(int[] voxels) {
        BitSet set = new BitSet();
        for (int voxel : voxels) {
            set.set(voxel);
        }
        return set;
    }

    /** The set, and every voxel no further than this from it. */
    static BitSet within(Grid grid, BitSet set, double mm) {
        BitSet near = new BitSet();
        if (!set.isEmpty()) {
            DistanceField field = new DistanceField(grid, Shapes.indices(set), mm + 2 * SLACK_MM);
            for (int iz = 0, voxel = 0; iz < grid.nz(); iz++) {
                for (int iy = 0; iy < grid.ny(); iy++) {
                    for (int ix = 0; ix < grid.nx(); ix++, voxel++) {
                        if (field.atMm(ix, iy, iz) <= mm + SLACK_MM) {
                            near.set(voxel);
                        }
                    }
                }
            }
        }
        return near;
    }

    /** Outwards when positive. Inwards, what lies beyond the grid counts as outside. */
    static BitSet margin(Grid grid, BitSet set, double mm) {
        if (mm >= 0) {
            return within(grid, set, mm);
        }
        BitSet outside = (BitSet) set.clone();
        outside.flip(0, grid.voxelCount());
        BitSet core = (BitSet) set.clone();
        core.andNot(within(grid, outside, -mm));
        Vec3 spacing = grid.spacingMm();
        for (int voxel = core.nextSetBit(0); voxel >= 0; voxel = core.nextSetBit(voxel + 1)) {
            double toEdgeMm = Math.min(
                    Math.min(grid.ix(voxel) + 1, grid.nx() - grid.ix(voxel)) * spacing.x(),
                    Math.min(
                            Math.min(grid.iy(voxel) + 1, grid.ny() - grid.iy(voxel)) * spacing.y(),
                            Math.min(grid.iz(voxel) + 1, grid.nz() - grid.iz(voxel)) * spacing.z()));
            core.set(voxel, toEdgeMm > SLACK_MM - mm);
        }
        return core;
    }
}
