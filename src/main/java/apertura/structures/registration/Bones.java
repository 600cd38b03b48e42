package apertura.structures.registration;

import apertura.model.Ct;
import apertura.model.DoseGrid;
import apertura.model.Grid;
import apertura.model.Vec3;
import java.util.List;
import java.util.stream.IntStream;

/** A CT's bones as a smooth picture of some coarseness. Soft tissue, which does not keep its shape, is 0. */
final class Bones {
    private static final int SOFT_HU = 150;

    /** Metal and teeth count no more than dense bone. */
    private static final int DENSE_HU = 1000;

    /** Points with less bone say nothing of the place. */
    private static final double FAINT_HU = 10;

    private final DoseGrid values;

    /** A place in or beside bone, with its value and that value's change for each mm. */
    record Point(Vec3 atMm, double value, Vec3 slope) {}

    Bones(Ct ct, double voxelMm) {
        Grid fine = ct.grid();
        Vec3 mm = fine.spacingMm();
        int fx = (int) Math.max(1, Math.round(voxelMm / mm.x()));
        int fy = (int) Math.max(1, Math.round(voxelMm / mm.y()));
        int fz = (int) Math.max(1, Math.round(voxelMm / mm.z()));
        Vec3 spacingMm = new Vec3(fx * mm.x(), fy * mm.y(), fz * mm.z());
        Grid grid = new Grid(
                (fine.nx() + fx - 1) / fx,
                (fine.ny() + fy - 1) / fy,
                (fine.nz() + fz - 1) / fz,
                spacingMm,
                fine.originMm().plus(spacingMm.minus(mm).times(0.5)));
        float[] bone = new float[grid.voxelCount()];
        short[] hu = ct.hu();
        for (int voxel = 0; voxel < hu.length; voxel++) {
            if (hu[voxel] > SOFT_HU) {
                bone[grid.index(fine.ix(voxel) / fx, fine.iy(voxel) / fy, fine.iz(voxel) / fz)] +=
                        (Math.min(DENSE_HU, hu[voxel]) - SOFT_HU) / (float) (fx * fy * fz);
            }
        }
        values = new DoseGrid(
                grid,
                grid.planesMm(),
                smoothed(
                        smoothed(smoothed(bone, 1, grid.nx()), grid.nx(), grid.ny()),
                        grid.nx() * grid.ny(),
                        grid.nz()));
    }

    /** By 1, 2, 1 along the axis that has this stride and length. */
    private static float[] smoothed(float[] values, int stride, int length) {
        float[] smooth = new float[values.length];
        for (int i = 0; i < values.length; i++) {
            int along = i / stride % length;
            smooth[i] =
                    (values[along > 0 ? i - stride : i] + 2 * values[i] + values[along < length - 1 ? i + stride : i])
                            / 4;
        }
        return smooth;
    }

    Grid grid() {
        return values.grid();
    }

    /** NaN outside the CT. */
    double at(Vec3 pointMm) {
        return values.at(pointMm.x(), pointMm.y(), pointMm.z());
    }

    /** About so many at most, spread over all the bones. */
    List<Point> points(int most) {
        Grid grid = grid();
        float[] v = values.gy();
        int row = grid.nx();
        int plane = row * grid.ny();
        int[] telling = IntStream.range(0, v.length)
                .filter(voxel -> v[voxel] > FAINT_HU
                        && grid.ix(voxel) % Math.max(1, grid.nx() - 1) > 0
                        && grid.iy(voxel) % Math.max(1, grid.ny() - 1) > 0
                        && grid.iz(voxel) % Math.max(1, grid.nz() - 1) > 0)
                .toArray();
        Vec3 twoMm = grid.spacingMm().times(2);
        int count = Math.min(most, telling.length);
        return IntStream.range(0, count)
                .map(i -> telling[(int) ((long) i * telling.length / count)])
                .mapToObj(at -> new Point(
                        grid.centreMm(at),
                        v[at],
                        new Vec3(
                                (v[at + 1] - v[at - 1]) / twoMm.x(),
                                (v[at + row] - v[at - row]) / twoMm.y(),
                                (v[at + plane] - v[at - plane]) / twoMm.z())))
                .toList();
    }

    static Vec3 centreMm(List<Point> points) {
        return points.stream().map(Point::atMm).reduce(Vec3::plus).orElseThrow().times(1.0 / points.size());
    }
}
