package apertura.ui;

import apertura.io.goals.FormulaParser;
import apertura.model.BadInputException;
import apertura.model.Case;
import apertura.model.Decimals;
import apertura.model.Definition;
import apertura.model.DoseStyle;
import apertura.model.Formula;
import apertura.model.Structure;
import apertura.structures.Definitions;
import apertura.ui.controls.Dialogs;
import apertura.ui.controls.Ink;
import apertura.ui.controls.Widgets;
import apertura.ui.viewmodel.CaseViewModel;
import apertura.ui.viewmodel.Formats;
import apertura.ui.viewmodel.StructureEdits;
import atlantafx.base.theme.Styles;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;
import javafx.application.Platform;
import javafx.beans.property.StringProperty;
import javafx.scene.Node;
import javafx.scene.control.ButtonType;
import javafx.scene.control.ColorPicker;
import javafx.scene.control.Dialog;
import javafx.scene.control.Label;
import javafx.scene.control.TextField;
import javafx.scene.layout.VBox;

/** The questions that make a structure or override its density. */
final class StructureDialogs {
    private final CaseViewModel viewModel;
    private final StructureEdits edits;
    private final Dialogs dialogs;

    StructureDialogs(CaseViewModel viewModel, StructureEdits edits, Dialogs dialogs) {
        this.viewModel = viewModel;
        this.edits = edits;
        this.dialogs = dialogs;
    }

    /** Starts from the given structure, and hands over the one that was made. */
    void create(Optional<Structure> from, Consumer<Structure> made) {
        TextField formula = new TextField();
        ask("New structure", "", formula, new FormulaPickers(viewModel.patientCase(), formula, from), made);
    }

    /** Empty for one of the source's, and for one that was drawn. */
    Optional<Formula> formula(Structure structure) {
        return viewModel.patientCase().definitions().stream()
                .flatMap(definition -> definition instanceof Definition.Shape shape
                                && shape.name().equals(structure.name())
                        ? Stream.of(shape.formula())
                        : Stream.empty())
                .filter(formula -> !(formula instanceof Formula.Drawn))
                .findFirst();
    }

    void edit(Structure structure, Consumer<Structure> made) {
        formula(structure)
                .ifPresent(formula -> ask(
                        "Change " + structure.name(),
                        structure.name(),
                        new TextField(formula.toString()),
                        new VBox(),
                        made));
    }

    /** A formula is soon typed again, but what was drawn is not. */
    void remove(Structure structure) {
        ButtonType drop = Dialogs.confirming("Drop it");
        if (formula(structure).isPresent()
                || dialogs.ask(
                                "Drop the drawing of " + structure.name() + "?",
                                "This cannot be undone.",
                                drop,
                                ButtonType.CANCEL)
                        .equals(drop)) {
            edits.remove(structure);
        }
    }

    private String newName(String typed) {
        String name = typed.strip();
        if (viewModel.patientCase().structures().stream().anyMatch(s -> s.name().equals(name))) {
            throw new BadInputException("the case already has a structure of this name");
        }
        return new Definition.Shape(name, new Formula.BodyOnCt()).name();
    }

    /** For a structure that is about to be drawn. */
    Optional<String> name() {
        TextField name = Widgets.described(new TextField(), "Name", "The structure's name");
        name.setId("structure-name");
        return confirmed(
                "Draw a new structure",
                "Draw",
                new VBox(8, Widgets.muted("Name"), name),
                () -> newName(name.getText()),
                name);
    }

    void isodose(Consumer<Structure> made) {
        TextField level = Widgets.described(new TextField("95%"), "Dose", "In Gy, or in % of the highest prescription");
        level.setId("isodose-level");
        TextField name = Widgets.described(new TextField(), "Name", "The structure's name");
        name.setId("structure-name");
        name.promptTextProperty().bind(level.textProperty().map(text -> "Dose " + text.strip()));
        confirmed(
                        "Structure from an isodose",
                        "Make",
                        new VBox(
                                8,
                                Widgets.paragraph(
                                        "All in the patient that gets this dose or more. It stays as it is when the dose changes."),
                                level,
                                Widgets.muted("Name"),
                                name),
                        () -> Map.entry(
                                newName(name.getText().isBlank() ? name.getPromptText() : name.getText()),
                                DoseStyle.Level.parse(level.getText())
                                        .gy(viewModel.scales().colours().referenceGy())),
                        level,
                        name)
                .ifPresent(asked -> edits.addIsodose(
                        asked.getKey(),
                        asked.getValue(),
                        () -> made.accept(viewModel.patientCase().structure(asked.getKey()))));
    }

