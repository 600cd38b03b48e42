package apertura.ui.chart;

import apertura.evaluation.picture.Silhouette;
import apertura.model.ControlPoint;
import apertura.model.Decimals;
import apertura.model.Rectangle;
import apertura.model.TreatmentBeam;
import apertura.ui.controls.Drawing;
import apertura.ui.controls.Ink;
import apertura.ui.viewmodel.CaseViewModel;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import javafx.beans.value.ObservableValue;
import javafx.geometry.Point2D;
import javafx.geometry.Rectangle2D;
import javafx.scene.canvas.GraphicsContext;
import javafx.scene.image.Image;
import javafx.scene.paint.Color;
import javafx.scene.shape.Line;
import org.jspecify.annotations.Nullable;

/** The beam's-eye view over the structures' outlines: the leaves and jaws at a control point, with or without a DRR, or the beam's summed fluence. */
final class BeamView extends Drawing {
    /** Pale and cool, since the targets' outlines are warm. */
    private static final Color OPENING = Color.web("#dcecfd");

    private static final Color FIELD_LIGHT = Color.web("#ffe14d", 0.3);

    private final CaseViewModel viewModel;
    private final ObservableValue<@Nullable Sight> sight;
    private final boolean fluence;

    BeamView(
            CaseViewModel viewModel,
            ObservableValue<Ink> ink,
            ObservableValue<@Nullable Sight> sight,
            boolean fluence) {
        super(fluence ? "The beam's summed fluence" : "The aperture's leaves", ink);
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
        Rectangle area = now.fluence().areaMm();
        Frame frame = Frame.square(
                width,
                height,
                new Rectangle2D(area.x1Mm(), area.y1Mm(), area.x2Mm() - area.x1Mm(), area.y2Mm() - area.y1Mm()));
        boolean wholeArc = fluence && now.beam().isArc();
        frame.paint(g, ink(), "x and y (mm)", 0, fluence ? fluenceTitle(now) : now.caption());
        if (fluence) {
            paintFluence(g, frame, now.fluence());
        } else if (now.radiograph() == null) {
            paintLeaves(g, frame, now);
        } else {
            paintRadiograph(g, frame, now, now.radiograph());
        }
        if (!wholeArc) {
            now.outlines().stream()
                    .filter(outline -> !fluence || now.targets().contains(outline.structure()))
                    .forEach(outline -> paint(g, frame, outline));
        }
        pointer()
                .filter(frame::holds)
                .ifPresent(at -> reading(
                                now, frame.x().value(at.getX()), frame.y().value(at.getY()))
                        .ifPresent(line -> readout(g, at, List.of(new Line(line, null)))));
    }

    private void paint(GraphicsContext g, Frame frame, Silhouette target) {
        g.setLineWidth(sight.getValue() != null && sight.getValue().targets().contains(target.structure()) ? 1.6 : 1);
        g.setStroke(Ink.of(viewModel.patientCase(), target.structure()));
        g.beginPath();
        for (double[] piece : target.piecesMm()) {
            Point2D from = new Point2D(frame.x().pixel(piece[0]), frame.y().pixel(piece[1]));
            if (frame.holds(from)) {
                g.moveTo(from.getX(), from.getY());
                g.lineTo(frame.x().pixel(piece[2]), frame.y().pixel(piece[3]));
            }
        }
        g.stroke();
    }

    private static String fluenceTitle(Sight now) {
        return (now.beam().isArc() ? "Whole arc's fluence" : "Fluence")
                + (Double.isNaN(now.beam().mu())
                        ? ""
                        : ", up to "
                                + Decimals.fixed(
                                        now.fluence().most() * now.beam().mu(), 1) + " MU");
    }

