package apertura.structures;

import apertura.model.Formula;
import apertura.model.Grid;
import apertura.model.Side;
import java.util.BitSet;
import java.util.function.ToDoubleFunction;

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
        return within(grid, set, mm, side -> mm);
    }

    /** The same with a reach of its own towards each side, of which {@code mm} is the widest. */
    private static BitSet within(Grid grid, BitSet set, double mm, ToDoubleFunction<Side> reachMm) {
        BitSet near = new BitSet();
        if (!set.isEmpty()) {
            DistanceField field = new DistanceField(
                    grid,
                    Shapes.indices(set),
                    mm + 2 * SLACK_MM,
                    side -> (mm + SLACK_MM) / (reachMm.applyAsDouble(side) + SLACK_MM));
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

    /** Inwards, what lies beyond the grid counts as outside. */
    static BitSet margin(Grid grid, BitSet set, Formula.Margin margin) {
        if (!margin.isInwards()) {
            return within(grid, set, margin.widestMm(), margin::widthMm);
        }
        BitSet outside = (BitSet) set.clone();
        outside.flip(0, grid.voxelCount());
        BitSet core = (BitSet) set.clone();
        core.andNot(within(grid, outside, margin.widestMm(), side -> margin.widthMm(side.opposite())));
        double[] stepMm = {
            grid.spacingMm().x(), grid.spacingMm().y(), grid.spacingMm().z()
        };
        int[] size = {grid.nx(), grid.ny(), grid.nz()};
        for (int axis = 0; axis < 3; axis++) {
            int first = (int) ((margin.widthMm(Side.of(axis, false)) + SLACK_MM) / stepMm[axis]);
            int end = size[axis] - (int) ((margin.widthMm(Side.of(axis, true)) + SLACK_MM) / stepMm[axis]);
            for (int voxel = core.nextSetBit(0); voxel >= 0; voxel = core.nextSetBit(voxel + 1)) {
                int at = axis == 0 ? grid.ix(voxel) : axis == 1 ? grid.iy(voxel) : grid.iz(voxel);
                core.set(voxel, at >= first && at < end);
            }
        }
        return core;
    }
}
