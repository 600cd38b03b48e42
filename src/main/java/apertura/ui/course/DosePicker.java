package apertura.ui.course;

import apertura.model.BadInputException;
import apertura.ui.controls.Dialogs;
import apertura.ui.controls.Widgets;
import apertura.ui.viewmodel.Courses;
import apertura.ui.viewmodel.Formats;
import atlantafx.base.theme.Styles;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import java.util.function.Predicate;
import javafx.beans.property.SimpleStringProperty;
import javafx.beans.property.StringProperty;
import javafx.event.ActionEvent;
import javafx.scene.control.ButtonType;
import javafx.scene.control.CheckBox;
import javafx.scene.control.Dialog;
import javafx.scene.control.Label;
import javafx.scene.control.ScrollPane;
import javafx.scene.control.TextField;
import javafx.scene.layout.GridPane;
import javafx.scene.layout.Priority;
import javafx.scene.layout.VBox;

/** A list of doses to tick, each with its number of fractions. */
final class DosePicker {
    private final List<Row> rows = new ArrayList<>();
    private final GridPane grid = new GridPane(12, 6);
    private final StringProperty problem = new SimpleStringProperty("");

    private record Row(Courses.Candidate candidate, CheckBox chosen, TextField fractions, BooleanSupplier valid) {}

    DosePicker(List<Courses.Candidate> candidates, Predicate<Courses.Candidate> ticked) {
        grid.addRow(
                0,
                Widgets.muted(candidates.isEmpty() ? "Make a plan, or load one or an RT Dose, first." : "Dose"),
                Widgets.muted(candidates.isEmpty() ? "" : "Fractions"));
        for (Courses.Candidate candidate : candidates) {
            CheckBox chosen = Widgets.described(new CheckBox(candidate.name()), candidate.name(), "Count this dose");
            chosen.setId("dose-" + rows.size());
            chosen.setSelected(ticked.test(candidate));
            TextField fractions = Widgets.described(
                    new TextField(candidate.fractions() > 0 ? Integer.toString(candidate.fractions()) : ""),
                    "Fractions of " + candidate.name(),
                    "In how many fractions the whole dose was given");
            fractions.setId("fractions-" + rows.size());
            fractions.setPromptText("unknown");
            fractions.setPrefColumnCount(6);
            GridPane.setHgrow(chosen, Priority.ALWAYS);
            rows.add(new Row(
                    candidate,
                    chosen,
                    Widgets.rigid(fractions),
                    Widgets.validate(fractions, problem, DosePicker::count)));
            grid.addRow(rows.size(), chosen, fractions);
        }
    }

    private static int count(String text) {
        if (!text.isBlank() && Formats.wholeNumber(text) < 1) {
            throw new BadInputException("a dose has at least 1 fraction");
        }
        return text.isBlank() ? 0 : Formats.wholeNumber(text);
    }

    /** Empty if the user cancels. */
    Optional<List<Courses.Candidate>> ask(Dialogs dialogs, String headline, String explanation, String verb) {
        ScrollPane scroll = new ScrollPane(grid);
        scroll.setFitToWidth(true);
        scroll.setPrefViewportHeight(Math.min(300, 30 + 38 * rows.size()));
        return confirmed(
                        dialogs,
                        headline,
                        new VBox(10, Widgets.paragraph(explanation), scroll),
                        verb,
                        problem,
                        () -> rows.stream().allMatch(row -> row.valid.getAsBoolean()))
                ? Optional.of(rows.stream()
                        .filter(row -> row.chosen.isSelected())
                        .map(row -> row.candidate.in(count(row.fractions.getText())))
                        .toList())
                : Optional.empty();
    }

    /** The dialog stays open, with the problem under its body, until what is typed is valid. */
    static boolean confirmed(
            Dialogs dialogs, String headline, VBox body, String verb, StringProperty problem, BooleanSupplier valid) {
        Label message = Widgets.styled(new Label(), "caption", Styles.DANGER);
        message.textProperty().bind(problem);
        body.getChildren().add(message);
        ButtonType confirm = Dialogs.confirming(verb);
        Dialog<ButtonType> dialog = dialogs.create(headline, body, confirm, ButtonType.CANCEL);
        dialog.getDialogPane().lookupButton(confirm).addEventFilter(ActionEvent.ACTION, event -> {
            if (!valid.getAsBoolean()) {
                event.consume();
            }
        });
        return dialog.showAndWait().filter(confirm::equals).isPresent();
    }
}
