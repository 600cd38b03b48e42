package apertura.io.matrad;

import apertura.model.Grid;
import apertura.model.Vec3;
import java.util.Arrays;
import java.util.List;

/**
 * Reads stf's isocentres. Before version 3.1 matRad wrote a voxel number times the resolution, and since then a position.
 *
 * @param byVoxel whether they are of the older kind
 */
record Isocentres(Axes ct, boolean byVoxel) {
    /** Isocentres are often some way off the targets' centre, so a smaller difference decides nothing. */
    private static final double DECISIVE_MM = 15;

    /** For a file that bears no mark of version 3.1. Other programs write such files too, and give positions. */
    static Isocentres unmarked(Axes ct, List<Vec3> stated, Vec3 aimMm) {
        Isocentres old = new Isocentres(ct, true);
        double gainMm = stated.stream()
                .mapToDouble(point -> old.positionMm(point).minus(aimMm).length()
                        - point.minus(aimMm).length())
                .average()
                .orElse(0);
        return new Isocentres(ct, gainMm < DECISIVE_MM);
    }

    Vec3 positionMm(Vec3 stated) {
        if (!byVoxel) {
            return stated;
        }
        return new Vec3(along(ct.x(), stated.x()), along(ct.y(), stated.y()), along(ct.z(), stated.z()));
    }

    private static double along(Axis axis, double stated) {
        return axis.atMm(stated / Math.abs(axis.stepMm()) - 1);
    }

    /** What the first release took off every isocentre of an unmarked file: it chose the reading nearer to the voxels. */
    static Vec3 formerShiftMm(Axes ct, Vec3 first, Grid grid, int[] aim) {
        Vec3 shift = ct.resolutionMm().minus(ct.firstMm());
        return spread(aim, grid, first) <= spread(aim, grid, first.minus(shift)) ? new Vec3(0, 0, 0) : shift;
    }

    private static double spread(int[] voxels, Grid grid, Vec3 pointMm) {
        return Arrays.stream(voxels)
                .mapToObj(voxel -> grid.centreMm(voxel).minus(pointMm))
                .mapToDouble(d -> d.dot(d))
                .sum();
    }
}
