package apertura.model;

import java.util.stream.IntStream;

/** A regular grid in DICOM patient coordinates. The origin is the centre of voxel 0, and x runs fastest. */
public record Grid(int nx, int ny, int nz, Vec3 spacingMm, Vec3 originMm) {
    public Grid {
        if (nx < 1 || ny < 1 || nz < 1 || (double) nx * ny * nz > Integer.MAX_VALUE - 8) {
            throw new BadInputException("the grid size " + nx + " x " + ny + " x " + nz + " is out of range");
        }
        if (!spacingMm.isFinite() || spacingMm.x() <= 0 || spacingMm.y() <= 0 || spacingMm.z() <= 0) {
            throw new BadInputException("the grid spacing must be positive, but is " + spacingMm.x() + ", "
                    + spacingMm.y() + ", " + spacingMm.z() + " mm");
        }
        if (!originMm.isFinite()) {
            throw new BadInputException("the grid origin is not a finite position");
        }
    }

    public int voxelCount() {
        return nx * ny * nz;
    }

    public double voxelCc() {
        return spacingMm.x() * spacingMm.y() * spacingMm.z() / 1000;
    }

    /** The z of each plane. */
    public double[] planesMm() {
        return IntStream.range(0, nz)
                .mapToDouble(iz -> originMm.z() + iz * spacingMm.z())
                .toArray();
    }

    public int index(int ix, int iy, int iz) {
        return ix + nx * (iy + ny * iz);
    }

    public int ix(int voxel) {
        return voxel % nx;
    }

    public int iy(int voxel) {
        return voxel / nx % ny;
    }

    public int iz(int voxel) {
        return voxel / (nx * ny);
    }

    public Vec3 centreMm(int voxel) {
        return new Vec3(
                originMm.x() + ix(voxel) * spacingMm.x(),
                originMm.y() + iy(voxel) * spacingMm.y(),
                originMm.z() + iz(voxel) * spacingMm.z());
    }

    /** The voxel that holds the point, or -1 outside the grid. */
    public int voxelAt(Vec3 pointMm) {
        long ix = Math.round((pointMm.x() - originMm.x()) / spacingMm.x());
        long iy = Math.round((pointMm.y() - originMm.y()) / spacingMm.y());
        long iz = Math.round((pointMm.z() - originMm.z()) / spacingMm.z());
        boolean inside = ix >= 0 && ix < nx && iy >= 0 && iy < ny && iz >= 0 && iz < nz;
        return inside ? index((int) ix, (int) iy, (int) iz) : -1;
    }

    /** The voxel that holds the point or, outside the grid, the nearest. */
    public int nearestVoxel(Vec3 pointMm) {
        Vec3 offset = pointMm.minus(originMm);
        return index(
                nearest(offset.x() / spacingMm.x(), nx),
                nearest(offset.y() / spacingMm.y(), ny),
                nearest(offset.z() / spacingMm.z(), nz));
    }

    private static int nearest(double steps, int count) {
        return (int) Math.max(0, Math.min(count - 1, Math.round(steps)));
    }
}
