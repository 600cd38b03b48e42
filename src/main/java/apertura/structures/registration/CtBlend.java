package apertura.structures.registration;

import apertura.model.Ct;
import apertura.model.Grid;
import apertura.model.Rigid;
import apertura.model.Vec3;
import java.util.Arrays;
import java.util.stream.IntStream;

/** Two CTs blended in an axial, a coronal and a sagittal slice: the case's in green and the other in magenta, so grey where they agree. */
public record CtBlend(Ct own, Ct other, Vec3 middleMm, double pixelMm) {
    public static final int SIDE = 320;
    public static final int WIDTH = 3 * SIDE;
    public static final String LEGEND = "Green is this case's CT and magenta the other; where they agree it is grey.";

    private static final int BLACK_HU = -300;
    private static final int WHITE_HU = 900;

    /** Framed around what is not air in the case's CT. */
    public static CtBlend of(Ct own, Ct other) {
        Grid grid = own.grid();
        int[] low = {grid.nx() - 1, grid.ny() - 1, grid.nz() - 1};
        int[] high = new int[3];
        IntStream.range(0, grid.voxelCount())
                .filter(voxel -> own.hu()[voxel] > BLACK_HU)
                .forEach(voxel -> {
                    int[] at = {grid.ix(voxel), grid.iy(voxel), grid.iz(voxel)};
                    Arrays.setAll(low, axis -> Math.min(low[axis], at[axis]));
                    Arrays.setAll(high, axis -> Math.max(high[axis], at[axis]));
                });
        Vec3 lowMm = grid.centreMm(grid.index(low[0], low[1], low[2]));
        Vec3 sizeMm = grid.centreMm(grid.index(high[0], high[1], high[2])).minus(lowMm);
        return new CtBlend(
                own,
                other,
                lowMm.plus(sizeMm.times(0.5)),
                1.1 * Math.max(sizeMm.x(), Math.max(sizeMm.y(), sizeMm.z())) / SIDE);
    }

    /** Opaque ARGB, row by row, with the three slices side by side through a point. */
    public int[] pixels(Rigid toCase, Vec3 throughMm) {

        Rigid toOther = toCase.inverse();
        int[] pixels = new int[WIDTH * SIDE];
        Arrays.setAll(pixels, pixel -> {
            Vec3 at = pointAt(pixel % WIDTH, pixel / WIDTH, throughMm);
            return 0xff000000 | grey(own, at) << 8 | grey(other, toOther.apply(at)) * 0x010001;
        });
        return pixels;
    }

    /** The point that a pixel shows. */
    public Vec3 pointAt(int column, int row, Vec3 throughMm) {
        double right = (column % SIDE - SIDE / 2.0) * pixelMm;
        double down = (row - SIDE / 2.0) * pixelMm;
        return switch (column / SIDE) {
            case 0 -> new Vec3(middleMm.x() + right, middleMm.y() + down, throughMm.z());
            case 1 -> new Vec3(middleMm.x() + right, throughMm.y(), middleMm.z() - down);
            default -> new Vec3(throughMm.x(), middleMm.y() + right, middleMm.z() - down);
        };
    }

    /** Trilinear, so that a nudge of less than a voxel shows. */
    private static int grey(Ct ct, Vec3 atMm) {
        Grid grid = ct.grid();
        if (grid.voxelAt(atMm) < 0) {
            return 0;
        }
        Vec3 mm = grid.spacingMm();
        Vec3 offset = atMm.minus(grid.originMm());
        double[] index = {offset.x() / mm.x(), offset.y() / mm.y(), offset.z() / mm.z()};
        int[] size = {grid.nx(), grid.ny(), grid.nz()};
        int[] at = new int[3];
        double hu = 0;
        for (int corner = 0; corner < 8; corner++) {
            double weight = 1;
            for (int axis = 0; axis < 3; axis++) {
                int whole = (int) Math.floor(index[axis]) + (corner >> axis & 1);
                weight *= 1 - Math.abs(index[axis] - whole);
                at[axis] = Math.max(0, Math.min(size[axis] - 1, whole));
            }
            hu += weight * ct.hu()[grid.index(at[0], at[1], at[2])];
        }
        return (int) Math.max(0, Math.min(255, 255 * (hu - BLACK_HU) / (WHITE_HU - BLACK_HU)));
    }
}
