package apertura.structures;

import apertura.model.Ct;
import apertura.model.Grid;
import apertura.model.Vec3;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;

/** Finds the patient on a CT. A couch is thin shells round foam, so it does not survive where thin things are taken away. */
public final class BodyOutline {
    /** Half-way between air and tissue, where the skin lies in a voxel that holds both. */
    public static final int SKIN_HU = -500;

    private static final double SHELL_MM = 2.5;
    private static final double PLATE_MM = 8;
    /** An arm or a second leg is at least this share of the largest piece; clips and cushions are less. */
    private static final double LEAST_PIECE = 0.03;

    private final Grid grid;
    private final int count;

    private BodyOutline(Grid grid) {
        this.grid = grid;
        count = grid.voxelCount();
    }

    /** In ascending order; none if the CT shows nothing. */
    public static int[] voxels(Ct ct, Grid grid) {
        return Shapes.indices(new BodyOutline(grid).find(ct));
    }

    private BitSet find(Ct ct) {
        BitSet dense = dense(ct);
        double voxelMm = Math.max(grid.spacingMm().x(), grid.spacingMm().y());
        double shellMm = Math.max(SHELL_MM, 1.01 * voxelMm);
        // Shells go before holes are filled, or the couch would be filled too.
        BitSet solid = filled(regrown(core(dense, shellMm), shellMm, dense));
        BitSet trunk = largePieces(core(solid, PLATE_MM));
        return trunk.isEmpty() ? largePieces(solid) : filled(largePieces(regrown(trunk, PLATE_MM, solid)));
    }

    private BitSet dense(Ct ct) {
        BitSet dense = new BitSet(count);
        for (int voxel = 0; voxel < count; voxel++) {
            // A hair off centre, so that rounding does not decide between two of the CT's voxels.
            int at = ct.grid().voxelAt(grid.centreMm(voxel).minus(new Vec3(1e-3, 1e-3, 1e-3)));
            if (at >= 0 && ct.hu()[at] > SKIN_HU) {
                dense.set(voxel);
            }
        }
        return dense;
    }

    /** What lies deeper than this inside. */
    private BitSet core(BitSet set, double depthMm) {
        BitSet outside = (BitSet) set.clone();
        outside.flip(0, count);
        BitSet core = (BitSet) set.clone();
        core.andNot(Masks.within(grid, outside, depthMm));
        return core;
    }

    /** Further than it was worn down, to win back corners, ears and nose; but only within what was there. */
    private BitSet regrown(BitSet core, double depthMm, BitSet bounds) {
        BitSet grown = Masks.within(grid, core, 1.8 * depthMm);
        grown.and(bounds);
        return grown;
    }

    /** With the lungs and all else that air cannot reach from the edge of its slice. */
    private BitSet filled(BitSet set) {
        BitSet air = (BitSet) set.clone();
        air.flip(0, count);
        BitSet filled = new BitSet(count);
        filled.set(0, count);
        for (int voxel = air.nextSetBit(0); voxel >= 0; voxel = air.nextSetBit(voxel + 1)) {
            int ix = grid.ix(voxel);
            int iy = grid.iy(voxel);
            if (ix == 0 || iy == 0 || ix == grid.nx() - 1 || iy == grid.ny() - 1) {
                take(air, voxel, false).forEach(run -> filled.clear(run[0], run[1]));
            }
        }
        return filled;
    }

    private BitSet largePieces(BitSet set) {
        BitSet left = (BitSet) set.clone();
        List<List<int[]>> pieces = new ArrayList<>();
        for (int voxel = left.nextSetBit(0); voxel >= 0; voxel = left.nextSetBit(voxel)) {
            pieces.add(take(left, voxel, true));
        }
        int largest = pieces.stream().mapToInt(BodyOutline::size).max().orElse(0);
        BitSet kept = new BitSet(count);
        pieces.stream()
                .filter(piece -> size(piece) >= LEAST_PIECE * largest)
                .flatMap(List::stream)
                .forEach(run -> kept.set(run[0], run[1]));
        return kept;
    }

    private static int size(List<int[]> runs) {
        return runs.stream().mapToInt(run -> run[1] - run[0]).sum();
    }

    /** Removes the piece that holds the voxel from the set, and returns it as runs along x. */
    private List<int[]> take(BitSet set, int voxel, boolean acrossSlices) {
        List<int[]> runs = new ArrayList<>(List.of(takeRun(set, voxel)));
        int nx = grid.nx();
        int slice = acrossSlices ? nx * grid.ny() : 0;
        for (int r = 0; r < runs.size(); r++) {
            int[] run = runs.get(r);
            int iy = grid.iy(run[0]);
            for (int offset : new int[] {iy > 0 ? -nx : 0, iy < grid.ny() - 1 ? nx : 0, -slice, slice}) {
                for (int next = Math.max(0, run[0] + offset); offset != 0 && next < run[1] + offset; next++) {
                    if (set.get(next)) {
                        runs.add(takeRun(set, next));
                    }
                }
            }
        }
        return runs;
    }

    private int[] takeRun(BitSet set, int voxel) {
        int row = voxel - grid.ix(voxel);
        int from = voxel;
        int to = voxel;
        while (from > row && set.get(from - 1)) {
            from--;
        }
        while (to < row + grid.nx() && set.get(to)) {
            to++;
        }
        set.clear(from, to);
        return new int[] {from, to};
    }
}
