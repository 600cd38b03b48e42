package apertura.ui.chart;

import apertura.model.Method;
import apertura.model.RunSummary;
import apertura.model.Settings;
import apertura.planning.run.Convergence;
import apertura.ui.controls.Drawing;
import apertura.ui.controls.Ink;
import apertura.ui.viewmodel.CaseViewModel;
import apertura.ui.viewmodel.Display;
import apertura.ui.viewmodel.Figures;
import apertura.ui.viewmodel.Formats;
import apertura.ui.viewmodel.PlanEntry;
import apertura.workflow.Curves;
import java.util.Collections;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import javafx.beans.value.ObservableValue;
import javafx.geometry.Rectangle2D;
import javafx.scene.canvas.GraphicsContext;
import javafx.scene.paint.Color;
import javafx.scene.shape.Line;
import javafx.scene.text.TextAlignment;

/** The solver's own figures against the iteration, side by side. The curves of the plans that are compared join the selected one's. */
public final class ConvergenceChart extends Drawing {
    private static final List<Color> OTHERS = Stream.of("#e08a1e", "#2f9e6e", "#b05bd0", "#d0566e", "#7a8794")
            .map(Color::web)
            .toList();

    private final CaseViewModel viewModel;
    private final Display shown;

    private record Series(String name, Color colour, List<Convergence> history, ToDoubleFunction<Convergence> value) {}

    public ConvergenceChart(CaseViewModel viewModel, ObservableValue<Ink> ink) {
        super("Convergence of the solver", ink);
        this.viewModel = viewModel;
        shown = viewModel.shown();
        repaintOn(shown.history(), shown.plan(), viewModel.comparison().changes());
    }

    @Override
    protected void paint(GraphicsContext g, double width, double height) {
        List<Convergence> history = shown.history().get();
        if (history.size() < 2) {
            hint(
                    g,
                    shown.plan().get() == null
                            ? "Press Optimise to follow the solver here."
                            : "This plan has no record of its iterations. Continue it to follow the solver here.");
            return;
        }
        boolean levels = history.stream().anyMatch(point -> Double.isFinite(point.level()));
        double each = (width - 8) / (levels ? 4 : 2);
        IntFunction<Rectangle2D> box = i -> new Rectangle2D(4 + i * each, 4, each, Math.max(1, height - 22));
        Figures figures = shown.figures().get();
        PlanEntry.Own entry = figures == null || figures.estimated()
                ? null
                : viewModel.selectedOwn().orElse(null);
        Settings settings = entry == null
                ? viewModel.settings()
                : Objects.requireNonNullElse(entry.saved().settings(), Settings.DEFAULT);
        RunSummary run = entry == null ? null : entry.saved().summary();
        String title = settings.seeksBestDose()
                ? "Normal-tissue objective"
                : settings.method().equals(Method.AUTO) ? "Least miss so far (Gy)" : "Objective";
        panel(g, box.apply(0), title, ofEachRun(Convergence::objective));
        panel(g, box.apply(1), "Constraint violation", ofEachRun(Convergence::violation));
        if (levels) {
            panel(g, box.apply(2), "LCG's level", new Series("", ink().accent(), history, Convergence::level));
            panel(
                    g,
                    box.apply(3),
                    "Bounds at the level",
                    new Series("upper", ink().bad(), history, Convergence::upper),
                    new Series("lower", ink().good(), history, Convergence::lower));
        }
        text(
                g,
                "Figures of the model on sampled voxels. They show progress; the goal table is the judge."
                        + (run == null || Double.isNaN(run.phi())
                                ? ""
                                : "  Σ max y = " + Formats.significant(run.sumMaxY()) + " at Φ = "
                                        + Formats.significant(run.phi()) + "."),
                14,
                height - 11,
                TextAlignment.LEFT,
                ink().muted());
    }

    /** The run on display, and then those of the compared plans that have a record. */
    public List<Curves> runs() {
        Figures figures = shown.figures().get();
        PlanEntry selected = viewModel.selected().get();
        return Stream.concat(
                        Stream.of(new Curves(
                                figures == null || figures.estimated() || selected == null
                                        ? "This run"
                                        : selected.name().get(),
                                shown.history().get())),
                        viewModel.comparison().entries().stream()
                                .flatMap(entry ->
                                        entry
                                                .own()
                                                .map(own ->
                                                        new Curves(entry.name().get(), own.history()))
                                                .stream()))
                .filter(run -> !run.history().isEmpty())
                .toList();
    }

    private Series[] ofEachRun(ToDoubleFunction<Convergence> value) {
        List<Curves> runs = runs();
        return IntStream.range(0, runs.size())
                .mapToObj(r -> new Series(
                        runs.size() > 1 ? runs.get(r).plan() : "",
                        r == 0 ? ink().accent() : OTHERS.get((r - 1) % OTHERS.size()),
                        runs.get(r).history(),
                        value))
                .toArray(Series[]::new);
    }

    /** On a logarithmic axis where the values are positive and span decades. */
    private void panel(GraphicsContext g, Rectangle2D box, String title, Series... series) {
        DoubleSummaryStatistics range = Stream.of(series)
                .flatMapToDouble(one -> one.history.stream().mapToDouble(one.value))
                .filter(Double::isFinite)
                .summaryStatistics();
        if (range.getCount() == 0) {
            return;
        }
        boolean log = range.getMin() > 0 && range.getMax() > 30 * range.getMin();
        DoubleUnaryOperator scale = log ? Math::log10 : value -> value;
        double low = log ? Math.floor(Math.log10(range.getMin())) : Math.min(0, range.getMin());
        double high = log ? Math.ceil(Math.log10(range.getMax())) : range.getMax();
        Frame frame = Frame.of(
                box,
                0,
                Stream.of(series)
                        .mapToInt(one -> one.history.get(one.history.size() - 1).iteration())
                        .reduce(1, Math::max),
                low,
                high > low ? high + 0.04 * (high - low) : low + 1);
        frame.paint(g, ink(), "Iteration", 1, title, log ? 1 : 0, tick -> brief(log ? Math.pow(10, tick) : tick));
        double top = frame.y().toPixel() + 10;
        for (Series one : series) {
            g.setStroke(one.colour);
            g.setLineWidth(1.5);
            frame.stroke(
                    g,
                    one.history.size(),
                    i -> one.history.get(i).iteration(),
                    i -> scale.applyAsDouble(one.value.applyAsDouble(one.history.get(i))));
            text(g, one.name, frame.x().toPixel() - 6, top, TextAlignment.RIGHT, one.colour);
            top += 14;
        }
        pointer().filter(frame::holds).ifPresent(at -> {
            double iteration = frame.x().value(at.getX());
            Function<Series, Convergence> nearest = one ->
                    Collections.min(one.history, Comparator.comparingDouble(c -> Math.abs(c.iteration() - iteration)));
            Stream<Line> values = Stream.of(series)
                    .map(one -> new Line(brief(one.value.applyAsDouble(nearest.apply(one))), one.colour));
            readout(
                    g,
                    at,
                    Stream.concat(Stream.of(new Line("Iteration " + Math.round(iteration), null)), values)
                            .toList());
        });
    }

    private static String brief(double value) {
        return value == 0 || !Double.isFinite(value) || (Math.abs(value) >= 1e-3 && Math.abs(value) < 1e5)
                ? Formats.significant(value)
                : String.format(Locale.ROOT, "%.1e", value).replaceAll("(?:\\.0)?e\\+?(-?)0?", "e$1");
    }
}
