package apertura.ui;

import apertura.ui.viewmodel.Preferences;
import java.util.List;
import javafx.animation.PauseTransition;
import javafx.geometry.Rectangle2D;
import javafx.stage.Screen;
import javafx.stage.Stage;
import javafx.util.Duration;

/** The window's place and size, from one start to the next. */
record Placement(Stage stage, Preferences preferences) {
    private static final double LEAST_WIDTH = 1100;
    private static final double LEAST_HEIGHT = 600;

    /** Room for the desktop's borders and title bar, which some add to the size that is asked for. */
    private static final double FRAME_WIDTH = 12;

    private static final double FRAME_HEIGHT = 44;

    /** Shows the window where it was last, as far as that still lies on a screen. */
    void show() {
        double x = preferences.number("window.x", Double.NaN);
        double y = preferences.number("window.y", Double.NaN);
        List<Screen> holding = Double.isNaN(x + y) ? List.of() : Screen.getScreensForRectangle(x, y, 100, 100);
        Rectangle2D screen = (holding.isEmpty() ? Screen.getPrimary() : holding.get(0)).getVisualBounds();
        double width = Math.min(
                screen.getWidth() - FRAME_WIDTH, Math.max(LEAST_WIDTH, preferences.number("window.width", 1920)));
        double height = Math.min(
                screen.getHeight() - FRAME_HEIGHT, Math.max(LEAST_HEIGHT, preferences.number("window.height", 1080)));
        double spareX = Math.rint(screen.getWidth() - FRAME_WIDTH - width);
        double spareY = Math.rint(screen.getHeight() - FRAME_HEIGHT - height);
        stage.setX(screen.getMinX()
                + (holding.isEmpty() ? spareX / 2 : Math.max(0, Math.min(x - screen.getMinX(), spareX))));
        stage.setY(screen.getMinY()
                + (holding.isEmpty() ? spareY / 2 : Math.max(0, Math.min(y - screen.getMinY(), spareY))));
        stage.setWidth(width);
        stage.setHeight(height);
        stage.setMaximized(preferences.number("window.maximised", 0) > 0);
        // JavaFX on GTK shrinks the first window to its least size when it learns the width of the frame. So until
        // then, the least size is the wanted one.
        stage.setMinWidth(width);
        stage.setMinHeight(height);
        stage.show();
        PauseTransition settled = new PauseTransition(Duration.seconds(3));
        settled.setOnFinished(event -> {
            stage.setMinWidth(Math.min(LEAST_WIDTH, width));
            stage.setMinHeight(Math.min(LEAST_HEIGHT, height));
            // Where the size now includes a frame, the room that was left for it can be taken.
            if (spareX == 0
                    && spareY == 0
                    && !stage.isMaximized()
                    && stage.getHeight() > stage.getScene().getHeight()) {
                stage.setWidth(screen.getWidth());
                stage.setHeight(screen.getHeight());
            }
        });
        settled.play();
    }

    void remember() {
        preferences.putNumber("window.maximised", stage.isMaximized() ? 1 : 0);
        if (!stage.isMaximized()) {
            preferences.putNumber("window.x", stage.getX());
            preferences.putNumber("window.y", stage.getY());
            preferences.putNumber("window.width", stage.getWidth());
            preferences.putNumber("window.height", stage.getHeight());
        }
    }
}
