package apertura.ui.controls;

import apertura.model.BadInputException;
import apertura.model.Structure;
import apertura.ui.viewmodel.CaseViewModel;
import apertura.ui.viewmodel.Formats;
import atlantafx.base.controls.Spacer;
import atlantafx.base.theme.Styles;
import atlantafx.base.theme.Tweaks;
import java.util.List;
import java.util.function.BooleanSupplier;
import java.util.function.Function;
import javafx.application.Platform;
import javafx.beans.property.ObjectProperty;
import javafx.beans.property.ReadOnlyStringWrapper;
import javafx.beans.property.StringProperty;
import javafx.beans.value.ObservableValue;
import javafx.css.PseudoClass;
import javafx.scene.Node;
import javafx.scene.Parent;
import javafx.scene.control.Control;
import javafx.scene.control.Label;
import javafx.scene.control.Labeled;
import javafx.scene.control.TableCell;
import javafx.scene.control.TableColumn;
import javafx.scene.control.TableView;
import javafx.scene.control.TextField;
import javafx.scene.control.ToggleButton;
import javafx.scene.control.Tooltip;
import javafx.scene.input.KeyCode;
import javafx.scene.input.KeyEvent;
import javafx.scene.layout.ColumnConstraints;
import javafx.scene.layout.GridPane;
import javafx.scene.layout.HBox;
import javafx.scene.layout.Priority;
import javafx.scene.layout.Region;
import javafx.scene.layout.RowConstraints;
import javafx.scene.layout.VBox;
import javafx.scene.paint.Color;
import javafx.scene.shape.Rectangle;
import javafx.util.Duration;
import javafx.util.StringConverter;
import org.controlsfx.control.SegmentedButton;
import org.jspecify.annotations.Nullable;

/** The small parts that every pane is built from. */
public final class Widgets {
    private Widgets() {}

    public static <T extends Node> T styled(T node, String... styleClasses) {
        node.getStyleClass().addAll(styleClasses);
        return node;
    }

    /** Gives a control its accessible name and its tooltip. */
    public static <T extends Control> T described(T control, String name, String help) {
        control.setAccessibleText(name);
        control.setAccessibleHelp(help);
        control.setTooltip(tooltip(help));
        if (control instanceof Labeled labeled) {
            // Structures' names hold underscores.
            labeled.setMnemonicParsing(false);
        }
        return control;
    }

    public static Tooltip tooltip(String text) {
        Tooltip tooltip = new Tooltip(text);
        tooltip.setWrapText(true);
        tooltip.setMaxWidth(420);
        tooltip.setShowDelay(Duration.millis(500));
        tooltip.setShowDuration(Duration.seconds(30));
        return tooltip;
    }

    public static Label muted(String text) {
        return styled(new Label(text), Styles.TEXT_MUTED);
    }

    /** A label that wraps and takes the height it needs. */
    public static Label paragraph(String text) {
        Label label = new Label(text);
        label.setWrapText(true);
        label.setMinHeight(Region.USE_PREF_SIZE);
        return label;
    }

    /** A pane's title row, with its tools at the right. */
    public static HBox header(String title, Node... tools) {
        Label label = styled(new Label(title), "pane-title");
        label.setMinWidth(Region.USE_PREF_SIZE);
        HBox header = styled(new HBox(label, new Spacer()), "pane-header");
        header.getChildren().addAll(tools);
        return header;
    }

    public static HBox row(Node... nodes) {
        return styled(new HBox(nodes), "row");
    }

    /** Takes the spare room of its row or column. */
    public static <T extends Node> T growing(T node) {
        HBox.setHgrow(node, Priority.ALWAYS);
        VBox.setVgrow(node, Priority.ALWAYS);
        return node;
    }

    /** Keeps its natural width when its row is short of room. */
    public static <T extends Region> T rigid(T region) {
        region.setMinWidth(Region.USE_PREF_SIZE);
        return region;
    }

    /** Takes no room while hidden. */
    public static <T extends Node> T shownWhen(T node, ObservableValue<Boolean> condition) {
        node.visibleProperty().bind(condition);
        node.managedProperty().bind(condition);
        return node;
    }

    /** The structure's colour and name, for a table cell. */
    public static <S> TableCell<S, Structure> structureCell(CaseViewModel viewModel) {
        return new TableCell<>() {
            @Override
            protected void updateItem(@Nullable Structure structure, boolean empty) {
                super.updateItem(structure, empty);
                setText(structure == null ? null : structure.name());
                setGraphic(structure == null ? null : swatch(Ink.of(viewModel.patientCase(), structure)));
            }
        };
    }