    /** The opening is tinted, as by the field light. */
    private static void paintRadiograph(GraphicsContext g, Frame frame, Sight now, Image radiograph) {
        Rectangle area = now.radiographMm();
        double perMm = radiograph.getWidth() / (area.x2Mm() - area.x1Mm());
        Rectangle seen = area.within(new Rectangle(
                frame.x().low(), frame.x().high(), frame.y().low(), frame.y().high()));
        g.setFill(Color.BLACK);
        fill(g, frame, Rectangle.UNBOUNDED);
        double left = frame.x().pixel(seen.x1Mm());
        double top = frame.y().pixel(seen.y2Mm());
        g.drawImage(
                radiograph,
                perMm * (seen.x1Mm() - area.x1Mm()),
                perMm * (area.y2Mm() - seen.y2Mm()),
                perMm * (seen.x2Mm() - seen.x1Mm()),
                perMm * (seen.y2Mm() - seen.y1Mm()),
                left,
                top,
                frame.x().pixel(seen.x2Mm()) - left,
                frame.y().pixel(seen.y1Mm()) - top);
        g.setFill(FIELD_LIGHT);
        now.beam().opening(now.point()).forEach(open -> fill(g, frame, open));
    }

    private void paintLeaves(GraphicsContext g, Frame frame, Sight now) {
        TreatmentBeam beam = now.beam();
        g.setFill(ink().paper().interpolate(ink().muted(), 0.7));
        fill(g, frame, Rectangle.UNBOUNDED);
        g.setFill(ink().paper().interpolate(ink().muted(), 0.4));
        fill(g, frame, now.point().jaws());
        g.setFill(ink().paper().interpolate(ink().muted(), 0.25));
        double lineMm = Math.abs(frame.y().value(1) - frame.y().value(0));
        for (double mm : beam.leafBoundariesMm()) {
            Rectangle jaws = now.point().jaws();
            fill(
                    g,
                    frame,
                    jaws.within(
                            beam.leavesAlongY()
                                    ? new Rectangle(mm, mm + lineMm, jaws.y1Mm(), jaws.y2Mm())
                                    : new Rectangle(jaws.x1Mm(), jaws.x2Mm(), mm, mm + lineMm)));
        }
        g.setFill(OPENING);
        beam.opening(now.point()).forEach(open -> fill(g, frame, open));
    }

    private void paintFluence(GraphicsContext g, Frame frame, Fluence sum) {
        float[] open = sum.open().values();
        int columns = sum.open().columns();
        double most = sum.most();
        for (int from = 0, to = 1; from < open.length; from = to++) {
            while (to % columns != 0 && open[to] == open[from]) {
                to++;
            }
            if (open[from] > 0) {
                g.setFill(ink().grid().interpolate(ink().accent(), open[from] / most));
                fill(g, frame, sum.cellsMm(from / columns, from % columns, from % columns + to - from));
            }
        }
    }

    /** On whole pixels, so that neighbours leave no seam. */
    private static void fill(GraphicsContext g, Frame frame, Rectangle mm) {
        Rectangle seen = mm.within(new Rectangle(
                frame.x().low(), frame.x().high(), frame.y().low(), frame.y().high()));
        if (!seen.isEmpty()) {
            double left = Math.rint(frame.x().pixel(seen.x1Mm()));
            double top = Math.rint(frame.y().pixel(seen.y2Mm()));
            g.fillRect(
                    left,
                    top,
                    Math.rint(frame.x().pixel(seen.x2Mm())) - left,
                    Math.rint(frame.y().pixel(seen.y1Mm())) - top);
        }
    }

    private Optional<String> reading(Sight now, double xMm, double yMm) {
        TreatmentBeam beam = now.beam();
        if (fluence) {
            return Optional.of(now.fluence().at(xMm, yMm) * beam.mu())
                    .filter(Double::isFinite)
                    .map(mu -> Decimals.fixed(mu, 1) + " MU");
        }
        double acrossMm = beam.leavesAlongY() ? xMm : yMm;
        ControlPoint point = now.point();
        return beam.strips(point, 0)
                .flatMap(strips -> IntStream.range(0, strips.leftMm().length)
                        .filter(i -> strips.boundariesMm()[i] <= acrossMm && acrossMm <= strips.boundariesMm()[i + 1])
                        .mapToObj(i -> strips.rightMm()[i] > strips.leftMm()[i]
                                ? Decimals.fixed(strips.leftMm()[i], 1) + " to "
                                        + Decimals.fixed(strips.rightMm()[i], 1) + " mm"
                                : "Closed")
                        .findFirst());
    }
}