    void colour(Structure structure) {
        ColorPicker picker = Widgets.described(
                new ColorPicker(Ink.of(viewModel.patientCase(), structure)),
                "Colour",
                "Its colour in the window, the report and DICOM");
        picker.setId("structure-colour");
        confirmed("Colour of " + structure.name(), "Set", picker, picker::getValue)
                .ifPresent(colour -> edits.add(
                        List.of(new Definition.Colour(
                                structure.name(),
                                Integer.parseInt(colour.toString().substring(2, 8), 16))),
                        () -> {}));
    }

    /** Asks until the fields can be read. */
    private <T> Optional<T> confirmed(
            String headline, String verb, Node form, Supplier<T> reading, TextField... fields) {
        Label problem = Widgets.styled(new Label(), "caption", Styles.DANGER);
        ButtonType go = Dialogs.confirming(verb);
        Dialog<ButtonType> dialog = dialogs.create(headline, new VBox(8, form, problem), go, ButtonType.CANCEL);
        Widgets.follow(
                () -> dialog.getDialogPane()
                        .lookupButton(go)
                        .setDisable(SetupActions.read(reading, problem).isEmpty()),
                Stream.of(fields).map(TextField::textProperty).toArray(StringProperty[]::new));
        problem.setText("");
        Stream.of(fields).findFirst().ifPresent(field -> Platform.runLater(field::requestFocus));
        return dialog.showAndWait().filter(go::equals).map(yes -> reading.get());
    }

    private void ask(String headline, String fixedName, TextField formula, Node pickers, Consumer<Structure> made) {
        TextField name = Widgets.described(new TextField(fixedName), "Name", "The structure's name");
        name.setId("structure-name");
        name.setDisable(!fixedName.isEmpty());
        formula.setId("structure-formula");
        Label problem = Widgets.styled(Widgets.paragraph(""), "caption", Styles.DANGER);
        problem.setMinHeight(30);
        Case patientCase = viewModel.patientCase();
        BooleanSupplier valid = Widgets.validate(formula, problem.textProperty(), text -> {
            if (fixedName.isEmpty() && !name.getText().isBlank()) {
                newName(name.getText());
            }
            return FormulaParser.parse(text).names().map(patientCase::structure).toList();
        });
        ButtonType make = Dialogs.confirming("Make");
        Dialog<ButtonType> dialog = dialogs.create(
                headline,
                new VBox(
                        8,
                        Widgets.muted("Name"),
                        name,
                        pickers,
                        Widgets.muted(
                                "Formula, as in a goal file: + 5 mm, - 5 mm, | (union), & (overlap), - (difference)"),
                        Widgets.described(formula, "Formula", "Operators apply from left to right; brackets group"),
                        problem),
                make,
                ButtonType.CANCEL);
        Widgets.follow(
                () -> dialog.getDialogPane()
                        .lookupButton(make)
                        .setDisable(!valid.getAsBoolean() || name.getText().isBlank()),
                name.textProperty(),
                formula.textProperty());
        Platform.runLater(name::requestFocus);
        dialog.showAndWait().filter(make::equals).ifPresent(yes -> {
            Definition shape = new Definition.Shape(name.getText().strip(), FormulaParser.parse(formula.getText()));
            edits.add(
                    fixedName.isEmpty() ? Definitions.withUsualDensities(List.of(shape)) : List.of(shape),
                    () -> made.accept(viewModel.patientCase().structure(shape.name())));
        });
    }

    void density(Structure structure) {
        TextField value = Widgets.described(
                new TextField(viewModel
                        .patientCase()
                        .density(structure)
                        .map(Decimals::plain)
                        .orElse("")),
                "Density",
                "Relative to water: 1 is water and 0 is air");
        value.setId("structure-density");
        Label problem = Widgets.styled(new Label(), "caption", Styles.DANGER);
        Function<String, Definition> typed = text -> new Definition.Density(structure.name(), Formats.number(text));
        BooleanSupplier valid =
                Widgets.validate(value, problem.textProperty(), text -> text.isBlank() ? text : typed.apply(text));
        ButtonType set = Dialogs.confirming("Set");
        Dialog<ButtonType> dialog = dialogs.create(
                "Density of " + structure.name(),
                new VBox(
                        10,
                        Widgets.paragraph(
                                "The electron density relative to water; leave it empty for the source's own. New plans use it."
                                        + " An existing plan keeps its dose, and is marked as outdated until you recompute it."),
                        value,
                        problem),
                set,
                ButtonType.CANCEL);
        Widgets.follow(
                () -> dialog.getDialogPane().lookupButton(set).setDisable(!valid.getAsBoolean()), value.textProperty());
        Platform.runLater(value::requestFocus);
        dialog.showAndWait().filter(set::equals).ifPresent(yes -> {
            if (value.getText().isBlank()) {
                edits.removeDensity(structure);
            } else {
                edits.add(List.of(typed.apply(value.getText())), () -> {});
            }
        });
    }
}
