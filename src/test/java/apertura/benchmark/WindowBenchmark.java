package apertura.benchmark;

import apertura.io.goals.GoalFiles;
import apertura.model.Decimals;
import apertura.model.Method;
import apertura.model.Settings;
import apertura.planning.Planner;
import apertura.ui.Fx;
import apertura.ui.MainWindow;
import apertura.ui.viewmodel.CaseViewModel;
import apertura.ui.viewmodel.Figures;
import apertura.ui.viewmodel.Inputs;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.IntStream;
import javafx.application.Platform;
import javafx.scene.control.Button;
import javafx.stage.Stage;

/**
 * How the window responds while it plans: {@code WindowBenchmark CASE GOALS [METHOD]}, on a display. It clicks Optimise
 * and lets the run end, then runs again and clicks Stop at several moments.
 */
public final class WindowBenchmark {
    /** When Stop is clicked, as shares of the first run's time from its first estimates to its end. */
    private static final double[] STOP_AT = {0.03, 0.15, 0.3, 0.45};

    private final Stage stage;
    private final MainWindow window;
    private final List<Long> updates = new CopyOnWriteArrayList<>();
    private final AtomicLong longestWait = new AtomicLong();

    private WindowBenchmark(Path userFolder, Path caseFile) {
        stage = new Stage();
        window = new MainWindow(stage, userFolder);
        window.show(caseFile);
        window.viewModel().shown().figures().addListener((property, before, now) -> updates.add(System.nanoTime()));
    }

    public static void main(String[] args) throws Exception {
        Path userFolder = Files.createTempDirectory("apertura-benchmark");
        Platform.startup(() -> {});
        WindowBenchmark benchmark = Fx.get(() -> new WindowBenchmark(userFolder, Path.of(args[0])));
        CaseViewModel viewModel = benchmark.window.viewModel();
        Fx.await("the case", () -> viewModel.opened().get() != null);
        Settings settings = Settings.DEFAULT.toBuilder()
                .method(args.length > 2 ? Planner.method(args[2]) : Method.AUTO)
                .build();
        Fx.run(() -> viewModel.editor().set(new Inputs(GoalFiles.read(Path.of(args[1])), settings)));
        Thread.sleep(3000);
        benchmark.measure();
        System.exit(0);
    }

    private void measure() throws InterruptedException {
        Executors.newSingleThreadScheduledExecutor().scheduleWithFixedDelay(this::probe, 0, 5, TimeUnit.MILLISECONDS);
        long clicked = click("#optimise");
        awaitPlan(1);
        long first = updates.get(0);
        long span = updates.get(updates.size() - 1) - first;
        long longestGap = IntStream.range(1, updates.size())
                .mapToLong(i -> updates.get(i) - updates.get(i - 1))
                .max()
                .orElse(0);
        print("First estimates after", (first - clicked) / 1e9, "s");
        print("Updates of the DVH and the table", (updates.size() - 1) / (span / 1e9), "a second");
        print("Longest time between updates", longestGap / 1e6, "ms");
        print("Longest wait for the JavaFX thread, first run", longestWait.getAndSet(0) / 1e6, "ms");
        for (int i = 0; i < STOP_AT.length; i++) {
            Thread.sleep(1500);
            click("#optimise");
            Fx.await(
                    "estimates",
                    () -> window.viewModel().shown().figures().get().estimated());
            TimeUnit.NANOSECONDS.sleep((long) (STOP_AT[i] * span));
            if (!Fx.get(() -> window.jobs().busy().get())) {
                System.out.println("The run had ended before Stop");
                continue;
            }
            long stopped = click("#stop");
            int count = i + 2;
            Fx.await("the plan", () -> window.viewModel().plans().size() == count);
            print(
                    "Stop at " + Math.round(100 * STOP_AT[i]) + " % of the run: plan kept after",
                    (System.nanoTime() - stopped) / 1e6,
                    "ms");
            awaitPlan(count);
            print("    and its exact values shown after", (updates.get(updates.size() - 1) - stopped) / 1e6, "ms");
        }
        print("Longest wait for the JavaFX thread, later runs", longestWait.get() / 1e6, "ms");
    }

    /** The wait of an empty task holds everything that keeps the thread from the user: work, painting and the collector. */
    private void probe() {
        long asked = System.nanoTime();
        Fx.run(() -> longestWait.accumulateAndGet(System.nanoTime() - asked, Math::max));
    }

    private long click(String button) {
        long now = System.nanoTime();
        Fx.run(() -> ((Button) stage.getScene().lookup(button)).fire());
        return now;
    }

    private void awaitPlan(int number) {
        Fx.await("plan " + number, () -> {
            Figures figures = window.viewModel().shown().figures().get();
            return figures != null && figures.name().equals("Plan " + number);
        });
    }

    private static void print(String what, double value, String unit) {
        System.out.println(what + ": " + Decimals.fixed(value, 1) + " " + unit);
    }
}