    public static Rectangle swatch(Color colour) {
        Rectangle swatch = new Rectangle(10, 10, colour);
        swatch.setArcWidth(4);
        swatch.setArcHeight(4);
        return swatch;
    }

    /** Joined buttons, of which the one for the property's value is pressed. */
    public static <T> Node segments(ObjectProperty<T> choice, List<T> values, Function<T, String> name, String help) {
        SegmentedButton segments = new SegmentedButton();
        for (T value : values) {
            ToggleButton button = described(new ToggleButton(name.apply(value)), name.apply(value), help);
            button.setOnAction(event -> {
                choice.set(value);
                button.setSelected(true);
            });
            follow(() -> button.setSelected(value.equals(choice.get())), choice);
            segments.getButtons().add(button);
        }
        return segments;
    }

    /** For pickers that are not typed into. */
    public static <T> StringConverter<T> naming(Function<T, String> name, String none) {
        return new StringConverter<>() {
            @Override
            public String toString(@Nullable T value) {
                return value == null ? none : name.apply(value);
            }

            @Override
            public T fromString(String text) {
                throw new UnsupportedOperationException("the picker is not editable");
            }
        };
    }

    public static <S> TableView<S> table(String id, String name) {
        TableView<S> table = styled(new TableView<S>(), Styles.DENSE, Tweaks.EDGE_TO_EDGE);
        table.setId(id);
        table.setAccessibleText(name);
        table.setFixedCellSize(24);
        table.setColumnResizePolicy(TableView.CONSTRAINED_RESIZE_POLICY_ALL_COLUMNS);
        return growing(table);
    }

    public static <S, T> TableColumn<S, T> column(String title, double width, Function<S, ObservableValue<T>> value) {
        TableColumn<S, T> column = new TableColumn<>(title);
        column.setCellValueFactory(cell -> value.apply(cell.getValue()));
        column.setPrefWidth(width);
        // When a scroll bar appears, the columns narrow in mid-layout and their headers miss it.
        column.widthProperty()
                .addListener((property, before, now) -> Platform.runLater(() -> {
                    if (column.getStyleableNode() instanceof Parent header) {
                        header.requestLayout();
                    }
                }));
        column.setSortable(false);
        column.setReorderable(false);
        return column;
    }

    public static <S> TableColumn<S, String> textColumn(String title, double width, Function<S, String> text) {
        return column(title, width, row -> new ReadOnlyStringWrapper(text.apply(row)));
    }

    public static <S> TableColumn<S, String> numberColumn(String title, double width, Function<S, String> text) {
        TableColumn<S, String> column = textColumn(title, width, text);
        column.getStyleClass().add(Tweaks.ALIGN_RIGHT);
        return column;
    }

    /**
     * Tries the field's text whenever it changes. A refusal marks the field and goes to {@code problem}.
     *
     * @return whether the present text passes
     */
    public static BooleanSupplier validate(TextField field, StringProperty problem, Function<String, ?> reading) {
        PseudoClass invalid = PseudoClass.getPseudoClass("invalid");
        Runnable check = () -> {
            try {
                field.pseudoClassStateChanged(invalid, reading.apply(field.getText()) == null);
                problem.set("");
            } catch (BadInputException e) {
                field.pseudoClassStateChanged(invalid, true);
                problem.set(Formats.sentence(String.valueOf(e.getMessage())));
            }
        };
        field.textProperty().addListener((property, before, now) -> check.run());
        return () -> {
            check.run();
            return !field.getPseudoClassStates().contains(invalid);
        };
    }

    /** Commits on Enter, on losing the focus, and before a shortcut acts on what was typed. */
    public static void commitOnLeaving(TextField field, Runnable commit) {
        field.setOnAction(event -> {
            commit.run();
            event.consume();
        });
        field.focusedProperty().addListener((property, before, focused) -> {
            if (!focused) {
                commit.run();
            }
        });
        field.addEventFilter(KeyEvent.KEY_PRESSED, event -> {
            if (event.getCode().isFunctionKey() || (event.isShortcutDown() && event.getCode() == KeyCode.S)) {
                commit.run();
            }
        });
    }

    /** Runs now, and again whenever one of the sources changes. */
    public static void follow(Runnable update, ObservableValue<?>... sources) {
        for (ObservableValue<?> source : sources) {
            source.addListener((property, before, now) -> update.run());
        }
        update.run();
    }

    /** Gives a grid one row of full height, and columns with these percentages of its width. */
    public static void divide(GridPane grid, int... percents) {
        for (int percent : percents) {
            ColumnConstraints column = new ColumnConstraints();
            column.setPercentWidth(percent);
            grid.getColumnConstraints().add(column);
        }
        RowConstraints row = new RowConstraints();
        row.setPercentHeight(100);
        grid.getRowConstraints().add(row);
    }
}
