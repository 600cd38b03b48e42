package apertura.ui;

import apertura.ui.viewmodel.Preferences;
import java.nio.file.Path;
import java.util.concurrent.CompletableFuture;
import javafx.application.Platform;
import javafx.stage.Stage;
import javafx.stage.WindowEvent;
import org.jspecify.annotations.Nullable;

/** The application's life, from the toolkit's start to the closing of its one window. */
final class App {
    private App() {}

    static void run(@Nullable Path file) {
        CompletableFuture<Void> closed = new CompletableFuture<>();
        Platform.startup(() -> {
            try {
                Stage stage = new Stage();
                stage.addEventHandler(WindowEvent.WINDOW_HIDDEN, event -> closed.complete(null));
                MainWindow window = new MainWindow(stage, Preferences.userFolder());
                Thread.currentThread().setUncaughtExceptionHandler((thread, failure) -> window.report(failure));
                window.show(file);
            } catch (RuntimeException | LinkageError e) {
                closed.completeExceptionally(e);
            }
        });
        closed.join();
    }
}
