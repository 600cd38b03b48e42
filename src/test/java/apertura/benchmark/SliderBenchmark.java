package apertura.benchmark;

import apertura.model.Decimals;
import apertura.ui.Fx;
import apertura.ui.MainWindow;
import apertura.ui.controls.Drawing;
import apertura.ui.viewmodel.CaseViewModel;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.function.DoubleSupplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import javafx.application.Platform;
import javafx.beans.value.ChangeListener;
import javafx.beans.value.ObservableValue;
import javafx.scene.Node;
import javafx.scene.control.Slider;
import javafx.scene.control.TabPane;
import javafx.stage.Stage;

/** How soon the window follows a slider: {@code SliderBenchmark CASE SET.json}, on a display. It drags each slider through its reach. */
public final class SliderBenchmark {
    private static final int STEPS = 12;

    private final Stage stage = new Stage();
    private final MainWindow window;

    private SliderBenchmark(Path userFolder, Path caseFile) {
        window = new MainWindow(stage, userFolder);
        window.show(caseFile);
    }

    public static void main(String[] args) throws Exception {
        Path userFolder = Files.createTempDirectory("apertura-benchmark");
        Platform.startup(() -> {});
        SliderBenchmark benchmark = Fx.get(() -> new SliderBenchmark(userFolder, Path.of(args[0])));
        benchmark.open(Path.of(args[1]));
        benchmark.drag();
        Map<String, Long> before = processorNanos();
        List<double[]> times = benchmark.drag();
        Map<String, Long> after = processorNanos();
        System.out.println(Stream.of("blend", "slice", "Event Thread", "JavaFX Application Thread")
                .filter(after::containsKey)
                .map(name -> name + " "
                        + Decimals.fixed((after.get(name) - before.getOrDefault(name, 0L)) / 1e6 / times.size(), 1)
                        + " ms")
                .collect(Collectors.joining(", ", "Processor time for a move, by thread: ", "")));
        List<String> names = List.of(
                "The blend is judged after",
                "The DVH and the goals are drawn after",
                "The three slices are drawn after");
        for (int stage = 0; stage < names.size(); stage++) {
            int column = stage;
            double[] ms =
                    times.stream().mapToDouble(row -> row[column]).sorted().toArray();
            System.out.println(names.get(stage) + " " + Decimals.fixed(ms[ms.length / 2], 1) + " ms (median), "
                    + Decimals.fixed(ms[9 * ms.length / 10], 1) + " ms (9 of 10)");
        }
        ManagementFactory.getMemoryMXBean().gc();
        System.out.println("Heap in use: "
                + (ManagementFactory.getMemoryMXBean().getHeapMemoryUsage().getUsed() >> 20) + " MB");
        System.exit(0);
    }

    /** By the threads' names. */
    private static Map<String, Long> processorNanos() {
        return Thread.getAllStackTraces().keySet().stream()
                .collect(Collectors.groupingBy(
                        Thread::getName,
                        Collectors.summingLong(
                                thread -> ManagementFactory.getThreadMXBean().getThreadCpuTime(thread.getId()))));
    }

    private void open(Path setFile) {
        CaseViewModel viewModel = window.viewModel();
        Fx.await(
                "the case",
                () -> viewModel.opened().get() != null && !window.jobs().busy().get());
        Fx.run(() -> {
            window.documents().loadSet(setFile, () -> {});
            TabPane tabs = (TabPane) stage.getScene().lookup(".tab-pane");
            tabs.getTabs().stream()
                    .filter(tab -> tab.getText().equals("Trade-off"))
                    .forEach(tabs.getSelectionModel()::select);
        });
        Fx.await(
                "the sliders",
                () -> viewModel.navigating().outlook().get() != null
                        && stage.getScene().lookup("#objective-0") != null);
    }

    private List<double[]> drag() {
        List<double[]> times = new ArrayList<>();
        int count = Fx.get(() -> window.viewModel().navigating().valuesGy().get().length);
        for (int objective = 0; objective < count; objective++) {
            String id = "#objective-" + objective;
            Slider slider = Fx.get(() -> (Slider) stage.getScene().lookup(id));
            for (int step = 1; step < STEPS; step++) {
                times.add(move(slider, (double) step / STEPS));
            }
        }
        return times;
    }

    /** A slice keeps what it last drew as its user data. */
    private List<Object> slices() {
        return stage.getScene().lookup("#slices").lookupAll("*").stream()
                .filter(node -> node instanceof Drawing && node.isVisible())
                .map(Node::getUserData)
                .filter(Objects::nonNull)
                .toList();
    }

    private double[] move(Slider slider, double share) {
        double[] ms = new double[3];
        CompletableFuture<double[]> done = new CompletableFuture<>();
        Fx.run(() -> {
            List<Object> before = slices();
            long began = System.nanoTime();
            DoubleSupplier since = () -> (System.nanoTime() - began) / 1e6;
            ChangeListener<double[]> judged = (property, old, now) -> ms[0] = since.getAsDouble();
            Runnable drawn = () -> {
                ms[1] = ms[0] > 0 && ms[1] == 0 ? since.getAsDouble() : ms[1];
                if (ms[1] > 0 && slices().stream().noneMatch(before::contains)) {
                    ms[2] = since.getAsDouble();
                    done.complete(ms.clone());
                }
            };
            ObservableValue<double[]> values = window.viewModel().navigating().valuesGy();
            values.addListener(judged);
            stage.getScene().addPostLayoutPulseListener(drawn);
            done.thenRun(() -> Platform.runLater(() -> {
                values.removeListener(judged);
                stage.getScene().removePostLayoutPulseListener(drawn);
            }));
            slider.setValue(slider.getMin() + share * (slider.getMax() - slider.getMin()));
        });
        return done.orTimeout(1, TimeUnit.MINUTES).join();
    }
}
