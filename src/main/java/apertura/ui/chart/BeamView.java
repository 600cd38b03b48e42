package apertura.ui.chart;

import apertura.model.Aperture;
import apertura.model.BeamAngle;
import apertura.model.Beamlet;
import apertura.model.Decimals;
import apertura.model.Leaf;
import apertura.model.LeafRow;
import apertura.ui.controls.Drawing;
import apertura.ui.controls.Ink;
import apertura.ui.viewmodel.CaseViewModel;
import apertura.ui.viewmodel.Formats;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Optional;
import java.util.stream.DoubleStream;
import javafx.beans.value.ObservableValue;
import javafx.geometry.Rectangle2D;
import javafx.scene.canvas.GraphicsContext;
import javafx.scene.paint.Color;
import javafx.scene.shape.Line;
import javafx.scene.text.TextAlignment;
import org.jspecify.annotations.Nullable;

/** A beam's-eye view over the targets' outlines: one aperture's leaves, or the beam's summed fluence. */
final class BeamView extends Drawing {
    /** Pale and cool, since the targets' outlines are warm. */
    static final Color OPENING = Color.web("#dcecfd");

    private final CaseViewModel viewModel;
    private final ObservableValue<@Nullable Sight> sight;
    private final boolean fluence;

    /** What both views show. */
    record Sight(BeamAngle angle, int number, Aperture aperture, FluenceMap fluence, List<Silhouette> targets) {}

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
        Frame frame = frame(now.fluence.cells(), width, height);
        String angle = Formats.angle(now.angle);
        frame.paint(
                g,
                ink(),
                "x (mm)",
                0,
                "y (mm)   " + (fluence ? "Fluence at " + angle : "Aperture " + now.number + " at " + angle));
        if (fluence) {
            paintFluence(g, frame, now);
        } else {
            paintLeaves(g, frame, now);
        }
        now.targets.forEach(target -> target.paint(g, frame, Ink.of(viewModel.patientCase(), target.structure())));
        pointer()
                .filter(frame::holds)
                .ifPresent(at -> reading(
                                now, frame.x().value(at.getX()), frame.y().value(at.getY()))
                        .ifPresent(line -> readout(g, at, List.of(new Line(line, null)))));
    }

    /** Holds every beamlet, at one scale in both directions. */
    private static Frame frame(List<Beamlet> cells, double width, double height) {
        DoubleSummaryStatistics xs = cells.stream()
                .flatMapToDouble(b -> DoubleStream.of(b.leftMm(), b.rightMm()))
                .summaryStatistics();
        DoubleSummaryStatistics ys = cells.stream()
                .flatMapToDouble(b -> DoubleStream.of(b.yMm() - b.heightMm() / 2, b.yMm() + b.heightMm() / 2))
                .summaryStatistics();
        return Frame.square(
                width,
                height,
                new Rectangle2D(
                        xs.getMin() - 5, ys.getMin(), xs.getMax() - xs.getMin() + 10, ys.getMax() - ys.getMin()));
    }

    private void paintLeaves(GraphicsContext g, Frame frame, Sight now) {
        Color metal = ink().paper().interpolate(ink().muted(), 0.45);
        for (LeafRow row : now.fluence.rows()) {
            Optional<Leaf> open = leaf(now.aperture, row);
            g.setFill(metal);
            fill(g, frame, frame.x().low(), frame.x().high(), row.yMm(), row.heightMm(), 1);
            g.setFill(OPENING);
            open.ifPresent(leaf -> fill(g, frame, leaf.leftMm(), leaf.rightMm(), row.yMm(), row.heightMm(), 0));
        }
    }

    private static Optional<Leaf> leaf(Aperture aperture, LeafRow row) {
        return aperture.leaves().stream()
                .filter(leaf -> Math.abs(leaf.yMm() - row.yMm()) < Beamlet.TOLERANCE_MM)
                .findFirst();
    }

    private void paintFluence(GraphicsContext g, Frame frame, Sight now) {
        double most = Arrays.stream(now.fluence.weights()).max().orElse(1);
        for (int j = 0; j < now.fluence.weights().length; j++) {
            Beamlet beamlet = now.fluence.cells().get(j);
            g.setFill(ink().grid().interpolate(ink().accent(), now.fluence.weights()[j] / most));
            fill(g, frame, beamlet.leftMm(), beamlet.rightMm(), beamlet.yMm(), beamlet.heightMm(), 0);
        }
        String top = "weight " + Formats.weight(most);
        double y = frame.y().fromPixel() + 26;
        text(g, top, frame.x().toPixel(), y, TextAlignment.RIGHT, ink().muted());
        g.setFill(ink().accent());
        g.fillRect(frame.x().toPixel() - widthOf(top) - 13, y - 4, 9, 9);
    }

    /** On whole pixels, so that neighbours leave no seam unless a gap is asked for. */
    static void fill(
            GraphicsContext g, Frame frame, double leftMm, double rightMm, double yMm, double heightMm, int gap) {
        double left = Math.rint(frame.x().pixel(leftMm));
        double top = Math.rint(frame.y().pixel(yMm + heightMm / 2));
        double bottom = Math.rint(frame.y().pixel(yMm - heightMm / 2));
        g.fillRect(left, top, Math.rint(frame.x().pixel(rightMm)) - left, Math.max(1, bottom - top - gap));
    }

    private Optional<String> reading(Sight now, double xMm, double yMm) {
        Optional<LeafRow> under = now.fluence.rows().stream()
                .filter(row -> Math.abs(row.yMm() - yMm) <= row.heightMm() / 2)
                .findFirst();
        if (!fluence) {
            return under.map(row -> leaf(now.aperture, row)
                    .map(leaf -> Decimals.plain(leaf.leftMm()) + " to " + Decimals.plain(leaf.rightMm()) + " mm")
                    .orElse("Closed"));
        }
        return under.stream()
                .flatMap(row -> Arrays.stream(row.beamlets()).boxed())
                .filter(j -> Math.abs(now.fluence.cells().get(j).xMm() - xMm)
                        <= now.fluence.cells().get(j).widthMm() / 2)
                .map(j -> "Weight " + Formats.weight(now.fluence.weights()[j]))
                .findFirst();
    }
}
