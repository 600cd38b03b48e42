package apertura.evaluation.picture;

import apertura.model.BeamAxes;
import apertura.model.BeamGeometry;
import apertura.model.Case;
import apertura.model.Ct;
import apertura.model.Grid;
import apertura.model.Rectangle;
import apertura.model.Vec3;
import java.util.Arrays;
import java.util.Optional;
import java.util.stream.IntStream;

/** A digitally reconstructed radiograph: the CT as a beam's source sees it. */
public final class Drr {
    private static final double STEP_MM = 2.5;
    /** Bone counts this many times as much as its CT number says, as it does at a diagnostic energy. */
    private static final float BONE = 4;

    private static final int SOFT_TISSUE_HU = 100;
    /** Metal counts no more than this, or it would leave the rest of the picture dark. */
    private static final int DENSEST_HU = 1500;

    private Drr() {}

    /** Grey ARGB pixels, so many each way over an area of the isocentre plane, from its top left. Empty for a case without a CT. */
    public static Optional<int[]> of(Case patientCase, BeamGeometry beam, Rectangle areaMm, int side) {
        Ct ct = patientCase.ct();
        if (ct == null) {
            return Optional.empty();
        }
        BeamAxes axes = beam.axes(patientCase.patient().position());
        Vec3 source = beam.sourceMm(patientCase.patient().position());
        float[] sums = new float[side * side];
        IntStream.range(0, sums.length).parallel().forEach(pixel -> {
            int row = pixel / side;
            double xMm = areaMm.x1Mm() + (pixel % side + 0.5) * (areaMm.x2Mm() - areaMm.x1Mm()) / side;
            double yMm = areaMm.y2Mm() - (row + 0.5) * (areaMm.y2Mm() - areaMm.y1Mm()) / side;
            Vec3 way = beam.isocenterMm()
                    .plus(axes.x().times(xMm))
                    .plus(axes.y().times(yMm))
                    .minus(source);
            sums[pixel] = along(ct, source, way.times(STEP_MM / way.length()));
        });
        float[] sorted = sums.clone();
        Arrays.sort(sorted);
        float black = sorted[sorted.length / 100];
        float range = Math.max(1, sorted[sorted.length - 1 - sorted.length / 200] - black);
        return Optional.of(IntStream.range(0, sums.length)
                .map(pixel -> 0xff000000
                        | 0x010101 * Math.round(255 * Math.max(0, Math.min(1, (sums[pixel] - black) / range))))
                .toArray());
    }

    private static float along(Ct ct, Vec3 sourceMm, Vec3 stepMm) {
        Grid grid = ct.grid();
        Vec3 from = sourceMm.minus(grid.originMm());
        Vec3 mm = grid.spacingMm();
        double[] at = {from.x() / mm.x() + 0.5, from.y() / mm.y() + 0.5, from.z() / mm.z() + 0.5};
        double[] step = {stepMm.x() / mm.x(), stepMm.y() / mm.y(), stepMm.z() / mm.z()};
        int[] size = {grid.nx(), grid.ny(), grid.nz()};
        double first = 0;
        double last = Double.MAX_VALUE;
        for (int a = 0; a < 3; a++) {
            double slope = Math.abs(step[a]) < 1e-9 ? 1e-9 : step[a];
            first = Math.max(first, Math.min(-at[a] / slope, (size[a] - at[a]) / slope));
            last = Math.min(last, Math.max(-at[a] / slope, (size[a] - at[a]) / slope));
        }
        float sum = 0;
        for (double t = first + 0.5; t < last - 1e-3; t++) {
            int hu = Math.min(
                    DENSEST_HU,
                    ct.hu()[
                            grid.index((int) (at[0] + t * step[0]), (int) (at[1] + t * step[1]), (int)
                                    (at[2] + t * step[2]))]);
            sum += Math.max(0, 1000 + hu) + (BONE - 1) * Math.max(0, hu - SOFT_TISSUE_HU);
        }
        return sum;
    }
}
