package apertura.ui.course;

import apertura.io.dicom.SpatialRegistration;
import apertura.model.Note;
import apertura.model.Rigid;
import apertura.model.Vec3;
import apertura.structures.registration.CtBlend;
import apertura.ui.controls.Dialogs;
import apertura.ui.controls.Widgets;
import apertura.ui.viewmodel.Latest;
import apertura.workflow.Register;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import javafx.scene.control.ButtonBar;
import javafx.scene.control.ButtonType;
import javafx.scene.control.Dialog;
import javafx.scene.control.Label;
import javafx.scene.control.Spinner;
import javafx.scene.image.ImageView;
import javafx.scene.image.PixelFormat;
import javafx.scene.image.WritableImage;
import javafx.scene.layout.GridPane;
import javafx.scene.layout.Region;
import javafx.scene.layout.VBox;

/** Shows a registration blended, lets it be nudged, and asks for it to be accepted. */
final class RegistrationDialog {
    private static final List<String> NUDGES = List.of(
            "x, to the left (mm)",
            "y, to the back (mm)",
            "z, to the head (mm)",
            "About x (°)",
            "About y (°)",
            "About z (°)");
    private static final double MOST_NUDGE = 300;

    private final Register found;
    private final List<Spinner<Double>> nudges = new ArrayList<>();
    private final WritableImage image = new WritableImage(CtBlend.WIDTH, CtBlend.SIDE);
    private final Label described = Widgets.paragraph("");
    private final Latest drawing = new Latest("blend");
    private Vec3 throughMm;

    RegistrationDialog(Register found) {
        this.found = found;
        throughMm = found.match().centreMm();
    }

    private Rigid toCase() {
        return found.match().nudged(triple(0), triple(3));
    }

    private Vec3 triple(int from) {
        return new Vec3(
                nudges.get(from).getValue(),
                nudges.get(from + 1).getValue(),
                nudges.get(from + 2).getValue());
    }

    private void draw() {
        Rigid toCase = toCase();
        Vec3 through = throughMm;
        described.setText("The earlier CT is " + toCase.describe(found.match().centreMm()) + ".");
        drawing.run(
                () -> found.blend().pixels(toCase, through),
                pixels -> image.getPixelWriter()
                        .setPixels(
                                0,
                                0,
                                CtBlend.WIDTH,
                                CtBlend.SIDE,
                                PixelFormat.getIntArgbInstance(),
                                pixels,
                                0,
                                CtBlend.WIDTH));
    }

    /** Empty unless the user accepts it. */
    Optional<SpatialRegistration> ask(Dialogs dialogs) {
        GridPane grid = new GridPane(10, 2);
        for (String name : NUDGES) {
            Spinner<Double> nudge = Widgets.described(
                    new Spinner<Double>(-MOST_NUDGE, MOST_NUDGE, 0, 0.5), name, "Moves the earlier CT further");
            nudge.setId("nudge-" + nudges.size());
            nudge.valueProperty().addListener((property, before, now) -> draw());
            grid.addColumn(nudges.size(), Widgets.muted(name), nudge);
            nudges.add(nudge);
        }
        ImageView picture = new ImageView(image);
        picture.setAccessibleText("The two CTs blended");
        picture.setOnMouseClicked(event -> {
            throughMm = found.blend().pointAt((int) event.getX(), (int) event.getY(), throughMm);
            draw();
        });
        draw();
        ButtonType accept = new ButtonType("Accept", ButtonBar.ButtonData.OTHER);
        Dialog<ButtonType> dialog = dialogs.create(
                "Registration on the bones",
                new VBox(
                        8,
                        picture,
                        Widgets.muted(CtBlend.LEGEND + " Click to move the slices."),
                        grid,
                        described,
                        Widgets.paragraph(Note.join(" ", found.notes()))),
                accept,
                ButtonType.CANCEL);
        ((Region) dialog.getDialogPane().getContent()).setPrefWidth(CtBlend.WIDTH + 40);
        return dialog.showAndWait().filter(accept::equals).map(button -> found.accepted(toCase()));
    }
}
