package apertura.benchmark;

import apertura.evaluation.picture.Slice;
import apertura.evaluation.picture.Viewport;
import apertura.io.cases.CaseFiles;
import apertura.io.export.Export;
import apertura.io.export.Format;
import apertura.io.goals.GoalFile;
import apertura.model.Case;
import apertura.model.Ct;
import apertura.model.Decimals;
import apertura.model.GoalSet;
import apertura.model.Grid;
import apertura.model.Machine;
import apertura.model.Progress;
import apertura.model.Slab;
import apertura.model.Structure;
import apertura.model.Vec3;
import apertura.structures.Definitions;
import apertura.structures.Shapes;
import apertura.ui.Fx;
import apertura.ui.MainWindow;
import apertura.ui.slice.SlicePane;
import apertura.ui.viewmodel.CaseViewModel;
import apertura.workflow.ExportPlan;
import apertura.workflow.OpenPlan;
import java.lang.management.ManagementFactory;
import java.lang.management.ThreadMXBean;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import javafx.application.Platform;
import javafx.event.EventType;
import javafx.geometry.Point2D;
import javafx.scene.Node;
import javafx.scene.control.ButtonBase;
import javafx.scene.input.KeyCode;
import javafx.scene.input.KeyEvent;
import javafx.scene.input.MouseButton;
import javafx.scene.input.MouseEvent;
import javafx.stage.Stage;

/**
 * How quickly the window draws on a large CT: {@code SliceBenchmark CASE GOALS}, on a display. The case, which must have a
 * CT and contours, is first resampled to 512 × 512 × 200 voxels. Each time runs from the event to the end of the frame
 * that shows its effect.
 */
public final class SliceBenchmark {
    private static final int[] SIZE = {512, 512, 200};
    private static final int WARM_UP = 30;
    private static final int TIMED = 60;

    private final Stage stage = new Stage();
    private final MainWindow window;
    private final AtomicLong longestWait = new AtomicLong();
    private volatile BooleanSupplier awaited = () -> false;
    private volatile CompletableFuture<Long> drawn = new CompletableFuture<>();

    private SliceBenchmark(Path folder) {
        window = new MainWindow(stage, folder.resolve("user"));
        window.show(folder.resolve("case"));
        stage.getScene().addPostLayoutPulseListener(() -> {
            if (awaited.getAsBoolean()) {
                CompletableFuture<Long> done = drawn;
                Platform.runLater(() -> done.complete(System.nanoTime()));
            }
        });
    }

    public static void main(String[] args) throws Exception {
        Path folder = Files.createTempDirectory("apertura-benchmark");
        GoalFile goals = GoalFile.read(Path.of(args[1]));
        new Export(Format.DICOM, folder.resolve("case"))
                .writeAnatomy(
                        resampled(
                                Definitions.add(CaseFiles.open(Path.of(args[0]), Progress.NONE), goals.definitions())),
                        false,
                        Progress.NONE);
        Platform.startup(() -> {});
        SliceBenchmark benchmark = Fx.get(() -> new SliceBenchmark(folder));
        Fx.await("the case", () -> benchmark.window.viewModel().opened().get() != null);
        Fx.run(() -> benchmark.window.viewModel().editor().setGoals(goals.goals()));
        Thread.sleep(3000);
        benchmark.run();
        benchmark.draw();
        benchmark.cancel(folder.resolve("report.pdf"));
        try (Stream<Path> files = Files.walk(folder)) {
            files.sorted(Comparator.reverseOrder())
                    .forEach(file -> file.toFile().delete());
        }
        System.exit(0);
    }

