package apertura.ui.slice;

import apertura.model.Palette;
import javafx.scene.paint.Color;

/** The colours of one dose less another: red where it is higher, blue where it is lower, and clear where they agree. */
record DifferenceScale(double widestGy) {
    /** The scale's ends, as a share of the dose scale's reference. */
    private static final double WIDEST = 0.2;

    static DifferenceScale of(DoseScale scale) {
        return new DifferenceScale(WIDEST * scale.referenceGy());
    }

    int rgb(double differenceGy) {
        return differenceGy > 0 ? 0xff4033 : 0x2f8cff;
    }

    double opacity(double differenceGy) {
        return 0.8 * Math.min(1, Math.abs(differenceGy) / widestGy);
    }

    Color colour(double differenceGy) {
        int rgb = Palette.mix(0x303030, rgb(differenceGy), opacity(differenceGy));
        return Color.rgb((rgb >> 16) & 255, (rgb >> 8) & 255, rgb & 255);
    }
}
