package apertura.dose.engine;

import apertura.model.BeamModel;
import java.util.List;

/**
 * A field's fluence under Gaussian blurs of every width. The rungs have the variances 1, 1.5, 2, 3, 4, 6 mm² and so on,
 * so the leading bits of a float are its rung and the rest are its way to the next.
 */
final class Ladder {
    private static final int WAY_BITS = 22;
    private static final float WAY_UNIT = 1f / (1 << WAY_BITS);
    private static final float WIDEST_MM2 = 1 << 18;
    private static final int TOP = rung(WIDEST_MM2);
    private static final double COARSEN_AT_CELLS = 5;

    private final Sheet[] rungs;
    private final int first;

    /** It can be read from the source's own blur upwards. */
    Ladder(List<Exposure> exposures, BeamModel model, double transmission, Lines lines) {
        float[] profile = new float[(int) model.profile().lastX() + 1];
        for (int mm = 0; mm < profile.length; mm++) {
            profile[mm] = (float) model.profile().at(mm);
        }
        double[] box = box(exposures, profile.length);
        first = rung((float) (model.source().sigmaMm() * model.source().sigmaMm()));
        rungs = new Sheet[TOP - first + 2];
        Sheet sheet = Sheet.fluence(exposures, box, transmission, profile);
        // Averaging over a cell adds a twelfth of its square to the variance, and reading between cells a sixth.
        double has = 1.0 / 12;
        for (int r = 0; r < rungs.length; r++) {
            if (Math.sqrt(has) >= COARSEN_AT_CELLS * sheet.cellMm()) {
                sheet = sheet.thinned();
            }
            double wanted = Float.intBitsToFloat((first + r) << WAY_BITS) - sheet.cellMm() * sheet.cellMm() / 6.0;
            sheet = sheet.blurred(wanted - has, box, Math.sqrt(wanted), lines);
            has = wanted;
            rungs[r] = sheet;
        }
    }

    /** What any of the jaws leave open, within this distance of the axes. */
    private static double[] box(List<Exposure> exposures, double reachMm) {
        double[] box = {reachMm, -reachMm, reachMm, -reachMm};
        for (Exposure exposure : exposures) {
            for (int side = 0; side < 4; side += 2) {
                box[side] = Math.min(box[side], Math.max(-reachMm, exposure.jawsMm()[side]));
                box[side + 1] = Math.max(box[side + 1], Math.min(reachMm, exposure.jawsMm()[side + 1]));
            }
        }
        return box[0] < box[1] && box[2] < box[3] ? box : new double[4];
    }

    private static int rung(float varianceMm2) {
        return Float.floatToRawIntBits(varianceMm2) >> WAY_BITS;
    }

    float at(float varianceMm2, float uMm, float vMm) {
        int bits = Float.floatToRawIntBits(varianceMm2 < WIDEST_MM2 ? varianceMm2 : WIDEST_MM2);
        int r = (bits >> WAY_BITS) - first;
        float below = rungs[r].at(uMm, vMm);
        return below + (bits & ((1 << WAY_BITS) - 1)) * WAY_UNIT * (rungs[r + 1].at(uMm, vMm) - below);
    }
}
