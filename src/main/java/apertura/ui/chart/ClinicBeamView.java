package apertura.ui.chart;

import apertura.model.ClinicBeam;
import apertura.model.ControlPoint;
import apertura.model.Decimals;
import apertura.ui.controls.Drawing;
import apertura.ui.controls.Field;
import apertura.ui.controls.Ink;
import apertura.ui.viewmodel.CaseViewModel;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import javafx.beans.value.ObservableValue;
import javafx.geometry.Rectangle2D;
import javafx.scene.canvas.GraphicsContext;
import javafx.scene.text.TextAlignment;
import org.jspecify.annotations.Nullable;

/** A beam's-eye view of a clinic's beam over the targets' outlines: one opening, or the sum of them all. */
final class ClinicBeamView extends Drawing {
    private static final int CELLS = 120;
    private static final double WIDEST_MM = 200;
    /** Moving leaves are sampled this often between two control points. */
    private static final int MOMENTS = 4;

    private final CaseViewModel viewModel;
    private final ObservableValue<@Nullable Sight> sight;
    private final boolean fluence;

    /**
     * What both views show, on a square that holds every opening.
     *
     * @param shape which of the beam's shapes, from 0
     * @param open for each cell of the square, the share of the monitor units for which it is open
     */
    record Sight(ClinicBeam beam, int shape, Rectangle2D squareMm, Field open, List<Silhouette> targets) {
        static Sight of(ClinicBeam beam, int shape, List<Silhouette> targets) {
            List<ClinicBeam.Gap> all = beam.points().stream()
                    .flatMap(point -> beam.opening(point).stream())
                    .toList();
            double half = 10
                    + Math.min(
                            WIDEST_MM,
                            all.stream()
                                    .flatMapToDouble(
                                            gap -> DoubleStream.of(gap.x1Mm(), gap.x2Mm(), gap.y1Mm(), gap.y2Mm()))
                                    .map(Math::abs)
                                    .max()
                                    .orElse(40));
            Field open = new Field(CELLS, CELLS);
            for (int p = 1; p < beam.points().size(); p++) {
                ControlPoint from = beam.points().get(p - 1);
                ControlPoint to = beam.points().get(p);
                for (int moment = 0; moment < MOMENTS && to.share() > from.share(); moment++) {
                    for (ClinicBeam.Gap gap : beam.opening(from.towards(to, (moment + 0.5) / MOMENTS))) {
                        for (int row = cell(gap.y1Mm(), half); row < cell(gap.y2Mm(), half); row++) {
                            for (int column = cell(gap.x1Mm(), half); column < cell(gap.x2Mm(), half); column++) {
                                open.values()[column + CELLS * row] += (float) ((to.share() - from.share()) / MOMENTS);
                            }
                        }
                    }
                }
            }
            return new Sight(beam, shape, new Rectangle2D(-half, -half, 2 * half, 2 * half), open, targets);
        }

        private static int cell(double mm, double halfMm) {
            return (int) Math.max(0, Math.min(CELLS, Math.rint((mm + halfMm) / (2 * halfMm) * CELLS)));
        }
    }

    ClinicBeamView(
            CaseViewModel viewModel,
            ObservableValue<Ink> ink,
            ObservableValue<@Nullable Sight> sight,
            boolean fluence) {
        super(fluence ? "The beam's summed openings" : "The beam's opening", ink);
        this.viewModel = viewModel;
        this.sight = sight;
        this.fluence = fluence;
        repaintOn(sight);
    }

    @Override
    protected void paint(GraphicsContext g, double width, double height) {
        Sight now = sight.getValue();
        if (now == null) {
            hint(g, fluence ? "A beam's fluence appears here." : "An aperture's leaves appear here.");
            return;
        }
        Frame frame = Frame.square(width, height, now.squareMm);
        ControlPoint point = now.beam.points().get(now.beam.shapes()[now.shape]);
        boolean arc = now.beam.technique() == ClinicBeam.Technique.ARC;
        frame.paint(
                g,
                ink(),
                "x (mm)",
                0,
                "y (mm)   "
                        + (fluence
                                ? (arc ? "Fluence of the whole arc" : "Fluence")
                                : (now.beam.isDynamic() ? "Point " : "Segment ") + (now.shape + 1) + " of "
                                        + now.beam.shapes().length + " at "
                                        + ClinicBeamsPane.degrees(point.gantryDeg())));
        if (fluence) {
            paintFluence(g, frame, now);
        } else {
            g.setFill(ink().paper().interpolate(ink().muted(), 0.45));
            fill(
                    g,
                    frame,
                    new ClinicBeam.Gap(
                            frame.x().low(),
                            frame.x().high(),
                            frame.y().low(),
                            frame.y().high()));
            g.setFill(BeamView.OPENING);
            now.beam.opening(point).forEach(gap -> fill(g, frame, gap));
        }
        if (!(fluence && arc)) {
            now.targets.forEach(target -> target.paint(g, frame, Ink.of(viewModel.patientCase(), target.structure())));
        }
    }

    private void paintFluence(GraphicsContext g, Frame frame, Sight now) {
        float[] open = now.open.values();
        double most =
                IntStream.range(0, open.length).mapToDouble(i -> open[i]).max().orElse(0);
        double step = now.squareMm.getWidth() / CELLS;
        for (int i = 0; i < open.length; i++) {
            if (open[i] > 0) {
                int row = i / CELLS;
                int column = i % CELLS;
                double low = now.squareMm.getMinX();
                g.setFill(ink().grid().interpolate(ink().accent(), open[i] / most));
                fill(
                        g,
                        frame,
                        new ClinicBeam.Gap(
                                low + column * step,
                                low + (column + 1) * step,
                                low + row * step,
                                low + (row + 1) * step));
            }
        }
        if (Double.isFinite(now.beam.mu())) {
            String top = Decimals.fixed(most * now.beam.mu(), 1) + " MU";
            double y = frame.y().fromPixel() + 26;
            text(g, top, frame.x().toPixel(), y, TextAlignment.RIGHT, ink().muted());
            g.setFill(ink().accent());
            g.fillRect(frame.x().toPixel() - widthOf(top) - 13, y - 4, 9, 9);
        }
    }

    /** On whole pixels, so that neighbours leave no seam. */
    private static void fill(GraphicsContext g, Frame frame, ClinicBeam.Gap gap) {
        double left = Math.rint(frame.x().pixel(Math.max(gap.x1Mm(), frame.x().low())));
        double right = Math.rint(frame.x().pixel(Math.min(gap.x2Mm(), frame.x().high())));
        double top = Math.rint(frame.y().pixel(Math.min(gap.y2Mm(), frame.y().high())));
        double bottom = Math.rint(frame.y().pixel(Math.max(gap.y1Mm(), frame.y().low())));
        g.fillRect(left, top, right - left, bottom - top);
    }
}
