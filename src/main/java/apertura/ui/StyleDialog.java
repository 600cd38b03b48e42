package apertura.ui;

import apertura.model.BadInputException;
import apertura.model.DoseStyle;
import apertura.ui.controls.Action;
import apertura.ui.controls.Dialogs;
import apertura.ui.controls.Widgets;
import apertura.ui.viewmodel.Formats;
import atlantafx.base.theme.Styles;
import java.util.List;
import java.util.Locale;
import javafx.application.Platform;
import javafx.beans.property.ObjectProperty;
import javafx.beans.property.SimpleObjectProperty;
import javafx.scene.control.ButtonType;
import javafx.scene.control.Dialog;
import javafx.scene.control.Label;
import javafx.scene.control.Slider;
import javafx.scene.control.TextField;
import javafx.scene.layout.GridPane;
import javafx.scene.layout.VBox;
import org.kordamp.ikonli.feather.Feather;

/** The isodose levels and the wash. The slices follow each change, and Cancel takes them all back. */
final class StyleDialog {
    private final ObjectProperty<DoseStyle> style;
    private final TextField isodoses;
    private final TextField from;
    private final TextField to;
    private final ObjectProperty<DoseStyle.Colours> colours = new SimpleObjectProperty<>();
    private final Slider opacity = Widgets.described(
            Widgets.styled(new Slider(0, 1, 0), Styles.SMALL), "Opacity", "How much the wash hides of the CT");

    StyleDialog(ObjectProperty<DoseStyle> style) {
        this.style = style;
        isodoses = field(
                "isodose-levels",
                "Isodose lines",
                "Doses in Gy, or in % of the highest prescription, such as 5, 20 Gy, 95%");
        from = field("wash-from", "Wash from", "The least dose that has a colour, in Gy or %");
        to = field("wash-to", "Wash to", "The dose from which the colour stays the same, in Gy or %");

        isodoses.setPrefColumnCount(28);
        opacity.setBlockIncrement(0.05);
        fill(style.get());
    }

    private static TextField field(String id, String name, String help) {
        TextField field = Widgets.described(new TextField(), name, help);
        field.setId(id);
        field.setPrefColumnCount(6);
        return field;
    }

    private void fill(DoseStyle with) {
        isodoses.setText(with.isodosesAsTyped());
        from.setText(with.washFrom().toString());
        to.setText(with.washTo().toString());
        colours.set(with.colours());
        opacity.setValue(with.opacity());
    }

    void ask(Dialogs dialogs) {
        DoseStyle before = style.get();
        GridPane form = new GridPane(12, 8);
        form.addRow(
                0,
                Widgets.rigid(new Label("Isodose lines")),
                new VBox(
                        2,
                        isodoses,
                        Widgets.styled(
                                new Label("Such as 5, 20 Gy, 95%. Empty: those of the prescriptions."), "caption")));
        form.addRow(1, new Label("Wash from"), Widgets.row(from, new Label("to"), to));
        form.addRow(
                2,
                new Label("Colours"),
                Widgets.segments(
                        colours,
                        List.of(DoseStyle.Colours.values()),
                        choice -> Formats.sentence(choice.name().toLowerCase(Locale.ROOT)),
                        "The wash's colours"));
        form.addRow(3, new Label("Opacity"), opacity);
        Label problem = Widgets.styled(Widgets.paragraph(""), "caption", Styles.DANGER);
        problem.setMinHeight(30);
        Dialog<ButtonType> dialog = dialogs.create(
                "Isodoses and wash",
                new VBox(
                        10,
                        form,
                        Widgets.row(new Action(
                                        "Usual picture",
                                        Feather.ROTATE_CCW,
                                        "Go back to the usual levels and colours",
                                        () -> fill(DoseStyle.USUAL))
                                .flatButton()),
                        problem),
                ButtonType.OK,
                ButtonType.CANCEL);
        Widgets.follow(
                () -> {
                    try {
                        style.set(new DoseStyle(
                                DoseStyle.levels(isodoses.getText()),
                                DoseStyle.Level.parse(from.getText()),
                                DoseStyle.Level.parse(to.getText()),
                                colours.get(),
                                opacity.getValue()));
                        problem.setText("");
                    } catch (BadInputException e) {
                        problem.setText(Formats.sentence(String.valueOf(e.getMessage())));
                    }
                    dialog.getDialogPane()
                            .lookupButton(ButtonType.OK)
                            .setDisable(!problem.getText().isEmpty());
                },
                isodoses.textProperty(),
                from.textProperty(),
                to.textProperty(),
                colours,
                opacity.valueProperty());
        Platform.runLater(isodoses::requestFocus);
        if (dialog.showAndWait().filter(ButtonType.OK::equals).isEmpty()) {
            style.set(before);
        }
    }
}
