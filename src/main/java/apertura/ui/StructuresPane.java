package apertura.ui;

import apertura.model.Case;
import apertura.model.Definition;
import apertura.model.Structure;
import apertura.ui.controls.Action;
import apertura.ui.controls.Ink;
import apertura.ui.controls.Widgets;
import apertura.ui.viewmodel.CaseViewModel;
import apertura.ui.viewmodel.Formats;
import atlantafx.base.controls.Spacer;
import atlantafx.base.theme.Tweaks;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import javafx.beans.InvalidationListener;
import javafx.scene.control.CheckBox;
import javafx.scene.control.ContextMenu;
import javafx.scene.control.Label;
import javafx.scene.control.ListCell;
import javafx.scene.control.ListView;
import javafx.scene.control.MenuItem;
import javafx.scene.input.KeyCode;
import javafx.scene.input.KeyEvent;
import javafx.scene.layout.VBox;
import org.jspecify.annotations.Nullable;
import org.kordamp.ikonli.feather.Feather;

/** The case's structures, each with its colour, its volume and a switch. It is the legend of every other pane. */
final class StructuresPane extends VBox {
    private final CaseViewModel viewModel;
    private final ListView<Structure> list =
            Widgets.styled(new ListView<Structure>(), "side-list", Tweaks.EDGE_TO_EDGE);

    StructuresPane(CaseViewModel viewModel, StructureActions actions, Consumer<Structure> goTo) {
        this.viewModel = viewModel;
        list.setId("structures");
        list.setAccessibleText("Structures");
        list.setFixedCellSize(22);
        list.setPrefHeight(160);
        list.setMinHeight(44);
        list.setPlaceholder(Widgets.muted("Open a case to see its structures."));
        list.setCellFactory(view -> new StructureCell());
        viewModel.opened().addListener((property, before, now) -> {
            // An edited structure stays selected.
            Optional<String> name =
                    Optional.ofNullable(viewModel.looks().structure().get()).map(Structure::name);
            list.getSelectionModel().clearSelection();
            list.getItems().setAll(viewModel.patientCase().structures());
            list.getItems().stream()
                    .filter(structure -> name.equals(Optional.of(structure.name())))
                    .findFirst()
                    .ifPresent(list.getSelectionModel()::select);
            list.refresh();
        });
        viewModel.hidden().addListener((InvalidationListener) hidden -> list.refresh());
        list.getSelectionModel()
                .selectedItemProperty()
                .addListener(
                        (property, before, now) -> viewModel.looks().structure().set(now));
        viewModel.looks().structure().addListener((property, before, now) -> {
            if (now == null) {
                list.getSelectionModel().clearSelection();
            } else {
                list.getSelectionModel().select(now);
            }
        });
        list.setContextMenu(
                new ContextMenu(actions.all().stream().map(Action::contextItem).toArray(MenuItem[]::new)));
        list.setOnMouseClicked(event -> {
            if (event.getClickCount() == 2) {
                selected().ifPresent(goTo);
            }
        });
        list.addEventFilter(KeyEvent.KEY_PRESSED, event -> {
            if (event.getCode() == KeyCode.SPACE) {
                selected().ifPresent(this::toggle);
            } else if (event.getCode() == KeyCode.ENTER) {
                selected().ifPresent(goTo);
            }
        });
        Action all = new Action("Show all", Feather.EYE, "Show every structure", viewModel.hidden()::clear);
        Action none = new Action(
                "Hide all",
                Feather.EYE_OFF,
                "Hide every structure",
                () -> viewModel.hidden().addAll(list.getItems()));
        getChildren()
                .addAll(
                        Widgets.header("Structures", actions.create.iconButton(), all.iconButton(), none.iconButton()),
                        Widgets.growing(list));
    }

    private Optional<Structure> selected() {
        return Optional.ofNullable(list.getSelectionModel().getSelectedItem());
    }

    private void toggle(Structure structure) {
        if (!viewModel.hidden().remove(structure)) {
            viewModel.hidden().add(structure);
        }
    }

    private final class StructureCell extends ListCell<Structure> {
        StructureCell() {
            // The list's width decides, so that a long name is cut and no scroll bar appears.
            setPrefWidth(0);
        }

        @Override
        protected void updateItem(@Nullable Structure structure, boolean empty) {
            super.updateItem(structure, empty);
            if (structure == null) {
                setGraphic(null);
                setTooltip(null);
                return;
            }
            CheckBox shown = Widgets.described(
                    new CheckBox(),
                    "Show " + structure.name(),
                    "Show " + structure.name() + " on the DVH and the slices");
            shown.setSelected(!viewModel.hidden().contains(structure));
            shown.setFocusTraversable(false);
            shown.setOnAction(event -> toggle(structure));
            String colour =
                    Ink.of(viewModel.patientCase(), structure).toString().replace("0x", "#");
            shown.setStyle("-color-accent-emphasis: " + colour + "; -color-fg-default: " + colour);
            Case patientCase = viewModel.patientCase();
            Label figures = Widgets.styled(
                    new Label(Stream.of(
                                    structure.traits().original() == null ? "" : "edited",
                                    viewModel.openCase().coverage(structure),
                                    patientCase
                                            .density(structure)
                                            .map(density -> "ρ " + Formats.significant(density))
                                            .orElse(""),
                                    structure.size() == 0 ? "" : Formats.volume(patientCase.volumeCc(structure)))
                            .filter(part -> !part.isEmpty())
                            .collect(Collectors.joining(" · "))),
                    "caption");
            String defined = patientCase.definitions().stream()
                    .filter(definition -> definition.name().equals(structure.name()))
                    .map(Definition::brief)
                    .collect(Collectors.joining("\n"));
            setTooltip(defined.isEmpty() ? null : Widgets.tooltip(defined.strip()));
            setGraphic(Widgets.row(shown, new Label(structure.name()), new Spacer(), Widgets.rigid(figures)));
            setAccessibleText(structure.name() + ", " + figures.getText());
        }
    }
}
