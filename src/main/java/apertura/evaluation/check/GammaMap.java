package apertura.evaluation.check;

import apertura.model.Ct;
import apertura.model.Grid;
import apertura.model.Palette;
import apertura.model.Vec3;
import java.util.Arrays;

/** The gamma index over the CT on one axial plane of the reference dose. Pixels are 0xRRGGBB, in rows from the front. */
public record GammaMap(int columns, int rows, int[] pixels, double zMm) {
    public static final String LEGEND =
            "Green passes, the paler the nearer to 1. Where gamma is above 1, Apertura's dose is"
                    + " higher (red) or lower (blue). The patient's right is on the left.";

    private static final int COLUMNS = 560;

    public static GammaMap of(SecondCheck check, Gamma gamma, int plane) {
        Grid grid = gamma.reference().grid();
        double pixelMm = Math.max(
                        grid.nx() * grid.spacingMm().x(),
                        grid.ny() * grid.spacingMm().y())
                / COLUMNS;
        int columns = Math.max(1, (int) (grid.nx() * grid.spacingMm().x() / pixelMm));
        int rows = Math.max(1, (int) (grid.ny() * grid.spacingMm().y() / pixelMm));
        Vec3 corner = grid.originMm().minus(grid.spacingMm().times(0.5));
        double zMm = gamma.reference().planesMm()[plane];
        Ct ct = check.patientCase().ct();
        int[] pixels = new int[columns * rows];
        Arrays.setAll(pixels, i -> {
            int row = i / columns;
            Vec3 at = new Vec3(corner.x() + (i % columns + 0.5) * pixelMm, corner.y() + (row + 0.5) * pixelMm, zMm);
            int inCt = ct == null ? -1 : ct.grid().voxelAt(at);
            int grey = ct == null || inCt < 0 ? 0 : 0x010101 * Math.max(0, Math.min(200, (ct.hu()[inCt] + 1000) / 8));
            int nearest = grid.nearestVoxel(at);
            int voxel = grid.index(grid.ix(nearest), grid.iy(nearest), plane);
            float value = gamma.values()[voxel];
            if (Float.isNaN(value)) {
                return grey;
            }
            if (value <= 1) {
                return Palette.mix(grey, Palette.mix(0x1a7f37, 0xd8f5c4, value), 0.7);
            }
            Vec3 centre = grid.centreMm(voxel);
            return check.dose().at(centre.x(), centre.y(), zMm)
                            > gamma.reference().gy()[voxel]
                    ? 0xff4033
                    : 0x2f8cff;
        });
        return new GammaMap(columns, rows, pixels, zMm);
    }
}
