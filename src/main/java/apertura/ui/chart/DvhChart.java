package apertura.ui.chart;

import apertura.dose.Dvh;
import apertura.evaluation.DoseView;
import apertura.evaluation.scenario.DvhBand;
import apertura.model.Case;
import apertura.model.Decimals;
import apertura.model.Goal;
import apertura.model.Structure;
import apertura.model.Unit;
import apertura.ui.controls.Drawing;
import apertura.ui.controls.Ink;
import apertura.ui.viewmodel.CaseViewModel;
import apertura.ui.viewmodel.Display;
import apertura.ui.viewmodel.Figures;
import apertura.ui.viewmodel.Formats;
import apertura.ui.viewmodel.SetupView;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import javafx.beans.property.ObjectProperty;
import javafx.beans.value.ObservableValue;
import javafx.geometry.Point2D;
import javafx.geometry.Rectangle2D;
import javafx.scene.Cursor;
import javafx.scene.canvas.GraphicsContext;
import javafx.scene.input.ScrollEvent;
import javafx.scene.paint.Color;
import javafx.scene.shape.Line;
import javafx.scene.text.TextAlignment;
import org.jspecify.annotations.Nullable;

/** The cumulative DVH, with a marker for each goal that can be dragged. Its owner says when to repaint. */
final class DvhChart extends Drawing {
    private static final double GRAB_PIXELS = 9;

    /** A drag that strays less than this in one direction leaves that part of the goal alone. */
    private static final double SLACK_PIXELS = 5;

    private final CaseViewModel viewModel;
    private final ObservableValue<Unit> unit;
    private final ObjectProperty<@Nullable Rectangle2D> zoom;
    private @Nullable Frame frame;
    private List<GoalMarker> markers = List.of();
    private @Nullable Point2D pressed;
    private @Nullable GoalMarker grabbed;

    /** The zoom is a box of dose and volume, or null for the whole. */
    DvhChart(
            CaseViewModel viewModel,
            ObservableValue<Ink> ink,
            ObservableValue<Unit> unit,
            ObjectProperty<@Nullable Rectangle2D> zoom) {
        super("Dose-volume histogram", ink);
        this.viewModel = viewModel;
        this.unit = unit;
        this.zoom = zoom;
        setId("dvh");
        setOnMousePressed(event -> {
            pressed = new Point2D(event.getX(), event.getY());
            grabbed = markerAt(pressed).orElse(null);
        });
        setOnMouseReleased(event -> release(new Point2D(event.getX(), event.getY())));
        setOnMouseMoved(event -> setCursor(
                markerAt(new Point2D(event.getX(), event.getY())).isPresent() ? Cursor.MOVE : Cursor.DEFAULT));
        setOnMouseClicked(event -> {
            if (event.getClickCount() == 2) {
                zoom.set(null);
            }
        });
        setOnScroll(this::scroll);
    }

    private void release(Point2D at) {
        if (frame != null && pressed != null) {
            if (grabbed != null) {
                viewModel
                        .editor()
                        .replaceGoal(
                                grabbed.index(),
                                moved(frame, grabbed, pressed, at).goal());
            } else if (Math.abs(at.getX() - pressed.getX()) > 10 && Math.abs(at.getY() - pressed.getY()) > 10) {
                Axis x = frame.x();
                Axis y = frame.y();
                zoomTo(
                        x.clamp(x.value(pressed.getX())),
                        x.clamp(x.value(at.getX())),
                        y.clamp(y.value(pressed.getY())),
                        y.clamp(y.value(at.getY())));
            }
        }
        pressed = null;
        grabbed = null;
    }

    private void scroll(ScrollEvent event) {
        if (frame != null) {
            Rectangle2D whole = whole();
            double factor = Math.pow(0.995, event.getDeltaY());
            Axis x = frame.x();
            Axis y = frame.y();
            double atX = x.clamp(x.value(event.getX()));
            double atY = y.clamp(y.value(event.getY()));
            zoomTo(
                    Math.max(0, atX + (x.low() - atX) * factor),
                    Math.min(whole.getMaxX(), atX + (x.high() - atX) * factor),
                    Math.max(0, atY + (y.low() - atY) * factor),
                    Math.min(whole.getMaxY(), atY + (y.high() - atY) * factor));
        }
    }

