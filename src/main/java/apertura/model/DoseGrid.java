package apertura.model;

import java.util.Arrays;
import java.util.Objects;

/** A dose as another system stored it: on its own grid, whose planes may be uneven. */
public final class DoseGrid {
    public static final int STEPS = 0xFFFF;

    private final Grid grid;
    private final double[] planesMm;
    private final float[] gy;
    private final int hottest;
    private final double lowMm;
    private final double highMm;
    private long checksum;

    /**
     * Takes over the arrays.
     *
     * @param grid places rows and columns; its spacing in z is the mean step
     * @param planesMm the z of each plane, ascending
     */
    public DoseGrid(Grid grid, double[] planesMm, float[] gy) {
        if (gy.length != grid.voxelCount() || planesMm.length != grid.nz()) {
            throw new BadInputException("the dose has " + gy.length + " values on " + planesMm.length + " planes for "
                    + grid.voxelCount() + " voxels on " + grid.nz());
        }
        for (int z = 0; z < planesMm.length; z++) {
            if (!Double.isFinite(planesMm[z]) || (z > 0 && planesMm[z] <= planesMm[z - 1])) {
                throw new BadInputException("the dose's planes must follow each other in one direction");
            }
        }
        int peak = 0;
        for (int voxel = 0; voxel < gy.length; voxel++) {
            if (!(gy[voxel] >= 0 && gy[voxel] < Float.POSITIVE_INFINITY)) {
                throw new BadInputException("the dose holds " + gy[voxel] + " Gy, which is no dose");
            }
            peak = gy[voxel] > gy[peak] ? voxel : peak;
        }
        this.grid = grid;
        this.planesMm = planesMm;
        this.gy = gy;
        hottest = peak;
        int last = planesMm.length - 1;
        lowMm = planesMm[0] - (last == 0 ? grid.spacingMm().z() : planesMm[1] - planesMm[0]) / 2;
        highMm = planesMm[last] + (last == 0 ? grid.spacingMm().z() : planesMm[last] - planesMm[last - 1]) / 2;
    }

    public Grid grid() {
        return grid;
    }

    public double[] planesMm() {
        return planesMm;
    }

    /** In the grid's order. */
    public float[] gy() {
        return gy;
    }

    public double maxGy() {
        return gy[hottest];
    }

    public Vec3 hottestMm() {
        Vec3 centre = grid.centreMm(hottest);
        return new Vec3(centre.x(), centre.y(), planesMm[grid.iz(hottest)]);
    }

    /** Trilinear between voxel centres, level out to the faces of the outer voxels, and NaN beyond them. */
    public double at(double xMm, double yMm, double zMm) {
        double x = (xMm - grid.originMm().x()) / grid.spacingMm().x();
        double y = (yMm - grid.originMm().y()) / grid.spacingMm().y();
        if (!(x >= -0.5
                && x <= grid.nx() - 0.5
                && y >= -0.5
                && y <= grid.ny() - 0.5
                && zMm >= lowMm
                && zMm <= highMm)) {
            return Double.NaN;
        }
        int last = planesMm.length - 1;
        int iz = Math.max(
                0, Math.min(last, (int) ((zMm - planesMm[0]) / grid.spacingMm().z())));
        while (iz > 0 && planesMm[iz] > zMm) {
            iz--;
        }
        while (iz < last && planesMm[iz + 1] <= zMm) {
            iz++;
        }
        double tz = iz == last ? 0 : part((zMm - planesMm[iz]) / (planesMm[iz + 1] - planesMm[iz]));
        int ix = (int) x;
        int iy = (int) y;
        double tx = ix == grid.nx() - 1 ? 0 : part(x - ix);
        double ty = iy == grid.ny() - 1 ? 0 : part(y - iy);
        int voxel = grid.index(ix, iy, iz);
        double below = inPlane(voxel, tx, ty);
        return tz == 0 ? below : below + tz * (inPlane(voxel + grid.nx() * grid.ny(), tx, ty) - below);
    }

    /** Positions are written with few digits: a point that close to a centre has that voxel's dose exactly. */
    private static double part(double t) {
        return t < 1e-5 ? 0 : t > 1 - 1e-5 ? 1 : t;
    }

    private double inPlane(int voxel, double tx, double ty) {
        double first = inRow(voxel, tx);
        return ty == 0 ? first : first + ty * (inRow(voxel + grid.nx(), tx) - first);
    }

    private double inRow(int voxel, double tx) {
        double first = gy[voxel];
        return tx == 0 ? first : first + tx * (gy[voxel + 1] - first);
    }

    /** The value of a voxel in 65,535 steps of the peak, as files hold it. */
    public int steps(int voxel) {
        return maxGy() > 0 ? (int) Math.round(gy[voxel] * (STEPS / maxGy())) : 0;
    }

    /** Tells one dose from another, to the precision of {@link #steps}. */
    public synchronized long checksum() {
        if (checksum == 0) {
            checksum = Objects.hash(grid, Arrays.hashCode(planesMm), maxGy());
            for (int voxel = 0; voxel < gy.length; voxel++) {
                checksum = 1_000_003 * checksum + steps(voxel);
            }
        }
        return checksum;
    }
}
