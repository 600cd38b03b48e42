package apertura.ui;

import apertura.model.Goal;
import apertura.model.GoalSet;
import apertura.model.Structure;
import apertura.ui.controls.Ink;
import apertura.ui.controls.Widgets;
import apertura.ui.viewmodel.CaseViewModel;
import apertura.ui.viewmodel.GoalRows;
import java.util.List;
import java.util.Objects;
import java.util.function.BooleanSupplier;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import javafx.application.Platform;
import javafx.beans.property.ReadOnlyObjectWrapper;
import javafx.beans.property.StringProperty;
import javafx.collections.FXCollections;
import javafx.scene.control.ComboBox;
import javafx.scene.control.Control;
import javafx.scene.control.TableCell;
import javafx.scene.control.TableColumn;
import javafx.scene.control.TableView;
import javafx.scene.control.TextField;
import javafx.scene.input.KeyCode;
import javafx.scene.input.KeyEvent;
import org.jspecify.annotations.Nullable;

/** The goal table's editable columns. */
final class GoalEditors {
    private final CaseViewModel viewModel;
    private final TableView<GoalRows.Row> table;
    private final StringProperty problem;

    GoalEditors(CaseViewModel viewModel, TableView<GoalRows.Row> table, StringProperty problem) {
        this.viewModel = viewModel;
        this.table = table;
        this.problem = problem;
    }

    TableColumn<GoalRows.Row, GoalRows.Row> structureColumn() {
        TableColumn<GoalRows.Row, GoalRows.Row> column = editable("Structure", 150, StructureCell::new);
        column.setMinWidth(132);
        return column;
    }

    TableColumn<GoalRows.Row, GoalRows.Row> conditionColumn() {
        return editable("Goal", 215, ConditionCell::new);
    }

    TableColumn<GoalRows.Row, GoalRows.Row> priorityColumn() {
        return editable("Priority", 85, PriorityCell::new);
    }

    private static TableColumn<GoalRows.Row, GoalRows.Row> editable(
            String title, double width, Supplier<EditCell> cell) {
        TableColumn<GoalRows.Row, GoalRows.Row> column = Widgets.column(title, width, ReadOnlyObjectWrapper::new);
        column.setCellFactory(ignored -> cell.get());
        return column;
    }

    /** A cell whose editor changes the view-model's goals, from which the table is then filled again. */
    private abstract class EditCell extends TableCell<GoalRows.Row, GoalRows.Row> {
        abstract void show(GoalRows.Row row);

        abstract Control editor(GoalRows.Row row);

        @Override
        protected void updateItem(GoalRows.@Nullable Row row, boolean empty) {
            super.updateItem(row, empty);
            if (!isEditing()) {
                setText(null);
                setGraphic(null);
                if (row != null) {
                    show(row);
                }
            }
        }

        @Override
        public void startEdit() {
            super.startEdit();
            if (isEditing()) {
                Control editor = editor(getItem());
                editor.setMaxWidth(Double.MAX_VALUE);
                editor.addEventFilter(KeyEvent.KEY_PRESSED, event -> {
                    if (event.getCode() == KeyCode.ESCAPE) {
                        editor.setDisable(true);
                        finish();
                    }
                });
                setText(null);
                setGraphic(editor);
                editor.requestFocus();
            }
        }

        @Override
        public void cancelEdit() {
            super.cancelEdit();
            problem.set("");
            updateItem(getItem(), isEmpty());
        }

        void finish() {
            cancelEdit();
            table.requestFocus();
        }

        GoalSet changed(GoalRows.Row row, Structure structure, String text) {
            Goal goal = row.goal();
            return viewModel
                    .goalRows()
                    .replacing(row, structure, text, goal == null ? Goal.DEFAULT_PRIORITY : goal.priority());
        }

        <T> ComboBox<T> picker(List<T> choices, T now, Function<T, String> name, Function<T, GoalSet> change) {
            ComboBox<T> picker = new ComboBox<>(FXCollections.observableArrayList(choices));
            picker.setAccessibleText(getTableColumn().getText());
            picker.setConverter(Widgets.naming(name, ""));
            picker.setValue(now);
            picker.setOnHidden(event -> Platform.runLater(() -> {
                finish();
                if (!picker.getValue().equals(now) && !picker.isDisable()) {
                    viewModel.editor().setGoals(change.apply(picker.getValue()));
                }
            }));
            Platform.runLater(() -> {
                if (isEditing()) {
                    layout();
                    picker.show();
                }
            });
            return picker;
        }
    }

    private final class StructureCell extends EditCell {
        @Override
        void show(GoalRows.Row row) {
            setText(row.structure().name());
            setGraphic(Widgets.swatch(Ink.of(viewModel.patientCase(), row.structure())));
        }

        @Override
        Control editor(GoalRows.Row row) {
            return picker(
                    viewModel.openCase().dosedStructures(),
                    row.structure(),
                    Structure::name,
                    structure -> changed(row, structure, row.text()));
        }
    }

    private final class ConditionCell extends EditCell {
        @Override
        void show(GoalRows.Row row) {
            setText(row.text());
        }

        @Override
        Control editor(GoalRows.Row row) {
            String before = row.typed();
            TextField field = new TextField(before);
            field.setAccessibleText("Goal for " + row.structure().name());
            field.selectAll();
            BooleanSupplier valid = Widgets.validate(field, problem, text -> changed(row, row.structure(), text));
            Widgets.commitOnLeaving(field, () -> {
                // Escape disables the field, and a row that has gone takes no edit.
                if (!field.isDisable() && table.getItems().contains(row) && valid.getAsBoolean()) {
                    field.setDisable(true);
                    if (isEditing()) {
                        finish();
                    }
                    if (!field.getText().equals(before)) {
                        viewModel.editor().setGoals(changed(row, row.structure(), field.getText()));
                    }
                }
            });
            return field;
        }
    }

    private final class PriorityCell extends EditCell {
        @Override
        void show(GoalRows.Row row) {
            Goal goal = row.goal();
            setEditable(goal != null);
            setText(goal == null ? "" : name(goal.priority()));
        }

        @Override
        Control editor(GoalRows.Row row) {
            List<Integer> priorities =
                    IntStream.rangeClosed(1, Goal.LOWEST_PRIORITY).boxed().toList();
            return picker(
                    priorities,
                    Objects.requireNonNull(row.goal()).priority(),
                    this::name,
                    priority -> viewModel.goalRows().replacing(row, row.structure(), row.typed(), priority));
        }

        private String name(int priority) {
            return priority + (priority == 1 ? " (first)" : priority == Goal.LOWEST_PRIORITY ? " (last)" : "");
        }
    }
}
