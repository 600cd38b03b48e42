package apertura.ui;

import apertura.io.cases.Choice;
import apertura.io.cases.ImportOptions;
import apertura.io.workspace.WorkspaceFile;
import apertura.model.GoalSet;
import apertura.model.Structure;
import apertura.ui.controls.Dialogs;
import apertura.ui.controls.Widgets;
import apertura.ui.viewmodel.Formats;
import apertura.ui.viewmodel.GoalMatching;
import apertura.ui.viewmodel.Prompts;
import atlantafx.base.theme.Styles;
import java.nio.file.Path;
import java.time.Instant;
import java.time.ZoneId;
import java.time.format.DateTimeFormatter;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import java.util.stream.Stream;
import javafx.collections.FXCollections;
import javafx.scene.control.ButtonBar;
import javafx.scene.control.ButtonType;
import javafx.scene.control.ComboBox;
import javafx.scene.control.Dialog;
import javafx.scene.control.Label;
import javafx.scene.control.ListView;
import javafx.scene.control.ScrollPane;
import javafx.scene.control.TextField;
import javafx.scene.layout.GridPane;
import javafx.scene.layout.VBox;

/** The view-models' questions, as dialogs. */
final class DialogPrompts implements Prompts {
    private final Dialogs dialogs;

    DialogPrompts(Dialogs dialogs) {
        this.dialogs = dialogs;
    }

    @Override
    public void error(String headline, String message) {
        // A message that starts with a file's name keeps its letter case.
        dialogs.error(headline, message.matches("(?s)[a-z]+ .*") ? Formats.sentence(message) : message);
    }

    @Override
    public Unsaved askUnsaved(String caseName) {
        ButtonType save = Dialogs.confirming("Save");
        ButtonType discard = new ButtonType("Discard", ButtonBar.ButtonData.LEFT);
        ButtonType answer = dialogs.ask(
                "Save the work on " + caseName + "?",
                "Its goals, settings or plans have changed since it was last saved.",
                save,
                discard,
                ButtonType.CANCEL);
        return answer.equals(save) ? Unsaved.SAVE : answer.equals(discard) ? Unsaved.DISCARD : Unsaved.CANCEL;
    }

    @Override
    public Optional<Path> askWorkFile(String caseName) {
        return dialogs.saveFile("Save the work", caseName, WorkspaceFile.EXTENSION);
    }

    @Override
    public Optional<Path> askCaseLocation(Path missing) {
        ButtonType file = Dialogs.confirming("Find the file…");
        ButtonType folder = new ButtonType("Find the folder…");
        ButtonType answer = dialogs.ask(
                "Where is the case?",
                "This work was done on " + missing + ", which is no longer there.",
                file,
                folder,
                ButtonType.CANCEL);
        return answer.equals(file)
                ? dialogs.openFile("Find the case", FileActions.CASES)
                : answer.equals(folder) ? dialogs.folder("Find the case") : Optional.empty();
    }

    @Override
    public Optional<Boolean> askRecover(Path casePath, Instant savedAt) {
        ButtonType recover = Dialogs.confirming("Recover");
        ButtonType discard = new ButtonType("Discard", ButtonBar.ButtonData.LEFT);
        String time = DateTimeFormatter.ofPattern("yyyy-MM-dd HH:mm", Locale.ROOT)
                .format(savedAt.atZone(ZoneId.systemDefault()));
        ButtonType answer = dialogs.ask(
                "Recover unsaved work?",
                "Apertura ended without saving the work on " + casePath + ". A copy was kept at " + time + ".",
                recover,
                discard,
                new ButtonType("Later", ButtonBar.ButtonData.CANCEL_CLOSE));
        return answer.equals(recover) || answer.equals(discard)
                ? Optional.of(answer.equals(recover))
                : Optional.empty();
    }

    @Override
    public Optional<GoalSet> askStructures(GoalMatching matching) {
        GridPane grid = new GridPane(16, 6);
        List<Optional<Structure>> choices = Stream.concat(
                        Stream.of(Optional.<Structure>empty()),
                        matching.candidates().stream().map(Optional::of))
                .toList();
        for (String name : matching.names()) {
            ComboBox<Optional<Structure>> picker = new ComboBox<>(FXCollections.observableArrayList(choices));
            picker.setConverter(
                    Widgets.naming(choice -> choice.map(Structure::name).orElse("Leave its goals out"), ""));
            picker.setValue(matching.choice(name));
            picker.setPrefWidth(240);
            picker.valueProperty()
                    .addListener((property, before, choice) -> matching.choose(name, choice.orElse(null)));
            grid.addRow(
                    grid.getRowCount(),
                    new Label(name),
                    Widgets.described(picker, "Structure for " + name, "The case's structure that stands for " + name));
        }
        ScrollPane scroll = new ScrollPane(grid);
        scroll.setMinHeight(Math.min(380, 32 * matching.names().size()));
        scroll.setPrefHeight(scroll.getMinHeight());
        ButtonType use = Dialogs.confirming("Use the goals");
        return dialogs.create(
                        "Match the structures",
                        new VBox(
                                12,
                                Widgets.paragraph(
                                        "The goals name structures that this case lacks, or has no dose for."),
                                scroll),
                        use,
                        ButtonType.CANCEL)
                .showAndWait()
                .filter(use::equals)
                .map(yes -> matching.result());
    }

    @Override
    public Optional<Double> askReferenceDose(Path path) {
        TextField gy = Widgets.described(
                new TextField(), "Reference dose in Gy", "The dose over the whole course that 1 stands for");
        Label problem = Widgets.styled(new Label(), "caption", Styles.DANGER);
        BooleanSupplier valid = Widgets.validate(
                gy, problem.textProperty(), text -> new ImportOptions(false, 0, List.of(), Formats.number(text)));
        ButtonType load = Dialogs.confirming("Load");
        Dialog<ButtonType> dialog = dialogs.create(
                "Give the reference dose",
                new VBox(
                        10,
                        Widgets.paragraph(
                                path.getFileName()
                                        + " holds a relative dose. How many Gy, over the whole course, does a value of 1 stand for?"),
                        gy,
                        problem),
                load,
                ButtonType.CANCEL);
        Widgets.follow(
                () -> dialog.getDialogPane()
                        .lookupButton(load)
                        .setDisable(gy.getText().isBlank() || !valid.getAsBoolean()),
                gy.textProperty());
        return dialog.showAndWait().filter(load::equals).map(yes -> Formats.number(gy.getText()));
    }

    @Override
    public Optional<Choice> askChoice(Path path, List<Choice> entries) {
        ListView<Choice> picker = new ListView<>(FXCollections.observableArrayList(entries));
        picker.getSelectionModel().selectFirst();
        picker.setPrefHeight(180);
        ButtonType open = Dialogs.confirming("Open");
        return dialogs.create(
                        "Choose what to open",
                        new VBox(
                                12,
                                Widgets.paragraph(path.getFileName()
                                        + " holds more than one case, and nothing in it says which is meant."),
                                Widgets.described(picker, "Cases", "The case to open")),
                        open,
                        ButtonType.CANCEL)
                .showAndWait()
                .filter(open::equals)
                .map(yes -> picker.getSelectionModel().getSelectedItem());
    }
}
