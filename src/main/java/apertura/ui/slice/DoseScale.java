package apertura.ui.slice;

import apertura.model.Palette;
import java.util.List;
import javafx.scene.paint.Color;

/** The colours of dose, as shares of a reference: the highest prescription or, without one, the peak. */
record DoseScale(double referenceGy) {
    static final double LOWEST = Palette.LOWEST_DOSE;
    static final double HIGHEST = Palette.HIGHEST_DOSE;
    static final List<Double> ISODOSES = List.of(0.3, 0.5, 0.8, 0.95, 1.07);

    int rgb(double doseGy) {
        return Palette.ofDose(doseGy / referenceGy);
    }

    Color colour(double doseGy) {
        int rgb = rgb(doseGy);
        return Color.rgb((rgb >> 16) & 255, (rgb >> 8) & 255, rgb & 255);
    }
}
