package apertura.dose.pencil;

import apertura.delivery.Exposure;
import apertura.dose.FluenceCells;
import apertura.model.BeamModel;
import java.util.List;

/**
 * A field's fluence under Gaussian blurs of every width. The rungs have the variances 1, 1.5, 2, 3, 4, 6 mm² and so on,
 * so the leading bits of a float are its rung and the rest are its way to the next.
 */
final class Ladder {
    private static final int WAY_BITS = 22;
    private static final int ONE = Float.floatToRawIntBits(1);
    private static final float WIDEST_MM2 = 1 << 18;
    private static final int TOP = rung(WIDEST_MM2);
    private static final double COARSEN_AT_CELLS = 5;

    /** How far around the field a sheet reaches: about four times its widest blur. */
    private static final double MARGIN_CELLS = 22;

    /** Each rung, and the next on the same cells. */
    private final Sheet[] lower;

    private final Sheet[] upper;
    private final int first;
    private final double[] box;

    /** It can be read from the source's own blur upwards. */
    Ladder(List<Exposure> exposures, BeamModel model, double transmission, Lines lines) {
        float[] profile = new float[(int) model.profile().lastX() + 1];
        for (int mm = 0; mm < profile.length; mm++) {
            profile[mm] = (float) model.profile().at(mm);
        }
        box = FluenceCells.box(exposures, profile.length);
        first = rung((float) (model.source().sigmaMm() * model.source().sigmaMm()));
        lower = new Sheet[TOP - first + 1];
        upper = new Sheet[lower.length];
        Sheet sheet = Sheet.fluence(exposures, box, transmission, profile).framed(box, MARGIN_CELLS);
        // Averaging over a cell adds a twelfth of its square to the variance, and reading between cells a sixth.
        double has = 1.0 / 12;
        for (int r = 0; r <= lower.length; r++) {
            double variance = Float.intBitsToFloat((first + r) << WAY_BITS);
            double cellMm2 = sheet.cellMm() * sheet.cellMm();
            boolean coarsens = variance >= COARSEN_AT_CELLS * COARSEN_AT_CELLS * cellMm2;
            // Such a rung is read on cells of both sizes.
            double wanted = variance - (coarsens ? 2.5 : 1) * cellMm2 / 6;
            sheet = sheet.blurred(wanted - has, lines);
            has = wanted;
            if (r > 0) {
                upper[r - 1] = sheet;
            }
            sheet = coarsens ? sheet.thinned().framed(box, 2 * MARGIN_CELLS * sheet.cellMm()) : sheet;
            if (r < lower.length) {
                lower[r] = sheet;
            }
        }
    }

    private static int rung(float varianceMm2) {
        return Float.floatToRawIntBits(varianceMm2) >> WAY_BITS;
    }

    /** Whether a spot lies within the jaws, or this near to them. */
    boolean isWithin(double mm, RaySample spot) {
        return spot.uMm > box[0] - mm && spot.uMm < box[1] + mm && spot.vMm > box[2] - mm && spot.vMm < box[3] + mm;
    }

    float at(float varianceMm2, float uMm, float vMm) {
        int bits = Float.floatToRawIntBits(varianceMm2 < WIDEST_MM2 ? varianceMm2 : WIDEST_MM2);
        int r = (bits >> WAY_BITS) - first;
        // The rest of the bits, as a float from 1 to 2.
        float way = Float.intBitsToFloat(ONE | ((bits & ((1 << WAY_BITS) - 1)) << 1)) - 1;
        return lower[r].at(uMm, vMm, upper[r], way);
    }
}
