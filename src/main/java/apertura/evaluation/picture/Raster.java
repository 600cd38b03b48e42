package apertura.evaluation.picture;

import apertura.model.Palette;
import java.util.Arrays;

/** Opaque pixels, row by row from the top. */
public record Raster(int width, int height, int[] argb) {
    private static final int OPAQUE = 0xff000000;

    /** Says which pixels a line may paint. */
    @FunctionalInterface
    interface Stencil {
        Stencil ALL = (x, y) -> true;

        boolean allows(int x, int y);
    }

    static Raster black(int width, int height) {
        int[] argb = new int[width * height];
        Arrays.fill(argb, OPAQUE);
        return new Raster(width, height, argb);
    }

    void blend(int x, int y, int rgb, double opacity) {
        argb[x + width * y] = OPAQUE | Palette.mix(argb[x + width * y], rgb, opacity);
    }

    /** Smoothed. The ends are x0, y0, x1 and y1. */
    void line(double[] ends, double thickness, int rgb, Stencil stencil) {
        double x0 = ends[0];
        double y0 = ends[1];
        double dx = ends[2] - x0;
        double dy = ends[3] - y0;
        double reach = thickness / 2 + 0.5;
        double perSquared = 1 / Math.max(1e-9, dx * dx + dy * dy);
        int right = (int) Math.min(width - 1, Math.max(x0, ends[2]) + reach);
        int bottom = (int) Math.min(height - 1, Math.max(y0, ends[3]) + reach);
        for (int y = (int) Math.max(0, Math.min(y0, ends[3]) - reach); y <= bottom; y++) {
            for (int x = (int) Math.max(0, Math.min(x0, ends[2]) - reach); x <= right; x++) {
                double px = x + 0.5 - x0;
                double py = y + 0.5 - y0;
                double along = (px * dx + py * dy) * perSquared;
                double t = along < 0 ? 0 : along > 1 ? 1 : along;
                double offSquared = (px - t * dx) * (px - t * dx) + (py - t * dy) * (py - t * dy);
                if (offSquared < reach * reach && stencil.allows(x, y)) {
                    double cover = reach - Math.sqrt(offSquared);
                    blend(x, y, rgb, cover > 1 ? 1 : cover);
                }
            }
        }
    }
}
