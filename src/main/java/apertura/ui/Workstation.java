package apertura.ui;

import apertura.model.BadInputException;
import java.lang.ref.Reference;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Objects;
import java.util.logging.Level;
import java.util.logging.Logger;
import org.jspecify.annotations.Nullable;

/** The way into the window. It is no JavaFX class, so that the command line can refer to it at no cost. */
public final class Workstation {
    private Workstation() {}

    /** Shows the file, or the sample case, and returns when the window has closed. */
    public static void open(@Nullable Path file) {
        if (file != null && !Files.exists(file)) {
            throw new BadInputException(file + ": no such file, folder or command; see apertura --help");
        }
        boolean needsX =
                System.getProperty("os.name").startsWith("Linux") && System.getProperty("glass.platform") == null;
        if (needsX && Objects.requireNonNullElse(System.getenv("DISPLAY"), "").isBlank()) {
            throw noWindow("there is no display (DISPLAY is not set)");
        }
        // JavaFX warns of being on the class path, which is how it is meant to run here.
        Logger javaFx = Logger.getLogger("javafx");
        javaFx.setLevel(Level.SEVERE);
        try {
            App.run(file);
        } catch (UnsupportedOperationException e) {
            throw noWindow("the display or the GTK 3 library cannot be reached (" + e.getMessage() + ")");
        } finally {
            Reference.reachabilityFence(javaFx);
        }
    }

    private static BadInputException noWindow(String cause) {
        return new BadInputException("the workstation cannot open: " + cause
                + ". Start it from a desktop, or use the commands that apertura --help lists; they need no display.");
    }
}
