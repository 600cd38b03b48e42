package apertura.dose;

import apertura.model.Grid;
import apertura.model.Vec3;
import java.util.Arrays;

/** Tells how far a region lies in lung, where a pencil beam gives it too much dose. */
public final class Lung {
    /** Lighter matter is air, as in the throat or the bowel. */
    private static final double LEAST_DENSITY = 0.04;

    private static final double MOST_DENSITY = 0.55;
    private static final double AROUND_MM = 8;

    private static final int MOST_VOXELS = 20_000;

    private Lung() {}

    /** The share of the body around these ascending voxels that is lung. */
    public static double shareAround(int[] voxels, Grid grid, DensityMap densities) {
        int around = 0;
        int lung = 0;
        for (int i = 0; i < voxels.length; i += 1 + voxels.length / MOST_VOXELS) {
            for (int way = 0; way < 6; way++) {
                double mm = way % 2 == 0 ? AROUND_MM : -AROUND_MM;
                Vec3 at = grid.centreMm(voxels[i])
                        .plus(new Vec3(way / 2 == 0 ? mm : 0, way / 2 == 1 ? mm : 0, way / 2 == 2 ? mm : 0));
                if (densities.inBody(at) && Arrays.binarySearch(voxels, grid.voxelAt(at)) < 0) {
                    double density = densities.medium().at(at);
                    around++;
                    lung += density > LEAST_DENSITY && density < MOST_DENSITY ? 1 : 0;
                }
            }
        }
        return (double) lung / Math.max(1, around);
    }
}
