package apertura.dose.montecarlo;

import apertura.model.Grid;
import apertura.model.Vec3;
import java.util.Arrays;
import java.util.stream.IntStream;

/** Reads a tally at the centres of some voxels of another grid, linearly between its own. */
final class Readout {
    /** Centres that are this near, in voxels, are the same. */
    private static final double SAME = 1e-3;

    private final Voxels voxels;
    private final int[] lowCorners;

    /** For each voxel and axis, the share of the way to the next corner; empty if the grids have the same centres. */
    private final float[] ways;

    Readout(Voxels voxels, Grid grid, int[] wanted) {
        this.voxels = voxels;
        Vec3 start = voxels.place(grid.originMm());
        Vec3 step = grid.spacingMm();
        double[][] places = {
            places(grid.nx(), start.x(), step.x() * voxels.perX, voxels.grid.nx()),
            places(grid.ny(), start.y(), step.y() * voxels.perY, voxels.grid.ny()),
            places(grid.nz(), start.z(), step.z() * voxels.perZ, voxels.grid.nz())
        };
        boolean aligned =
                Arrays.stream(places).flatMapToDouble(Arrays::stream).allMatch(place -> place == Math.rint(place));
        lowCorners = new int[wanted.length];
        ways = new float[aligned ? 0 : 3 * wanted.length];
        for (int i = 0; i < wanted.length; i++) {
            double x = places[0][grid.ix(wanted[i])];
            double y = places[1][grid.iy(wanted[i])];
            double z = places[2][grid.iz(wanted[i])];
            lowCorners[i] = voxels.grid.index((int) x, (int) y, (int) z);
            if (!aligned) {
                ways[3 * i] = (float) (x % 1);
                ways[3 * i + 1] = (float) (y % 1);
                ways[3 * i + 2] = (float) (z % 1);
            }
        }
    }

    /** From the first voxel's centre. A place beyond the box moves to its face, which no ray reaches. */
    private static double[] places(int count, double start, double step, int size) {
        return IntStream.range(0, count)
                .mapToDouble(i -> Math.max(0, Math.min(size - 2, start - 0.5 + i * step)))
                .map(place -> Math.abs(place - Math.rint(place)) < SAME ? Math.rint(place) : place)
                .toArray();
    }

    int size() {
        return lowCorners.length;
    }

    float at(float[] values, int i) {
        int at = lowCorners[i];
        if (ways.length == 0) {
            return values[at];
        }
        float below = inPlane(values, at, ways[3 * i], ways[3 * i + 1]);
        return below + ways[3 * i + 2] * (inPlane(values, at + voxels.nxy, ways[3 * i], ways[3 * i + 1]) - below);
    }

    private float inPlane(float[] values, int at, float fx, float fy) {
        float low = values[at] + fx * (values[at + 1] - values[at]);
        float high = values[at + voxels.nx] + fx * (values[at + voxels.nx + 1] - values[at + voxels.nx]);
        return low + fy * (high - low);
    }

    double mean(float[] values) {
        double sum = 0;
        for (int i = 0; i < size(); i++) {
            sum += at(values, i);
        }
        return size() == 0 ? 0 : sum / size();
    }
}
