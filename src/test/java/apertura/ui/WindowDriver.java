package apertura.ui;

import apertura.dose.phantom.PelvisPhantom;
import apertura.io.hdf5.CaseFile;
import apertura.model.Progress;
import apertura.ui.controls.Dialogs;
import apertura.ui.viewmodel.CaseViewModel;
import apertura.ui.viewmodel.Figures;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.TimeoutException;
import java.util.function.Predicate;
import javafx.application.Platform;
import javafx.scene.Node;
import javafx.scene.control.Button;
import javafx.scene.control.Labeled;
import javafx.scene.control.TableCell;
import javafx.scene.image.Image;
import javafx.scene.image.PixelFormat;
import javafx.stage.FileChooser;
import javafx.stage.Stage;
import javafx.stage.WindowEvent;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.io.TempDir;
import org.testfx.api.FxRobot;
import org.testfx.api.FxToolkit;
import org.testfx.util.WaitForAsyncUtils;

/** Opens the window for a test, answers its file choosers, and reads what is on screen. */
abstract class WindowDriver {
    @TempDir
    Path folder;

    final FxRobot robot = new FxRobot();
    final Queue<Path> chosen = new ConcurrentLinkedQueue<>();
    Stage stage;
    MainWindow window;
    CaseViewModel viewModel;

    @AfterEach
    void quitAndDiscard() throws Throwable {
        Platform.runLater(() -> stage.fireEvent(new WindowEvent(stage, WindowEvent.WINDOW_CLOSE_REQUEST)));
        Fx.await("the window's closing", () -> {
            robot.lookup("Discard").tryQueryAs(Button.class).ifPresent(Button::fire);
            return !stage.isShowing();
        });
        FxToolkit.cleanupStages();
        WaitForAsyncUtils.checkException();
    }

    void show(Path file) throws TimeoutException {
        Fx.start();
        Fx.run(() -> {
            stage = new Stage();
            window = new MainWindow(stage, folder.resolve("user"), new Dialogs(stage) {
                @Override
                public Optional<Path> openFile(String title, FileChooser.ExtensionFilter kind) {
                    return Optional.of(chosen.remove());
                }

                @Override
                public Optional<Path> folder(String title) {
                    return Optional.of(chosen.remove());
                }

                @Override
                public Optional<Path> saveFile(String title, String name, String extension) {
                    return Optional.of(chosen.remove());
                }
            });
            viewModel = window.viewModel();
            window.show(file);
        });
        Fx.await("the case", () -> viewModel.opened().get() != null);
        WaitForAsyncUtils.waitForFxEvents();
    }

    Path coarseCase() {
        Path file = folder.resolve("coarse.h5");
        CaseFile.write(new PelvisPhantom(10, 12, 15).build(), file, false, Progress.NONE);
        return file;
    }

    void awaitExact(String name) {
        Fx.await(name, () -> {
            Figures figures = viewModel.shown().figures().get();
            return figures != null && figures.name().equals(name);
        });
        WaitForAsyncUtils.waitForFxEvents();
    }

    static Predicate<Node> hasText(String text) {
        return node -> node instanceof Labeled labeled && text.equals(labeled.getText());
    }

    static boolean isShowing(Node node) {
        return node == null || (node.isVisible() && isShowing(node.getParent()));
    }

    String label(String query) {
        return Fx.get(() -> robot.lookup(query).queryLabeled().getText());
    }

    /** The texts on screen in a column of the goal table, blanks aside. */
    List<String> column(String title) {
        return Fx.get(() -> {
            Node table = robot.lookup("#goals").query();
            stage.getScene().getRoot().applyCss();
            stage.getScene().getRoot().layout();
            return table.lookupAll(".table-cell").stream()
                    .<TableCell<?, ?>>map(node -> (TableCell<?, ?>) node)
                    .filter(cell -> isShowing(cell)
                            && title.equals(cell.getTableColumn().getText()))
                    .sorted(Comparator.comparingInt(TableCell::getIndex))
                    .map(TableCell::getText)
                    .filter(text -> text != null && !text.isEmpty())
                    .toList();
        });
    }

    int[] pixels(String query) {
        return Fx.get(() -> {
            Image image = robot.lookup(query).query().snapshot(null, null);
            int width = (int) image.getWidth();
            int[] argb = new int[width * (int) image.getHeight()];
            image.getPixelReader()
                    .getPixels(0, 0, width, argb.length / width, PixelFormat.getIntArgbInstance(), argb, 0, width);
            return argb;
        });
    }
}
