package apertura.dose.montecarlo;

import apertura.model.Grid;
import apertura.model.Vec3;

/**
 * The densities that particles cross. A place is measured in voxels from the box's corner, so its whole part names its voxel. The density is 0
 * only in the open air around the patient, from which no electron returns, and the box has a rim of that which no step can cross.
 */
final class Voxels {
    /** The path of an electron between two looks at the density. */
    private static final float LONGEST_STEP_MM = 2.5f;

    /** The density of air, and the least of any voxel that electrons cross. */
    private static final float AIR = 0.001f;

    /** Electrons are followed this many voxels beyond the skin, as far as a dose is asked for. */
    private static final int BEYOND_SKIN = 2;

    final Grid grid;
    final float[] densities;
    final int nx;
    final int nxy;
    final float stepMm;

    /** Voxels in a mm, along each axis. */
    final float perX;

    final float perY;
    final float perZ;

    /** From electron densities relative to water. */
    Voxels(Grid given, float[] values) {
        Vec3 spacing = given.spacingMm();
        double finestMm = Math.min(spacing.x(), Math.min(spacing.y(), spacing.z()));
        // From one voxel to the next an electron moves two steps at most, which the rim must exceed.
        stepMm = (float) Math.min(LONGEST_STEP_MM, Math.min(1.2 * finestMm, 10 * StrictMath.cbrt(given.voxelCc())));
        int rim = BEYOND_SKIN + 4;
        grid = new Grid(
                given.nx() + 2 * rim,
                given.ny() + 2 * rim,
                given.nz() + 2 * rim,
                spacing,
                given.originMm().minus(spacing.times(rim)));
        nx = grid.nx();
        nxy = nx * grid.ny();
        perX = (float) (1 / spacing.x());
        perY = (float) (1 / spacing.y());
        perZ = (float) (1 / spacing.z());
        densities = new float[grid.voxelCount()];
        for (int line = 0; line < given.ny() * given.nz(); line++) {
            System.arraycopy(
                    values,
                    line * given.nx(),
                    densities,
                    grid.index(rim, rim + line % given.ny(), rim + line / given.ny()),
                    given.nx());
        }
        fillWithAir();
    }

    /** Wherever there is matter on both sides along an axis, or close by along it. */
    private void fillWithAir() {
        boolean[] enclosed = new boolean[densities.length];
        int[] strides = {1, nx, nxy, densities.length};
        for (int axis = 0; axis < 3; axis++) {
            int stride = strides[axis];
            int block = strides[axis + 1];
            for (int line = 0; line < densities.length / block * stride; line++) {
                int first = line / stride * block + line % stride;
                int last = first + block - stride;
                while (first <= last && densities[first] == 0) {
                    first += stride;
                }
                while (first <= last && densities[last] == 0) {
                    last -= stride;
                }
                for (int at = first - BEYOND_SKIN * stride;
                        first <= last && at <= last + BEYOND_SKIN * stride;
                        at += stride) {
                    enclosed[at] = true;
                }
            }
        }
        for (int at = 0; at < densities.length; at++) {
            if (enclosed[at] && densities[at] < AIR) {
                densities[at] = AIR;
            }
        }
    }

    Vec3 place(Vec3 pointMm) {
        Vec3 mm = pointMm.minus(grid.originMm());
        Vec3 spacing = grid.spacingMm();
        return new Vec3(mm.x() / spacing.x() + 0.5, mm.y() / spacing.y() + 0.5, mm.z() / spacing.z() + 0.5);
    }

    int at(float x, float y, float z) {
        return (int) x + nx * (int) y + nxy * (int) z;
    }
}
