package apertura.ui.slice;

import java.util.List;
import javafx.scene.paint.Color;

/** The colours of dose, as shares of a reference: the highest prescription or, without one, the peak. */
record DoseScale(double referenceGy) {
    static final double LOWEST = 0.2;
    static final double HIGHEST = 1.1;
    static final List<Double> ISODOSES = List.of(0.3, 0.5, 0.8, 0.95, 1.07);

    /** A colour for every tenth from the lowest share to the highest. */
    private static final int[] STOPS = {
        0x3b3bb5, 0x2f6bef, 0x1fa6f0, 0x18d3c4, 0x3fe06a, 0xa4e635, 0xf2dc2a, 0xfb9a1c, 0xef3b1c, 0xff3df0
    };

    int rgb(double doseGy) {
        double at = Math.max(0, Math.min(1, (doseGy / referenceGy - LOWEST) / (HIGHEST - LOWEST))) * (STOPS.length - 1);
        int stop = Math.min(STOPS.length - 2, (int) at);
        return Raster.mix(STOPS[stop], STOPS[stop + 1], at - stop);
    }

    Color colour(double doseGy) {
        int rgb = rgb(doseGy);
        return Color.rgb((rgb >> 16) & 255, (rgb >> 8) & 255, rgb & 255);
    }
}
