package apertura.dose;

import apertura.model.BadInputException;
import apertura.model.Grid;
import apertura.model.Vec3;

/** Electron density relative to water, in the least box that holds all of it, with a rim of vacuum. */
public final class Medium {
    private final Vec3 originMm;
    private final Vec3 spacingMm;
    private final int nx;
    private final int ny;
    private final int nz;
    private final float[] values;

    Medium(Grid grid, float[] densities) {
        int[] low = {grid.nx(), grid.ny(), grid.nz()};
        int[] high = {-1, -1, -1};
        for (int line = 0; line < grid.ny() * grid.nz(); line++) {
            int from = 0;
            int to = grid.nx() - 1;
            while (from <= to && densities[line * grid.nx() + from] == 0) {
                from++;
            }
            while (from <= to && densities[line * grid.nx() + to] == 0) {
                to--;
            }
            for (int axis = 0; axis < 3 && from <= to; axis++) {
                int across = axis == 1 ? line % grid.ny() : line / grid.ny();
                low[axis] = Math.min(low[axis], axis == 0 ? from : across);
                high[axis] = Math.max(high[axis], axis == 0 ? to : across);
            }
        }
        if (high[0] < 0) {
            throw new BadInputException("the case holds nothing but air, so no dose can be computed in it");
        }
        spacingMm = grid.spacingMm();
        originMm = grid.centreMm(grid.index(low[0], low[1], low[2])).minus(spacingMm);
        nx = high[0] - low[0] + 3;
        ny = high[1] - low[1] + 3;
        nz = high[2] - low[2] + 3;
        values = new float[nx * ny * nz];
        for (int iz = 1; iz < nz - 1; iz++) {
            for (int iy = 1; iy < ny - 1; iy++) {
                int from = grid.index(low[0], low[1] + iy - 1, low[2] + iz - 1);
                System.arraycopy(densities, from, values, 1 + nx * (iy + ny * iz), nx - 2);
            }
        }
    }

    /** The box, with its rim. */
    public Grid grid() {
        return new Grid(nx, ny, nz, spacingMm, originMm);
    }

    /** In each voxel of the {@link #grid}. Not to be changed. */
    public float[] values() {
        return values;
    }

    /** A direction in the box's own steps. */
    public Vec3 steps(Vec3 mm) {
        return new Vec3(mm.x() / spacingMm.x(), mm.y() / spacingMm.y(), mm.z() / spacingMm.z());
    }

    /** A point in the box's own steps, from its first corner. */
    public Vec3 place(Vec3 pointMm) {
        return steps(pointMm.minus(originMm));
    }

    /** The last corner's place. */
    public Vec3 size() {
        return new Vec3(nx - 1, ny - 1, nz - 1);
    }

    public float at(Vec3 pointMm) {
        Vec3 place = place(pointMm);
        return at((float) place.x(), (float) place.y(), (float) place.z());
    }

    /** Trilinear at a place. */
    public float at(float x, float y, float z) {
        int ix = (int) x;
        int iy = (int) y;
        int iz = (int) z;
        if (x < 0 || y < 0 || z < 0 || ix >= nx - 1 || iy >= ny - 1 || iz >= nz - 1) {
            return 0;
        }
        int at = ix + nx * (iy + ny * iz);
        float below = inPlane(at, x - ix, y - iy);
        return below + (z - iz) * (inPlane(at + nx * ny, x - ix, y - iy) - below);
    }

    private float inPlane(int at, float fx, float fy) {
        float low = values[at] + fx * (values[at + 1] - values[at]);
        float high = values[at + nx] + fx * (values[at + nx + 1] - values[at + nx]);
        return low + fy * (high - low);
    }
}
