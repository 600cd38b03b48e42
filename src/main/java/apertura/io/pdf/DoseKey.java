package apertura.io.pdf;

import apertura.evaluation.picture.DoseScale;
import apertura.io.pdf.Pen.Box;
import apertura.io.pdf.Pen.Style;
import apertura.model.Decimals;
import java.io.IOException;
import java.util.List;

/** The key to the slices: the colours of the wash, and the isodose lines on the dark ground that they are drawn on. */
final class DoseKey {
    static final double HEIGHT = 66;

    private static final int STEPS = 120;
    private static final int TICKS = 9;
    private static final int IN_A_ROW = 8;

    /** Room for half a label at each end. */
    private static final double INSET = 20;

    private DoseKey() {}

    static void draw(Pen pen, Box box, DoseScale scale, double maxGy) throws IOException {
        double width = box.width() - 2 * INSET;
        for (int step = 0; step < STEPS; step++) {
            double share = (double) step / STEPS;
            pen.fill(scale.rgbAt(share), new Box(box.x() + INSET + share * width, box.y() + 4, (1 - share) * width, 8));
        }
        for (int tick = 0; tick <= TICKS; tick++) {
            double at = box.x() + INSET + width * tick / TICKS;
            double gy = scale.lowGy() + (scale.highGy() - scale.lowGy()) * tick / TICKS;
            pen.line(Pen.MUTED, 0.4, at, box.y() + 12, at, box.y() + 15);
            // Beyond the end the colour stays the same, so only the label tells how far the dose goes.
            pen.text(
                    Decimals.fixed(gy, 1) + (tick == TICKS && maxGy > gy ? " to " + Decimals.fixed(maxGy, 1) : "")
                            + " Gy",
                    at,
                    box.y() + 23,
                    0.5,
                    Style.SMALL);
        }
        List<DoseScale.Isodose> isodoses = scale.isodoses();
        for (int i = 0; i < isodoses.size(); i++) {
            int row = i / IN_A_ROW;
            Box cell = new Box(
                    box.x() + i % IN_A_ROW * box.width() / IN_A_ROW,
                    box.y() + 30 + 15 * row,
                    box.width() / IN_A_ROW - 2,
                    13);
            pen.fill(Pen.TEXT, cell);
            for (int dash = 0; dash < 3; dash++) {
                pen.line(
                        isodoses.get(i).rgb(),
                        1,
                        cell.x() + 4 + 5 * dash,
                        cell.y() + 6.5,
                        cell.x() + 7 + 5 * dash,
                        cell.y() + 6.5);
            }
            pen.text(
                    Decimals.fixed(isodoses.get(i).gy(), 1) + " Gy",
                    cell.x() + 21,
                    cell.y() + 9,
                    0,
                    new Style(7.5, Pen.WHITE, false));
        }
    }
}
