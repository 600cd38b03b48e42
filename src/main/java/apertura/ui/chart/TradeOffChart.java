package apertura.ui.chart;

import apertura.model.Decimals;
import apertura.ui.controls.Drawing;
import apertura.ui.controls.Ink;
import apertura.ui.viewmodel.CaseViewModel;
import apertura.ui.viewmodel.Formats;
import apertura.ui.viewmodel.PlanEntry;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import javafx.beans.InvalidationListener;
import javafx.beans.value.ObservableValue;
import javafx.geometry.Point2D;
import javafx.geometry.Rectangle2D;
import javafx.scene.Cursor;
import javafx.scene.canvas.GraphicsContext;
import javafx.scene.shape.Line;
import javafx.scene.text.TextAlignment;

/** The plans made for the present goals, by angles and shortfall. A click picks one, with its settings. */
public final class TradeOffChart extends Drawing {
    private final CaseViewModel viewModel;
    private final Map<PlanEntry, Point2D> places = new LinkedHashMap<>();

    public TradeOffChart(CaseViewModel viewModel, ObservableValue<Ink> ink) {
        super("Angles against goal shortfall; the same plans are in the plan list", ink);
        this.viewModel = viewModel;
        setId("trade-off-chart");
        repaintOn(viewModel.selected(), viewModel.editor().goals());
        viewModel.plans().addListener((InvalidationListener) plans -> repaint());
        setOnMouseMoved(event ->
                setCursor(near(new Point2D(event.getX(), event.getY())).isEmpty() ? Cursor.DEFAULT : Cursor.HAND));
        setOnMouseClicked(event -> {
            // Plans that share a place are picked in turn.
            List<PlanEntry> near = near(new Point2D(event.getX(), event.getY()));
            if (!near.isEmpty()) {
                PlanEntry picked = near.get((near.indexOf(viewModel.selected().get()) + 1) % near.size());
                viewModel.selected().set(picked);
                viewModel.restoreInputs(picked);
            }
        });
    }

    private List<PlanEntry> near(Point2D at) {
        return places.keySet().stream()
                .filter(entry -> at.distance(places.get(entry)) < 10)
                .collect(Collectors.toCollection(ArrayList::new));
    }

    private static double shortfallGy(PlanEntry entry) {
        return entry.own().orElseThrow().shortfallGy();
    }

    @Override
    protected void paint(GraphicsContext g, double width, double height) {
        places.clear();
        List<PlanEntry> plans = viewModel.plans().stream()
                .filter(entry -> !viewModel.goals().isEmpty()
                        && entry.own().isPresent()
                        && entry.saved().goals().equals(viewModel.goals()))
                .sorted(Comparator.comparingInt(
                                (PlanEntry entry) -> entry.plan().angleCount())
                        .thenComparingDouble(TradeOffChart::shortfallGy))
                .toList();
        if (plans.isEmpty()) {
            hint(g, "No plan has been made for the present goals. Run the sweep to see what fewer angles cost.");
            return;
        }
        double worstGy = plans.stream().mapToDouble(TradeOffChart::shortfallGy).reduce(1, Math::max);
        Frame frame = Frame.of(
                new Rectangle2D(4, 0, width - 8, height),
                0,
                1.1 * plans.get(plans.size() - 1).plan().angleCount() + 1,
                -0.06 * worstGy,
                1.15 * worstGy);
        frame.paint(g, ink(), "Angles", 1, "Goal shortfall (Gy, summed over the goals)");
        List<PlanEntry> front = new ArrayList<>();
        for (PlanEntry entry : plans) {
            places.put(
                    entry,
                    new Point2D(
                            frame.x().pixel(entry.plan().angleCount()),
                            frame.y().pixel(shortfallGy(entry))));
            if (front.isEmpty() || shortfallGy(entry) <= shortfallGy(front.get(front.size() - 1))) {
                front.add(entry);
            }
        }
        g.setStroke(Ink.faded(ink().accent(), 0.6));
        g.setLineWidth(1.5);
        frame.stroke(g, front.size(), i -> front.get(i).plan().angleCount(), i -> shortfallGy(front.get(i)));
        List<Rectangle2D> labels = new ArrayList<>();
        places.forEach((entry, at) -> paintPlan(g, entry, at, labels));
        pointer()
                .filter(at -> !near(at).isEmpty())
                .ifPresent(at -> readout(
                        g,
                        at,
                        near(at).stream().flatMap(TradeOffChart::describe).toList()));
    }

    private void paintPlan(GraphicsContext g, PlanEntry entry, Point2D at, List<Rectangle2D> labels) {
        g.setFill(
                entry.own().orElseThrow().metCount()
                                == viewModel.goals().goals().size()
                        ? ink().good()
                        : ink().accent());
        g.fillOval(at.getX() - 5, at.getY() - 5, 10, 10);
        if (entry.equals(viewModel.selected().get())) {
            g.setStroke(ink().text());
            g.strokeOval(at.getX() - 8, at.getY() - 8, 16, 16);
        }
        String name = entry.name().get();
        Rectangle2D room = new Rectangle2D(at.getX() - widthOf(name) / 2 - 2, at.getY() - 25, widthOf(name) + 4, 14);
        while (labels.stream().anyMatch(room::intersects)) {
            room = new Rectangle2D(room.getMinX(), room.getMinY() - 14, room.getWidth(), 14);
        }
        labels.add(room);
        text(g, name, at.getX(), room.getMinY() + 7, TextAlignment.CENTER, ink().text());
    }

    private static Stream<Line> describe(PlanEntry entry) {
        return Stream.of(
                new Line(entry.name().get() + ": " + Formats.size(entry.plan()), null),
                new Line(
                        entry.own().orElseThrow().metCount() + "/"
                                + entry.saved().goals().goals().size() + " goals · "
                                + Decimals.fixed(shortfallGy(entry), 2) + " Gy short",
                        null));
    }
}
