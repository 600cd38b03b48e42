package apertura.ui.chart;

import apertura.model.Decimals;
import apertura.ui.controls.Ink;
import java.util.function.DoubleFunction;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import javafx.geometry.Point2D;
import javafx.geometry.Rectangle2D;
import javafx.scene.canvas.GraphicsContext;
import javafx.scene.text.TextAlignment;

/** A chart's plotting area, with its grid, ticks and titles. */
record Frame(Axis x, Axis y) {
    /** Fills the box, less the room for the labels. */
    static Frame of(Rectangle2D box, double lowX, double highX, double lowY, double highY) {
        return new Frame(
                new Axis(lowX, highX, box.getMinX() + 46, box.getMaxX() - 14),
                new Axis(lowY, highY, box.getMaxY() - 36, box.getMinY() + 26));
    }

    /** Holds the area, at one scale in both directions. */
    static Frame square(double width, double height, Rectangle2D area) {
        Rectangle2D box = new Rectangle2D(0, 0, width, height);
        Frame unit = of(box, 0, 1, 0, 1);
        double across = Math.max(1, unit.x.toPixel() - unit.x.fromPixel());
        double up = Math.max(1, unit.y.fromPixel() - unit.y.toPixel());
        double half = Math.max(area.getWidth() / across, area.getHeight() / up) / 2;
        double x = area.getMinX() + area.getWidth() / 2;
        double y = area.getMinY() + area.getHeight() / 2;
        return of(box, x - across * half, x + across * half, y - up * half, y + up * half);
    }

    boolean holds(Point2D pixel) {
        return pixel.getX() >= x.fromPixel()
                && pixel.getX() <= x.toPixel()
                && pixel.getY() >= y.toPixel()
                && pixel.getY() <= y.fromPixel();
    }

    /** The least step is 1 for an x axis that counts. */
    void paint(GraphicsContext g, Ink ink, String xTitle, double leastXStep, String yTitle) {
        paint(g, ink, xTitle, leastXStep, yTitle, 0, Decimals::plain);
    }

    void paint(
            GraphicsContext g,
            Ink ink,
            String xTitle,
            double leastXStep,
            String yTitle,
            double leastYStep,
            DoubleFunction<String> yLabel) {
        g.setLineWidth(1);
        g.setLineDashes();
        g.setStroke(ink.grid());
        g.setFill(ink.muted());
        g.setTextAlign(TextAlignment.CENTER);
        for (double tick : x.ticks(38, leastXStep)) {
            double at = Math.floor(x.pixel(tick)) + 0.5;
            g.strokeLine(at, y.fromPixel(), at, y.toPixel());
            g.fillText(Decimals.plain(tick), at, y.fromPixel() + 12);
        }
        g.fillText(xTitle, (x.fromPixel() + x.toPixel()) / 2, y.fromPixel() + 26);
        g.setTextAlign(TextAlignment.RIGHT);
        for (double tick : y.ticks(26, leastYStep)) {
            double at = Math.floor(y.pixel(tick)) + 0.5;
            g.strokeLine(x.fromPixel(), at, x.toPixel(), at);
            g.fillText(yLabel.apply(tick), x.fromPixel() - 6, at);
        }
        g.setTextAlign(TextAlignment.LEFT);
        g.fillText(yTitle, x.fromPixel() - 36, y.toPixel() - 14);
        g.setStroke(Ink.faded(ink.muted(), 0.6));
        double left = Math.floor(x.fromPixel()) + 0.5;
        double bottom = Math.floor(y.fromPixel()) + 0.5;
        g.strokeLine(left, y.toPixel(), left, bottom);
        g.strokeLine(left, bottom, x.toPixel(), bottom);
    }

    /** A line through the points, cut at the frame's edge and broken where a value is NaN. */
    void stroke(GraphicsContext g, int count, IntToDoubleFunction xOf, IntToDoubleFunction yOf) {
        g.beginPath();
        boolean drawing = false;
        // A point for every other pixel is as much as the eye can tell.
        double spanPixels = count < 2 ? 0 : x.pixel(xOf.applyAsDouble(count - 1)) - x.pixel(xOf.applyAsDouble(0));
        int stride = (int) Math.max(1, 1.5 * count / Math.max(1, spanPixels));
        for (int from = 0; from < count - 1; from += stride) {
            int to = Math.min(count - 1, from + stride);
            double x0 = xOf.applyAsDouble(from);
            double y0 = yOf.applyAsDouble(from);
            double dx = xOf.applyAsDouble(to) - x0;
            double dy = yOf.applyAsDouble(to) - y0;
            double enter = Math.max(0, Math.max(crossing(x, x0, dx, true), crossing(y, y0, dy, true)));
            double leave = Math.min(1, Math.min(crossing(x, x0, dx, false), crossing(y, y0, dy, false)));
            if (enter <= leave) {
                if (!drawing || enter > 0) {
                    g.moveTo(x.pixel(x0 + enter * dx), y.pixel(y0 + enter * dy));
                }
                g.lineTo(x.pixel(x0 + leave * dx), y.pixel(y0 + leave * dy));
            }
            drawing = enter <= leave && leave == 1;
        }
        g.stroke();
    }

    /** Liang and Barsky's clipping, which is far cheaper than a canvas's own. */
    private static double crossing(Axis axis, double start, double change, boolean entering) {
        if (change == 0) {
            boolean inside = start >= axis.low() && start <= axis.high();
            return inside == entering ? Double.NEGATIVE_INFINITY : Double.POSITIVE_INFINITY;
        }
        return (((change > 0) == entering ? axis.low() : axis.high()) - start) / change;
    }

    /** Fills a polygon whose edges rise or fall steadily, so that moving its corners into the frame clips it. */
    void fill(GraphicsContext g, int count, IntToDoubleFunction xOf, IntToDoubleFunction yOf) {
        g.fillPolygon(
                IntStream.range(0, count)
                        .mapToDouble(i -> x.pixel(x.clamp(xOf.applyAsDouble(i))))
                        .toArray(),
                IntStream.range(0, count)
                        .mapToDouble(i -> y.pixel(y.clamp(yOf.applyAsDouble(i))))
                        .toArray(),
                count);
    }
}
