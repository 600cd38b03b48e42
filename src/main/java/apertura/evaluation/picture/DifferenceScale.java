package apertura.evaluation.picture;

import apertura.model.Palette;

/** The colours of one dose less another: red where it is higher, blue where it is lower, and clear where they agree. */
public record DifferenceScale(double widestGy) {
    /** The scale's ends, as a share of the dose scale's reference. */
    private static final double WIDEST = 0.2;

    public static DifferenceScale of(DoseScale scale) {
        return new DifferenceScale(WIDEST * scale.referenceGy());
    }

    public int rgb(double differenceGy) {
        return differenceGy > 0 ? 0xff4033 : 0x2f8cff;
    }

    public double opacity(double differenceGy) {
        return 0.8 * Math.min(1, Math.abs(differenceGy) / widestGy);
    }

    /** As it looks on dark tissue. */
    public int keyRgb(double differenceGy) {
        return Palette.mix(0x303030, rgb(differenceGy), opacity(differenceGy));
    }
}