    private static Case resampled(Case source) {
        Grid old = source.ct().grid();
        Vec3 step = new Vec3(
                old.nx() * old.spacingMm().x() / SIZE[0],
                old.ny() * old.spacingMm().y() / SIZE[1],
                old.nz() * old.spacingMm().z() / SIZE[2]);
        Grid fine = new Grid(
                SIZE[0],
                SIZE[1],
                SIZE[2],
                step,
                old.originMm().plus(step.minus(old.spacingMm()).times(0.5)));
        short[] hu = new short[fine.voxelCount()];
        for (int voxel = 0; voxel < hu.length; voxel++) {
            hu[voxel] = source.ct().hu()[old.nearestVoxel(fine.centreMm(voxel))];
        }
        List<Structure> structures = source.structures().stream()
                .filter(structure -> structure.contours() != null)
                .map(structure -> new Structure(
                        structure.name(),
                        structure.voxels(),
                        Shapes.contours(
                                Arrays.stream(fine.planesMm())
                                        .boxed()
                                        .flatMap(z -> structure
                                                .contours()
                                                .at(z)
                                                .map(slab -> new Slab(
                                                        z, z - step.z() / 2, z + step.z() / 2, slab.outlines()))
                                                .stream())
                                        .toList(),
                                List.of(),
                                false),
                        structure.traits()))
                .toList();
        return new Case(
                "large", source.grid(), source.rows(), new Ct(fine, hu), structures, List.of(), source.provenance());
    }

