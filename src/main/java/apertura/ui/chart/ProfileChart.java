package apertura.ui.chart;

import apertura.model.Decimals;
import apertura.ui.controls.Drawing;
import apertura.ui.controls.Ink;
import apertura.ui.viewmodel.CaseViewModel;
import apertura.ui.viewmodel.Display;
import apertura.ui.viewmodel.DoseMap;
import apertura.ui.viewmodel.Figures;
import apertura.ui.viewmodel.Looks;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import javafx.beans.value.ObservableValue;
import javafx.geometry.Rectangle2D;
import javafx.scene.canvas.GraphicsContext;
import javafx.scene.shape.Line;
import javafx.scene.text.TextAlignment;

/** The dose along the ruler, for the selected plan and those that it is compared with. */
public final class ProfileChart extends Drawing {
    private static final int POINTS = 400;

    private final CaseViewModel viewModel;

    /** The dose at even steps; NaN where it is unknown. */
    private record Curve(String name, double[] gy, double[] dashes) {}

    public ProfileChart(CaseViewModel viewModel, ObservableValue<Ink> ink) {
        super("Dose profile", ink);
        this.viewModel = viewModel;
        setId("profile");
        repaintOn(
                viewModel.looks().ruler(),
                viewModel.shown().dose(),
                viewModel.setup().pictured(),
                viewModel.comparison().changes());
    }

    private List<Curve> curves(Looks.Ruler ruler) {
        List<Curve> curves = new ArrayList<>();
        List<Display> displays = Stream.concat(Stream.of(viewModel.shown()), viewModel.comparison().displays().stream())
                .toList();
        for (int d = 0; d < displays.size(); d++) {
            DoseMap dose =
                    d == 0 ? viewModel.slicedDose() : displays.get(d).dose().get();
            Figures figures = displays.get(d).figures().get();
            if (dose != null && figures != null) {
                curves.add(new Curve(
                        figures.name(),
                        IntStream.rangeClosed(0, POINTS)
                                .mapToObj(i -> ruler.at((double) i / POINTS))
                                .mapToDouble(at -> dose.dose().between(at.x(), at.y(), at.z()))
                                .toArray(),
                        DvhChart.dashes(d)));
            }
        }
        return curves;
    }

    @Override
    protected void paint(GraphicsContext g, double width, double height) {
        Looks.Ruler ruler = viewModel.looks().ruler().get();
        List<Curve> curves = ruler == null ? List.of() : curves(ruler);
        if (ruler == null || curves.isEmpty()) {
            hint(
                    g,
                    ruler == null
                            ? "Take the ruler beside the slices, and drag a line to see the dose along it."
                            : "The line is " + Decimals.fixed(ruler.lengthMm(), 1)
                                    + " mm long. Select a plan to see its dose.");
            return;
        }
        double topGy = curves.stream()
                .flatMapToDouble(curve -> Arrays.stream(curve.gy))
                .filter(Double::isFinite)
                .max()
                .orElse(0);
        Frame in = Frame.of(new Rectangle2D(0, 0, width, height), 0, ruler.lengthMm(), 0, 1.05 * Math.max(0.1, topGy));
        in.paint(
                g,
                ink(),
                "Distance from the ruler's start (mm)",
                0,
                (viewModel.scales().slicedLabel().isEmpty()
                                ? "Dose"
                                : viewModel.scales().slicedLabel()) + " (Gy)");
        double right = in.x().toPixel();
        g.setLineWidth(1.7);
        for (Curve curve : curves) {
            g.setStroke(ink().accent());
            g.setLineDashes(curve.dashes);
            in.stroke(g, POINTS + 1, i -> i * ruler.lengthMm() / POINTS, i -> curve.gy[i]);
            text(g, curve.name, right, 12, TextAlignment.RIGHT, ink().text());
            right -= widthOf(curve.name) + 5;
            g.strokeLine(right - 24, 12, right, 12);
            right -= 36;
        }
        pointer().filter(in::holds).ifPresent(at -> {
            int i = (int) Math.round(POINTS * in.x().value(at.getX()) / ruler.lengthMm());
            List<Line> lines =
                    new ArrayList<>(List.of(new Line(Decimals.fixed(in.x().value(at.getX()), 1) + " mm", null)));
            curves.forEach(curve -> lines.add(new Line(
                    curve.name + "  "
                            + (Double.isNaN(curve.gy[i]) ? "unknown" : Decimals.fixed(curve.gy[i], 1) + " Gy"),
                    null)));
            readout(g, at, lines);
        });
    }
}
