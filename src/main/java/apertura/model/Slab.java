package apertura.model;

import java.util.List;

/**
 * A structure's outlines on one axial plane, and the range of z that they stand for. A point is inside when an odd
 * number of outlines surround it.
 *
 * @param outlines each a closed list x0, y0, x1, y1 and so on, in mm
 */
public record Slab(double zMm, double lowMm, double highMm, List<double[]> outlines) {
    /** Positions closer than this are one plane. */
    public static final double TOLERANCE_MM = 0.02;

    /** No patient coordinate is this large. */
    public static final double FARTHEST_MM = 1e5;

    public Slab {
        outlines = List.copyOf(outlines);
        if (!(-FARTHEST_MM < lowMm && lowMm <= zMm && zMm <= highMm && lowMm < highMm && highMm < FARTHEST_MM)) {
            throw new BadInputException("the contours at z = " + Decimals.plain(zMm) + " mm have no usable thickness");
        }
        for (double[] outline : outlines) {
            boolean usable = outline.length >= 6 && outline.length % 2 == 0;
            for (double coordinate : outline) {
                usable &= Math.abs(coordinate) < FARTHEST_MM;
            }
            if (!usable) {
                throw new BadInputException(
                        "a contour at z = " + Decimals.plain(zMm) + " mm needs three or more points within 100 m");
            }
        }
    }

    /** The same plane with other outlines. */
    public Slab with(List<double[]> others) {
        return new Slab(zMm, lowMm, highMm, others);
    }

    public double thicknessMm() {
        return highMm - lowMm;
    }

    /** Whether the other slab begins where this one ends. */
    public boolean isJustBelow(Slab other) {
        return Math.abs(other.lowMm - highMm) < TOLERANCE_MM;
    }
}