    private void zoomTo(double x0, double x1, double y0, double y1) {
        Rectangle2D box = new Rectangle2D(Math.min(x0, x1), Math.min(y0, y1), Math.abs(x1 - x0), Math.abs(y1 - y0));
        if (box.getWidth() > 0.5 && box.getHeight() > 0.1) {
            zoom.set(box.contains(whole()) ? null : box);
        }
    }

    private GoalMarker moved(Frame in, GoalMarker marker, Point2D from, Point2D to) {
        GoalMarker moved = marker;
        if (Math.abs(to.getX() - from.getX()) > SLACK_PIXELS) {
            moved = moved.atDose(in.x().clamp(in.x().value(to.getX())));
        }
        if (Math.abs(to.getY() - from.getY()) > SLACK_PIXELS) {
            moved = moved.atVolume(in.y().clamp(in.y().value(to.getY())), unit.getValue());
        }
        return moved;
    }

    /** A marker that would hide earlier ones stands beside them, on a line back to its true place. */
    private Point2D shownAt(Frame in, GoalMarker marker) {
        List<Point2D> places = new ArrayList<>();
        markers.stream()
                .takeWhile(other -> other.index() != marker.index())
                .forEach(other -> places.add(place(in, other)));
        places.add(place(in, marker));
        return GoalMarker.apart(places).get(places.size() - 1);
    }

    private Point2D place(Frame in, GoalMarker marker) {
        return new Point2D(in.x().pixel(marker.goal().doseGy()), in.y().pixel(marker.volume(unit.getValue())));
    }

    private Optional<GoalMarker> markerAt(Point2D at) {
        Frame in = frame;
        return in == null
                ? Optional.empty()
                : markers.stream()
                        .filter(marker -> shownAt(in, marker).distance(at) < GRAB_PIXELS)
                        .min(Comparator.comparingDouble(
                                marker -> shownAt(in, marker).distance(at)));
    }

    private List<Dvh> curves(Display display) {
        Figures figures = display.figures().get();
        return figures == null
                ? List.of()
                : figures.dvhs().stream()
                        .filter(dvh -> !viewModel.hidden().contains(dvh.structure()))
                        .toList();
    }

    private List<GoalMarker> findMarkers() {
        Case patientCase = viewModel.patientCase();
        List<GoalMarker> found = new ArrayList<>();
        List<Goal> goals = viewModel.goals().goals();
        for (int i = 0; i < goals.size(); i++) {
            Structure structure = patientCase.structure(goals.get(i).structure());
            if (!viewModel.hidden().contains(structure) && viewModel.scales().isOnAxis(goals.get(i))) {
                found.add(new GoalMarker(
                        i, goals.get(i), structure, viewModel.openCase().coveredCc(structure)));
            }
        }
        return found;
    }

    private Rectangle2D whole() {
        double goalsGy = viewModel.goals().goals().stream()
                .filter(viewModel.scales()::isOnAxis)
                .mapToDouble(Goal::doseGy)
                .max()
                .orElse(0);
        double curvesGy = Stream.concat(Stream.of(viewModel.shown()), viewModel.comparison().displays().stream())
                .flatMap(display -> curves(display).stream())
                .mapToDouble(dvh -> dvh.doseGy(dvh.size() - 1))
                .max()
                .orElse(0);
        // In coarse steps, so that the axis keeps still during a run.
        double rightGy = Math.max(1.05 * goalsGy, curvesGy);
        double step = rightGy > 20 ? 10 : 1;
        double top = unit.getValue() == Unit.PERCENT
                ? 100
                : viewModel.patientCase().structures().stream()
                        .filter(structure -> !viewModel.hidden().contains(structure))
                        .mapToDouble(viewModel.openCase()::coveredCc)
                        .max()
                        .orElse(1);
        return new Rectangle2D(0, 0, rightGy == 0 ? 80 : step * Math.ceil(rightGy / step), 1.02 * Math.max(0.1, top));
    }

