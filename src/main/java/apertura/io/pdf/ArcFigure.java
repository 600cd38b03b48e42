package apertura.io.pdf;

import apertura.delivery.ArcTiming;
import apertura.io.pdf.Pen.Box;
import apertura.io.pdf.Pen.Style;
import apertura.model.Decimals;
import apertura.model.Machine;
import apertura.model.Sector;
import apertura.model.TreatmentBeam;
import java.io.IOException;
import java.util.function.IntToDoubleFunction;

/** An arc's monitor units for each degree, and its gantry speed, along the way. */
final class ArcFigure {
    static final double HEIGHT = 170;
    private static final double MARGIN = 34;
    private static final int BAR = 0x8fb8e8;

    private ArcFigure() {}

    static void draw(Flow flow, TreatmentBeam arc, Machine.Speeds machine) throws IOException {
        Box block = flow.block(HEIGHT);
        double[] speeds = ArcTiming.speeds(arc, machine);
        Box upper = new Box(block.x() + MARGIN, block.y() + 14, block.width() - MARGIN, 60);
        Box lower = new Box(upper.x(), upper.bottom() + 20, upper.width(), 50);
        bars(flow.pen(), upper, arc, "MU a degree", Math.ceil(arc.mostMuPerDeg()), arc::muPerDeg);
        bars(flow.pen(), lower, arc, "Gantry speed, degrees a second", machine.gantrySpeedDegPerS(), k -> speeds[k]);
        for (int degrees = -150; degrees <= 150; degrees += 30) {
            double x = x(lower, arc, degrees);
            if (x >= lower.x() && x <= lower.right()) {
                flow.pen().line(Pen.MUTED, 0.5, x, lower.bottom(), x, lower.bottom() + 3);
                flow.pen().text((degrees + 360) % 360 + "°", x, lower.bottom() + 12, 0.5, Style.SMALL);
            }
        }
    }

    private static double x(Box box, TreatmentBeam arc, double gantryDeg) {
        double firstDeg = Sector.signed(arc.points().get(0).gantryDeg());
        return box.x()
                + box.width() * (Sector.signed(gantryDeg) - firstDeg) / (Sector.signed(arc.lastGantryDeg()) - firstDeg);
    }

    private static void bars(Pen pen, Box box, TreatmentBeam arc, String title, double top, IntToDoubleFunction value)
            throws IOException {
        for (int k = 0; k + 1 < arc.points().size(); k++) {
            double from = x(box, arc, arc.points().get(k).gantryDeg());
            double height = box.height() * value.applyAsDouble(k) / top;
            pen.fill(
                    BAR,
                    new Box(
                            from,
                            box.bottom() - height,
                            x(box, arc, arc.points().get(k + 1).gantryDeg()) - from,
                            height));
        }
        pen.frame(Pen.RULE, 0.5, box);
        pen.text(title, box.x(), box.y() - 4, 0, Style.SMALL);
        pen.text(Decimals.plain(top), box.x() - 4, box.y() + 5, 1, Style.SMALL);
        pen.text("0", box.x() - 4, box.bottom(), 1, Style.SMALL);
    }
}
