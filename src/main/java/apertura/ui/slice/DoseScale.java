package apertura.ui.slice;

import apertura.model.Palette;
import javafx.scene.paint.Color;

/** The colours of dose, as shares of a reference: the highest prescription or, without one, the peak. */
record DoseScale(double referenceGy) {
    static final double LOWEST = Palette.LOWEST_DOSE;
    static final double HIGHEST = Palette.HIGHEST_DOSE;

    int rgb(double doseGy) {
        return Palette.ofDose(doseGy / referenceGy);
    }

    Color colour(double doseGy) {
        int rgb = rgb(doseGy);
        return Color.rgb((rgb >> 16) & 255, (rgb >> 8) & 255, rgb & 255);
    }
}
