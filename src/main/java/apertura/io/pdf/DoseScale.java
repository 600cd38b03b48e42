package apertura.io.pdf;

import apertura.io.pdf.Pen.Box;
import apertura.io.pdf.Pen.Style;
import apertura.model.Decimals;
import apertura.model.Palette;
import java.io.IOException;
import java.util.function.DoubleUnaryOperator;

/** The key to the slices: the colours of the wash, up to the greatest dose, and the isodose lines. */
final class DoseScale {
    static final double HEIGHT = 44;

    private static final int STEPS = 120;
    /** Room for half a label at each end. */
    private static final double INSET = 20;

    private DoseScale() {}

    /** Lighter than the wash that it lies on. */
    static int lineColour(double share) {
        return Palette.mix(Palette.ofDose(share), Pen.WHITE, 0.45);
    }

    static void draw(Pen pen, Box box, double referenceGy, double maxGy) throws IOException {
        // Beyond the palette's end the colour stays the same, so only the label tells how far the dose goes.
        boolean beyond = maxGy > Palette.HIGHEST_DOSE * referenceGy;
        double end = Palette.HIGHEST_DOSE + (beyond ? 0.1 : 0);
        double span = end - Palette.LOWEST_DOSE;
        double width = box.width() - 2 * INSET;
        DoubleUnaryOperator x = share -> box.x() + INSET + width * (share - Palette.LOWEST_DOSE) / span;
        for (int step = 0; step < STEPS; step++) {
            double share = Palette.LOWEST_DOSE + (end - Palette.LOWEST_DOSE) * step / STEPS;
            pen.fill(
                    Palette.ofDose(share),
                    new Box(x.applyAsDouble(share), box.y() + 16, x.applyAsDouble(end) - x.applyAsDouble(share), 8));
        }
        for (int tenth = (int) Math.round(10 * Palette.LOWEST_DOSE); tenth <= Math.round(10 * end); tenth++) {
            double at = x.applyAsDouble(tenth / 10.0);
            double gy = tenth > Math.round(10 * Palette.HIGHEST_DOSE) ? maxGy : referenceGy * tenth / 10;
            pen.line(Pen.MUTED, 0.4, at, box.y() + 24, at, box.y() + 27);
            pen.text(Decimals.fixed(gy, 1) + " Gy", at, box.y() + 35, 0.5, Style.SMALL);
        }
        for (double level : Palette.ISODOSES) {
            double at = x.applyAsDouble(level);
            pen.line(Palette.ofDose(level), 1.5, at, box.y() + 10, at, box.y() + 16);
            pen.text(Decimals.fixed(100 * level, 0) + " %", at, box.y() + 8, 0.5, Style.SMALL);
        }
    }
}
