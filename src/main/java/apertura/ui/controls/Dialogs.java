package apertura.ui.controls;

import apertura.ui.viewmodel.Formats;
import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import javafx.animation.PauseTransition;
import javafx.scene.Node;
import javafx.scene.control.ButtonBar;
import javafx.scene.control.ButtonType;
import javafx.scene.control.Dialog;
import javafx.scene.control.Label;
import javafx.scene.layout.HBox;
import javafx.scene.layout.VBox;
import javafx.stage.DirectoryChooser;
import javafx.stage.FileChooser;
import javafx.stage.Stage;
import javafx.stage.Window;
import javafx.util.Duration;
import org.jspecify.annotations.Nullable;
import org.kordamp.ikonli.feather.Feather;
import org.kordamp.ikonli.javafx.FontIcon;

/** Dialogs and file choosers that belong to the window and share its look. Tests stand in for the choosers. */
public class Dialogs {
    private final Window owner;
    private @Nullable File lastFolder;

    public Dialogs(Window owner) {
        this.owner = owner;
    }

    /** A dialog to be filled in and shown by the caller. */
    public Dialog<ButtonType> create(String headline, Node content, ButtonType... buttons) {
        Dialog<ButtonType> dialog = new Dialog<>();
        dialog.initOwner(owner);
        dialog.setTitle("Apertura");
        mendPlace(dialog);
        Label title = Widgets.styled(Widgets.paragraph(headline), "dialog-title");
        VBox body = Widgets.styled(new VBox(title, content), "dialog-body");
        body.setPrefWidth(480);
        dialog.getDialogPane().setContent(body);
        dialog.getDialogPane().getButtonTypes().setAll(buttons);
        return dialog;
    }

    /** JavaFX on GTK puts the first dialog in the screen's corner, and takes a maximised owner out of that state. */
    private void mendPlace(Dialog<?> dialog) {
        boolean maximised = owner instanceof Stage stage && stage.isMaximized();

        dialog.showingProperty().addListener((property, before, showing) -> {
            PauseTransition settled = new PauseTransition(Duration.millis(250));
            settled.setOnFinished(event -> {
                if (dialog.isShowing() && dialog.getX() <= 1 && dialog.getY() <= 1) {
                    centre(dialog);
                } else if (!dialog.isShowing() && maximised && owner instanceof Stage stage) {
                    stage.setMaximized(true);
                }
            });
            settled.play();
        });
    }

    private void centre(Dialog<?> dialog) {
        dialog.setX(owner.getX() + (owner.getWidth() - dialog.getWidth()) / 2);
        dialog.setY(owner.getY() + (owner.getHeight() - dialog.getHeight()) / 2);
    }

    /** Closing the dialog counts as Cancel. */
    public ButtonType ask(String headline, String message, ButtonType... buttons) {
        return create(headline, Widgets.paragraph(message), buttons)
                .showAndWait()
                .orElse(ButtonType.CANCEL);
    }

    public void error(String headline, String message) {
        Label text = Widgets.paragraph(Formats.atMost(1500, message));
        text.setId("error-message");
        HBox row = new HBox(12, Widgets.styled(new FontIcon(Feather.ALERT_CIRCLE), "error-icon"), text);
        create(headline, row, ButtonType.OK).show();
    }

    public static ButtonType confirming(String text) {
        return new ButtonType(text, ButtonBar.ButtonData.OK_DONE);
    }

    public Optional<Path> openFile(String title, FileChooser.ExtensionFilter kind) {
        FileChooser chooser = chooser(title, kind);
        chooser.getExtensionFilters().add(new FileChooser.ExtensionFilter("All files", "*", "*.*"));
        return chosen(chooser.showOpenDialog(owner));
    }

    public Optional<Path> folder(String title) {
        DirectoryChooser chooser = new DirectoryChooser();
        chooser.setTitle(title);
        chooser.setInitialDirectory(startFolder());
        return chosen(chooser.showDialog(owner));
    }

    /** A name typed without an extension gets this one. Replacing a file is always asked about. */
    public Optional<Path> saveFile(String title, String name, String extension) {
        FileChooser chooser = chooser(title, new FileChooser.ExtensionFilter("*." + extension, "*." + extension));
        chooser.setInitialFileName(name.replaceAll("[^\\p{L}\\p{N}_-]+", "-") + "." + extension);
        return chosen(chooser.showSaveDialog(owner)).flatMap(path -> {
            if (path.getFileName().toString().contains(".")) {
                return Optional.of(path);
            }
            Path full = path.resolveSibling(path.getFileName() + "." + extension);
            ButtonType replace = confirming("Replace");
            boolean agreed = !Files.exists(full)
                    || ask("Replace the file?", full + " already exists.", replace, ButtonType.CANCEL)
                            .equals(replace);
            return agreed ? Optional.of(full) : Optional.empty();
        });
    }

    private FileChooser chooser(String title, FileChooser.ExtensionFilter kind) {
        FileChooser chooser = new FileChooser();
        chooser.setTitle(title);
        chooser.setInitialDirectory(startFolder());
        chooser.getExtensionFilters().add(kind);
        return chooser;
    }

    private @Nullable File startFolder() {
        return lastFolder != null && lastFolder.isDirectory() ? lastFolder : null;
    }

    private Optional<Path> chosen(@Nullable File file) {
        if (file != null) {
            lastFolder = file.getParentFile();
        }
        return Optional.ofNullable(file).map(File::toPath);
    }
}
