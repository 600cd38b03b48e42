package apertura.ui;

import apertura.io.goals.FormulaParser;
import apertura.model.BadInputException;
import apertura.model.Case;
import apertura.model.Decimals;
import apertura.model.Definition;
import apertura.model.Formula;
import apertura.model.Structure;
import apertura.ui.controls.Dialogs;
import apertura.ui.controls.Widgets;
import apertura.ui.viewmodel.CaseViewModel;
import apertura.ui.viewmodel.Formats;
import apertura.ui.viewmodel.StructureEdits;
import atlantafx.base.theme.Styles;
import java.util.List;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.Function;
import javafx.application.Platform;
import javafx.collections.FXCollections;
import javafx.scene.Node;
import javafx.scene.control.ButtonType;
import javafx.scene.control.ComboBox;
import javafx.scene.control.Dialog;
import javafx.scene.control.Label;
import javafx.scene.control.TextField;
import javafx.scene.layout.VBox;

/** The questions that make a structure or override its density. */
final class StructureDialogs {
    /** What the pickers can say. The formula that they write can be edited into anything else. */
    private enum Kind {
        OUTWARDS("Margin outwards"),
        INWARDS("Margin inwards"),
        RING("Ring around"),
        UNION("Union"),
        OVERLAP("Overlap"),
        DIFFERENCE("Difference"),
        BODY("Body from the CT");

        private final String title;

        Kind(String title) {
            this.title = title;
        }

        boolean hasMargin() {
            return this == OUTWARDS || this == INWARDS || this == RING;
        }

        String formula(String first, String second, String mm) {
            return switch (this) {
                case OUTWARDS -> first + " + " + mm + " mm";
                case INWARDS -> first + " - " + mm + " mm";
                case RING -> "(" + first + " + " + mm + " mm) - " + first;
                case UNION -> first + " | " + second;
                case OVERLAP -> first + " & " + second;
                case DIFFERENCE -> first + " - " + second;
                case BODY -> new Formula.BodyOnCt().toString();
            };
        }
    }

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
        ask("New structure", "", formula, pickers(formula, from), made);
    }

    void edit(Structure structure, Consumer<Structure> made) {
        for (Definition definition : viewModel.patientCase().definitions()) {
            if (definition instanceof Definition.Shape shape && shape.name().equals(structure.name())) {
                ask(
                        "Change " + shape.name(),
                        shape.name(),
                        new TextField(shape.formula().toString()),
                        new VBox(),
                        made);
            }
        }
    }

    private Node pickers(TextField formula, Optional<Structure> from) {
        ComboBox<Kind> kind = Widgets.described(
                new ComboBox<>(FXCollections.observableArrayList(Kind.values())),
                "Operation",
                "How the structure is made");
        kind.setConverter(Widgets.naming(value -> value.title, ""));
        kind.setValue(Kind.OUTWARDS);
        ComboBox<Structure> first = picker("First structure", from);
        ComboBox<Structure> second = picker("Second structure", Optional.empty());
        TextField mm = Widgets.described(new TextField("5"), "Margin in mm", "The margin, the same in every direction");
        mm.setPrefColumnCount(3);
        Widgets.follow(
                () -> formula.setText(kind.getValue()
                        .formula(quoted(first), quoted(second), mm.getText().strip())),
                kind.valueProperty(),
                first.valueProperty(),
                second.valueProperty(),
                mm.textProperty());
        return Widgets.row(
                Widgets.rigid(kind),
                Widgets.shownWhen(first, kind.valueProperty().map(value -> value != Kind.BODY)),
                Widgets.shownWhen(second, kind.valueProperty().map(value -> value != Kind.BODY && !value.hasMargin())),
                Widgets.shownWhen(
                        Widgets.row(mm, new Label("mm")), kind.valueProperty().map(Kind::hasMargin)));
    }

    private ComboBox<Structure> picker(String name, Optional<Structure> chosen) {
        List<Structure> structures = viewModel.patientCase().structures().stream()
                .filter(structure -> structure.size() > 0)
                .toList();
        ComboBox<Structure> picker =
                Widgets.described(new ComboBox<>(FXCollections.observableArrayList(structures)), name, name);
        picker.setConverter(Widgets.naming(Structure::name, ""));
        picker.setPrefWidth(150);
        chosen.filter(structures::contains)
                .or(() -> structures.stream().findFirst())
                .ifPresent(picker::setValue);
        return picker;
    }

    private static String quoted(ComboBox<Structure> picker) {
        return picker.getValue() == null ? "" : Formula.quoted(picker.getValue().name());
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
            if (fixedName.isEmpty()
                    && patientCase.structures().stream()
                            .anyMatch(s -> s.name().equals(name.getText().strip()))) {
                throw new BadInputException("the case already has a structure of this name");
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
            edits.add(List.of(shape), () -> made.accept(viewModel.patientCase().structure(shape.name())));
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