    private void run() {
        ThreadMXBean threads = ManagementFactory.getThreadMXBean();
        long[] cpu = {Fx.get(threads::getCurrentThreadCpuTime), 0};
        ScheduledExecutorService prober = Executors.newSingleThreadScheduledExecutor();
        prober.scheduleWithFixedDelay(
                () -> {
                    long asked = System.nanoTime();
                    Fx.run(() -> {
                        longestWait.accumulateAndGet(System.nanoTime() - asked, Math::max);
                        cpu[1] = Math.max(cpu[1], threads.getCurrentThreadCpuTime() - cpu[0]);
                        cpu[0] = threads.getCurrentThreadCpuTime();
                    });
                },
                0,
                5,
                TimeUnit.MILLISECONDS);
        press("#optimise");
        while (Fx.get(() -> window.viewModel().shown().statistics().get().isEmpty())) {
            LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(200));
        }
        prober.shutdown();
        System.out.println("Longest wait for the JavaFX thread during a run: "
                + Decimals.fixed(longestWait.get() / 1e6, 0) + " ms; its longest stretch of CPU time: "
                + Decimals.fixed(Fx.get(() -> cpu[1]) / 1e6, 0) + " ms");
    }

    private void draw() {
        CaseViewModel viewModel = window.viewModel();
        Node view = stage.getScene().lookup(".large-slice");
        Structure target = Fx.get(
                () -> viewModel.goals().targets(viewModel.patientCase()).get(0).structure());
        Fx.run(() -> ((SlicePane) stage.getScene().lookup("#slices")).goTo(target));
        Viewport port = Fx.get(() -> ((Slice) view.getUserData()).view());
        System.out.println("The picture has " + (int) port.width() + " x " + (int) port.height()
                + " pixels, with the plan's dose and "
                + viewModel.patientCase().structures().size() + " structures");
        time("Slice change", i -> {
            Object before = view.getUserData();
            view.fireEvent(new KeyEvent(
                    KeyEvent.KEY_PRESSED,
                    "",
                    "",
                    i / 10 % 2 == 0 ? KeyCode.UP : KeyCode.DOWN,
                    false,
                    false,
                    false,
                    false));
            return () -> view.getUserData() != before;
        });
        Fx.run(() -> viewModel.looks().structure().set(target));
        press("#brush");
        Fx.await("the brush", () -> viewModel.looks().tool().get().draws());
        Fx.run(() -> mouse(view, MouseEvent.MOUSE_PRESSED, 150, 150));
        time("Brush moved", i -> {
            mouse(view, MouseEvent.MOUSE_DRAGGED, 150 + i, 150 + i / 2.0);
            return () -> true;
        });
        Fx.run(() -> mouse(view, MouseEvent.MOUSE_RELEASED, 240, 195));
        time("Brush lifted, until the new contour", i -> {
            Object before = view.getUserData();
            mouse(view, MouseEvent.MOUSE_PRESSED, 120 + 2 * i, 130);
            IntStream.range(1, 30)
                    .forEach(k -> mouse(view, MouseEvent.MOUSE_DRAGGED, 120 + 2 * i + k % 3, 130 + 3 * k));
            mouse(view, MouseEvent.MOUSE_RELEASED, 120 + 2 * i, 220);
            return () -> view.getUserData() != before;
        });
    }

    private void cancel(Path report) {
        CaseViewModel viewModel = window.viewModel();
        press("#done");
        Fx.await(
                "an idle window",
                () -> !window.jobs().busy().get() && viewModel.background().isEmpty());
        Supplier<OpenPlan> plan = Fx.get(viewModel::openSelected);
        GoalSet goals = viewModel.goals();
        Fx.run(() -> window.jobs()
                .start(
                        "export",
                        progress -> new Export(Format.PDF, report)
                                .write(
                                        new ExportPlan(Machine.GENERIC, false, false, 5, false)
                                                .prepare(plan.get(), "Plan", goals, progress),
                                        true,
                                        progress),
                        files -> {}));
        LockSupport.parkNanos(TimeUnit.SECONDS.toNanos(1));
        timeEnd("Cancel on a report with set-up errors", "#cancel");
        press("#optimise");
        Fx.await("estimates", () -> viewModel.shown().figures().get().estimated());
        timeEnd("Abandon on a run", "#abandon");
    }

    private void timeEnd(String what, String button) {
        long start = System.nanoTime();
        press(button);
        Fx.await("the end", () -> !window.jobs().busy().get());
        System.out.println(what + ": " + Decimals.fixed((System.nanoTime() - start) / 1e9, 2) + " s");
    }

    private void press(String button) {
        Fx.run(() -> ((ButtonBase) stage.getScene().lookup(button)).fire());
    }

    private static void mouse(Node view, EventType<MouseEvent> type, double x, double y) {
        Point2D at = view.localToScene(x, y);
        view.fireEvent(new MouseEvent(
                type,
                at.getX(),
                at.getY(),
                0,
                0,
                MouseButton.PRIMARY,
                1,
                false,
                false,
                false,
                false,
                type != MouseEvent.MOUSE_RELEASED,
                false,
                false,
                false,
                false,
                false,
                null));
    }

    /** The step acts, and returns the test for its effect. Steps come when the window is idle, at any moment of a frame. */
    private void time(String what, IntFunction<BooleanSupplier> step) {
        double[] cpuMs = new double[WARM_UP + TIMED];
        double[] ms = IntStream.range(0, WARM_UP + TIMED)
                .mapToDouble(i -> {
                    Fx.await(
                            "an idle window",
                            () -> !window.jobs().busy().get()
                                    && window.viewModel().background().isEmpty());
                    LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(100 + i % 17));
                    long cpu = cpuNanos();
                    long start = System.nanoTime();
                    Fx.run(() -> {
                        drawn = new CompletableFuture<>();
                        awaited = step.apply(i);
                    });
                    long end = drawn.join();
                    cpuMs[i] = (cpuNanos() - cpu) / 1e6;
                    return (end - start) / 1e6;
                })
                .toArray();
        Arrays.sort(ms, WARM_UP, ms.length);
        Arrays.sort(cpuMs, WARM_UP, ms.length);
        System.out.println(what + ": median " + Decimals.fixed(ms[WARM_UP + TIMED / 2], 1) + " ms, 95th percentile "
                + Decimals.fixed(ms[WARM_UP + TIMED * 95 / 100], 1) + " ms; median CPU time "
                + Decimals.fixed(cpuMs[WARM_UP + TIMED / 2], 1) + " ms");
    }

    /** Of all Java's threads, which unlike the clock does not count what else the machine does. */
    private static long cpuNanos() {
        ThreadMXBean threads = ManagementFactory.getThreadMXBean();
        return Arrays.stream(threads.getAllThreadIds())
                .map(threads::getThreadCpuTime)
                .filter(nanos -> nanos > 0)
                .sum();
    }
}