    @Override
    protected void paint(GraphicsContext g, double width, double height) {
        if (viewModel.opened().get() == null) {
            hint(g, "The DVH appears here.");
            return;
        }
        Rectangle2D box = Objects.requireNonNullElseGet(zoom.get(), this::whole);
        Frame in = Frame.of(
                new Rectangle2D(0, 0, width, height), box.getMinX(), box.getMaxX(), box.getMinY(), box.getMaxY());
        frame = in;
        in.paint(
                g,
                ink(),
                (viewModel.shown().label().isEmpty()
                                ? "Dose"
                                : viewModel.shown().label()) + " (Gy)",
                0,
                "Volume (" + unit.getValue().symbol() + ")");
        paintBands(g, in);
        List<Display> others = viewModel.comparison().displays();
        for (int d = 0; d < others.size(); d++) {
            paintCurves(g, in, others.get(d), 1.3, dashes(d + 1));
        }
        paintCurves(g, in, viewModel.shown(), 1.9);
        paintKey(g, in);
        markers = findMarkers().stream()
                .filter(marker -> in.holds(place(in, marker)))
                .toList();
        Optional<GoalMarker> active = pointer()
                .flatMap(at -> pressed == null
                        ? markerAt(at)
                        : grabbed == null ? Optional.empty() : Optional.of(moved(in, grabbed, pressed, at)));
        for (GoalMarker marker : markers) {
            paintMarker(
                    g,
                    in,
                    active.filter(other -> other.index() == marker.index()).orElse(marker));
        }
        if (viewModel.shown().figures().get() == null) {
            String advice = !viewModel.shown().pending().get().isEmpty()
                    ? viewModel.shown().pending().get()
                    : !viewModel.plans().isEmpty()
                            ? "Select a plan to see its curves."
                            : viewModel.goals().isEmpty()
                                    ? "Add goals, then press Optimise."
                                    : "Press Optimise to see the curves.";
            text(g, advice, in.x().toPixel(), in.y().toPixel() - 14, TextAlignment.RIGHT, ink().text());
        }
        pointer().ifPresent(at -> paintPointer(g, in, at, active));
    }

    private void paintBands(GraphicsContext g, Frame in) {
        SetupView.Shifted shifted = viewModel.setup().shifted().get();
        for (DvhBand band : shifted == null || !viewModel.doseView().get().equals(DoseView.PLAIN)
                ? List.<DvhBand>of()
                : shifted.bands()) {
            curves(viewModel.shown()).stream()
                    .filter(dvh -> dvh.structure().equals(band.structure()))
                    .forEach(dvh -> {
                        g.setFill(Ink.of(viewModel.patientCase(), band.structure())
                                .deriveColor(0, 1, 1, 0.22));
                        in.fill(
                                g,
                                band.outlineSize(),
                                band::outlineGy,
                                point -> band.outlinePercent(point) * volume(dvh, 0) / 100);
                    });
        }
    }

    private void paintCurves(GraphicsContext g, Frame in, Display display, double thickness, double... dashes) {
        g.setLineWidth(thickness);
        g.setLineDashes(dashes);
        for (Dvh dvh : curves(display)) {
            g.setStroke(Ink.of(viewModel.patientCase(), dvh.structure()));
            in.stroke(g, dvh.size(), dvh::doseGy, point -> volume(dvh, point));
        }
        g.setLineDashes();
    }

    private double volume(Dvh dvh, int point) {
        return unit.getValue() == Unit.CC ? dvh.volumeCc(point) : dvh.volumePercent(point);
    }

    /** The selected plan, which is number 0, is solid. Then come dashes, dots, and a dash with more and more dots. */
    static double[] dashes(int plan) {
        return plan == 0
                ? new double[0]
                : plan == 1
                        ? new double[] {5, 4}
                        : plan == 2
                                ? new double[] {1.5, 2.5}
                                : IntStream.range(0, 2 * (plan - 1))
                                        .mapToDouble(i -> i == 0 ? 9 : i % 2 == 0 ? 1.5 : 3)
                                        .toArray();
    }

    /** Names each plan by its line: in a row above the chart, or in a column within it where they are more than two. */
    private void paintKey(GraphicsContext g, Frame in) {
        List<Display> all = Stream.concat(Stream.of(viewModel.shown()), viewModel.comparison().displays().stream())
                .toList();
        double right = in.x().toPixel();
        double y = in.y().toPixel() - 14;
        int most = (int) Math.max(8, (right - 150) / (all.size() == 1 ? 6 : 13));
        for (int d = 0; d < all.size(); d++) {
            Figures figures = all.get(d).figures().get();
            if (figures != null) {
                String cut = Formats.atMost(most, figures.estimated() ? "Estimate" : figures.name());
                g.setFill(Ink.faded(ink().paper(), 0.85));
                g.fillRect(right - widthOf(cut) - 34, y - 7, widthOf(cut) + 36, 14);
                text(g, cut, right - 28, y, TextAlignment.RIGHT, ink().text());
                g.setStroke(ink().text());
                g.setLineWidth(1.5);
                g.setLineDashes(dashes(d));
                g.strokeLine(right - 23, y, right, y);
                right -= all.size() > 2 ? 0 : widthOf(cut) + 40;
                y += all.size() > 2 ? 14 : 0;
            }
        }
        g.setLineDashes();
    }

