package apertura.ui.slice;

import apertura.model.Palette;
import java.util.Arrays;
import javafx.scene.paint.Color;

/** Opaque pixels that can be painted away from the JavaFX thread. */
record Raster(int width, int height, int[] argb) {
    private static final int OPAQUE = 0xff000000;

    static Raster black(int width, int height) {
        int[] argb = new int[width * height];
        Arrays.fill(argb, OPAQUE);
        return new Raster(width, height, argb);
    }

    static int rgb(Color colour) {
        return ((int) (255 * colour.getRed()) << 16)
                | ((int) (255 * colour.getGreen()) << 8)
                | (int) (255 * colour.getBlue());
    }

    void blend(int x, int y, int rgb, double opacity) {
        argb[x + width * y] = OPAQUE | Palette.mix(argb[x + width * y], rgb, opacity);
    }

    /** Smoothed, and meant for the short pieces of a contour. */
    void line(double x0, double y0, double x1, double y1, double thickness, int rgb) {
        double reach = thickness / 2 + 0.5;
        double dx = x1 - x0;
        double dy = y1 - y0;
        double squared = Math.max(1e-9, dx * dx + dy * dy);
        int right = (int) Math.min(width - 1, Math.max(x0, x1) + reach);
        int bottom = (int) Math.min(height - 1, Math.max(y0, y1) + reach);
        for (int y = (int) Math.max(0, Math.min(y0, y1) - reach); y <= bottom; y++) {
            for (int x = (int) Math.max(0, Math.min(x0, x1) - reach); x <= right; x++) {
                double px = x + 0.5 - x0;
                double py = y + 0.5 - y0;
                double t = Math.max(0, Math.min(1, (px * dx + py * dy) / squared));
                double cover = reach - Math.sqrt((px - t * dx) * (px - t * dx) + (py - t * dy) * (py - t * dy));
                if (cover > 0) {
                    blend(x, y, rgb, Math.min(1, cover));
                }
            }
        }
    }
}