    /** A triangle that points to the side where the curve should pass; hollow while the goal is missed. */
    private void paintMarker(GraphicsContext g, Frame in, GoalMarker marker) {
        Point2D at = shownAt(in, marker);
        Point2D own = place(in, marker);
        Figures figures = viewModel.shown().figures().get();
        boolean missed = figures != null
                && figures.result(marker.goal()).map(result -> !result.met()).orElse(false);
        Color colour = Ink.of(viewModel.patientCase(), marker.structure());
        g.setStroke(colour);
        g.setLineWidth(1);
        if (!own.equals(at)) {
            g.strokeLine(own.getX(), own.getY(), at.getX(), at.getY());
        }
        double x = at.getX();
        double y = at.getY();
        double down = 5.0 * marker.goal().sense().sign();
        boolean mean =
                marker.goal().metric().markerVolume(marker.goal().limit()).isEmpty();
        double[] xs = mean ? new double[] {x - 5, x, x + 5, x} : new double[] {x - 5.5, x + 5.5, x};
        double[] ys = mean ? new double[] {y, y - 6, y, y + 6} : new double[] {y - down, y - down, y + down};
        g.setFill(missed ? ink().paper() : colour);
        g.fillPolygon(xs, ys, xs.length);
        g.setStroke(missed ? colour : ink().paper());
        g.setLineWidth(missed ? 1.8 : 1);
        g.strokePolygon(xs, ys, xs.length);
    }

    private void paintPointer(GraphicsContext g, Frame in, Point2D at, Optional<GoalMarker> active) {
        g.setLineWidth(1);
        g.setStroke(ink().muted());
        if (active.isPresent()) {
            GoalMarker marker = active.get();
            String goal = marker.structure().name() + ": " + Formats.condition(marker.goal());
            readout(
                    g,
                    at,
                    List.of(
                            new Line(goal, Ink.of(viewModel.patientCase(), marker.structure())),
                            new Line("Drag to change the goal", null)));
        } else if (pressed != null) {
            Point2D size = at.subtract(pressed);
            g.strokeRect(
                    Math.min(at.getX(), pressed.getX()),
                    Math.min(at.getY(), pressed.getY()),
                    Math.abs(size.getX()),
                    Math.abs(size.getY()));
        } else if (in.holds(at) && !curves(viewModel.shown()).isEmpty()) {
            g.strokeLine(
                    Math.floor(at.getX()) + 0.5,
                    in.y().fromPixel(),
                    Math.floor(at.getX()) + 0.5,
                    in.y().toPixel());
            readout(g, at, reading(in.x().value(at.getX())));
        }
    }

    private List<Line> reading(double doseGy) {

        List<Line> lines = new ArrayList<>(List.of(new Line(Decimals.fixed(doseGy, 1) + " Gy or more", null)));
        for (Dvh dvh : curves(viewModel.shown())) {
            List<String> others = viewModel.comparison().displays().stream()
                    .map(display -> Optional.ofNullable(display.figures().get())
                            .flatMap(figures -> figures.dvh(dvh.structure()))
                            .map(other -> volumeText(other, doseGy))
                            .orElse("–"))
                    .toList();
            String dashed = others.isEmpty() ? "" : "  (compared: " + String.join(", ", others) + ")";
            lines.add(new Line(
                    Formats.atMost(24, dvh.structure().name()) + "  " + volumeText(dvh, doseGy) + dashed,
                    Ink.of(viewModel.patientCase(), dvh.structure())));
        }
        return lines;
    }

    private String volumeText(Dvh dvh, double doseGy) {
        return Decimals.fixed(volume(dvh, dvh.pointAt(doseGy)), 1) + " "
                + unit.getValue().symbol();
    }
}
