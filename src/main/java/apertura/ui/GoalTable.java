package apertura.ui;

import apertura.evaluation.scenario.Chances;
import apertura.evaluation.scenario.WorstCase;
import apertura.model.Decimals;
import apertura.model.Goal;
import apertura.model.GoalResult;
import apertura.planning.run.Conflict;
import apertura.ui.controls.Widgets;
import apertura.ui.viewmodel.CaseViewModel;
import apertura.ui.viewmodel.Display;
import apertura.ui.viewmodel.Figures;
import apertura.ui.viewmodel.Formats;
import apertura.ui.viewmodel.GoalRows;
import apertura.ui.viewmodel.OpenCase;
import apertura.ui.viewmodel.PlanEntry;
import apertura.ui.viewmodel.SetupView;
import atlantafx.base.theme.Tweaks;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import javafx.beans.Observable;
import javafx.beans.binding.Bindings;
import javafx.beans.property.StringProperty;
import javafx.beans.value.ObservableValue;
import javafx.scene.control.SelectionMode;
import javafx.scene.control.TableCell;
import javafx.scene.control.TableColumn;
import javafx.scene.control.TableView;
import javafx.scene.input.KeyCode;
import javafx.scene.input.KeyEvent;
import org.jspecify.annotations.Nullable;
import org.kordamp.ikonli.feather.Feather;
import org.kordamp.ikonli.javafx.FontIcon;

/** The goals with their achieved values. Rows stay put while values stream in, so that an edit is never cut short. */
final class GoalTable {
    private final CaseViewModel viewModel;
    private final TableView<GoalRows.Row> table = Widgets.table("goals", "Goals");

    private final Map<Display, TableColumn<GoalRows.Row, Mark>> compared = new LinkedHashMap<>();

    /** A cell's content. The tone is a style class. */
    private record Mark(String text, String tone, @Nullable Feather icon) {
        static final Mark NONE = new Mark("", "quiet", null);
        static final Mark WORKING = new Mark("Computing…", "quiet", null);
        static final Mark NOMINAL = new Mark("Nominal only", "quiet", null);
        static final Mark OPEN = new Mark("Not judged", "quiet", Feather.CIRCLE);
    }

    /** What is wrong with the goal being typed goes to {@code problem}. */
    GoalTable(CaseViewModel viewModel, StringProperty problem) {
        this.viewModel = viewModel;
        GoalEditors editors = new GoalEditors(viewModel, table, problem);
        table.setEditable(true);
        table.getSelectionModel().setSelectionMode(SelectionMode.MULTIPLE);
        TableColumn<GoalRows.Row, GoalRows.Row> condition = editors.conditionColumn();
        TableColumn<GoalRows.Row, Mark> achieved = marks("Achieved", 100, viewModel.shown(), this::value, true);

        achieved.textProperty()
                .bind(Bindings.createStringBinding(
                        this::achievedTitle,
                        viewModel.shown().figures(),
                        viewModel.reference().figures()));
        TableColumn<GoalRows.Row, Mark> verdict = marks("Result", 110, viewModel.shown(), this::verdict, false);
        verdict.setMinWidth(110);
        TableColumn<GoalRows.Row, Mark> margin = marks("Margin", 85, viewModel.shown(), this::margin, true);
        Stream.of(achieved, margin).forEach(number -> number.setMinWidth(76));

        table.getColumns()
                .addAll(List.of(
                        editors.structureColumn(),
                        condition,
                        editors.priorityColumn(),
                        achieved,
                        margin,
                        verdict,
                        worstColumn(),
                        chanceColumn(),
                        marks("Remarks", 280, viewModel.shown(), this::remarks, false)));
        viewModel.editor().goals().addListener((property, before, now) -> list());
        viewModel.opened().addListener((property, before, now) -> {
            if (before != null && now != null && before.source().equals(now.source())) {
                list();
            }
        });
        Widgets.follow(this::listCompared, viewModel.comparison().changes());
        viewModel.shown().figures().addListener((property, before, now) -> {
            if (now != null
                    && !now.estimated()
                    && (before == null || !before.name().equals(now.name()))) {
                showFirstMiss(now);
            }
        });
        table.setOnKeyPressed(event -> {
            if (event.getTarget().equals(table)
                    && (event.getCode() == KeyCode.DELETE || event.getCode() == KeyCode.BACK_SPACE)) {
                removeSelected();
            }
        });
        table.addEventFilter(KeyEvent.KEY_PRESSED, event -> {
            if (event.getTarget().equals(table)
                    && (event.getCode() == KeyCode.ENTER || event.getCode() == KeyCode.F2)) {
                table.edit(table.getSelectionModel().getSelectedIndex(), condition);
                event.consume();
            }
        });
    }

    TableView<GoalRows.Row> view() {
        return table;
    }

    void removeSelected() {
        viewModel
                .editor()
                .setGoals(viewModel
                        .goalRows()
                        .without(List.copyOf(table.getSelectionModel().getSelectedItems())));
    }

    /** A column for each compared plan, before the remarks. */
    private void listCompared() {
        List<Display> displays = viewModel.comparison().displays();
        if (!displays.equals(List.copyOf(compared.keySet()))) {
            table.getColumns().removeAll(compared.values());
            compared.clear();
            for (Display display : displays) {
                TableColumn<GoalRows.Row, Mark> column = marks("", 120, display, this::comparedValue, true);
                column.textProperty().bind(display.figures().map(Figures::name));
                column.setMinWidth(80);
                compared.put(display, column);
                table.getColumns().add(table.getColumns().size() - 1, column);
            }
        }
    }

    private void showFirstMiss(Figures figures) {
        table.getItems().stream()
                .filter(row ->
                        result(row, figures).filter(result -> !result.met()).isPresent())
                .findFirst()
                .filter(row -> (row.index() + 2) * table.getFixedCellSize() > table.getHeight())
                .ifPresent(table::scrollTo);
    }

    private void list() {
        int place = table.getSelectionModel().getSelectedIndex();
        table.edit(-1, null);
        table.getItems()
                .setAll(
                        viewModel.goals().isEmpty()
                                ? List.of()
                                : viewModel.goalRows().rows());
        if (place >= 0 && !table.getItems().isEmpty()) {
            table.getSelectionModel()
                    .clearAndSelect(Math.min(place, table.getItems().size() - 1));
        }
    }

    private TableColumn<GoalRows.Row, Mark> worstColumn() {
        SetupView setup = viewModel.setup();
        TableColumn<GoalRows.Row, Mark> column =
                column("", 255, either(setup.shifted(), setup.pending()), this::worst, false);
        column.textProperty()
                .bind(setup.shifted()
                        .map(shifted ->
                                "Worst at " + Decimals.plain(shifted.scenarios().shiftMm()) + " mm, "
                                        + (shifted.scenarios().isRecomputed() ? "recomputed" : "static cloud"))
                        .orElse("Worst case…"));
        column.setMinWidth(240);
        column.visibleProperty().bind(setup.asked().map(asked -> asked.shiftMm() > 0));
        return column;
    }

    private Mark worst(GoalRows.Row row) {
        SetupView.Shifted shifted = viewModel.setup().shifted().get();
        WorstCase judged =
                shifted == null || row.goal() == null ? null : shifted.goals().get(row.goal());
        if (judged == null || judged.nominal().goal().nominal()) {
            return judged == null ? awaited(row) : Mark.NOMINAL;
        }
        Mark value = comparedValue(row, Optional.of(judged.worst().result()));
        String known = judged.leastCoveredShare() < judged.nominal().coveredShare()
                ? " · known in " + Formats.share(judged.leastCoveredShare())
                : "";
        return new Mark(value.text + "  " + judged.worst().shift().direction() + known, value.tone, null);
    }

    private TableColumn<GoalRows.Row, Mark> chanceColumn() {
        SetupView setup = viewModel.setup();
        TableColumn<GoalRows.Row, Mark> column = column(
                "",
                110,
                either(setup.chances(), setup.pending()),
                row -> {
                    Map<Goal, Chances.Chance> chances = setup.chances().get();
                    Chances.Chance chance = chances == null || row.goal() == null ? null : chances.get(row.goal());
                    return chance == null
                            ? awaited(row)
                            : chance.goal().nominal()
                                    ? Mark.NOMINAL
                                    : new Mark(
                                            (chance.met() ? "✓ " : "✗ ") + Decimals.fixed(100 * chance.share(), 1)
                                                    + " %",
                                            chance.met() ? "met" : "missed",
                                            null);
                },
                true);
        column.textProperty().bind(setup.chances().map(known -> "Of courses").orElse("Of courses…"));
        column.visibleProperty().bind(setup.asked().map(asked -> asked.errors() != null));
        return column;
    }

    private static ObservableValue<List<Object>> either(ObservableValue<?> one, ObservableValue<?> other) {
        return Bindings.createObjectBinding(() -> Arrays.<Object>asList(one.getValue(), other.getValue()), one, other);
    }

    private Mark awaited(GoalRows.Row row) {
        return row.goal() == null || viewModel.setup().pending().get().isEmpty() ? Mark.NONE : Mark.WORKING;
    }

    private String achievedTitle() {
        Figures figures = viewModel.shown().figures().get();
        return figures != null && figures.estimated()
                ? "Estimate"
                : figures != null && viewModel.reference().figures().get() != null ? figures.name() : "Achieved";
    }

    private static Optional<GoalResult> result(GoalRows.Row row, @Nullable Figures figures) {
        Goal goal = row.goal();
        return goal == null || figures == null ? Optional.empty() : figures.result(goal);
    }

    private boolean estimated() {
        Figures figures = viewModel.shown().figures().get();
        return figures != null && figures.estimated();
    }

    private Mark value(GoalRows.Row row, Optional<GoalResult> result) {
        return result.map(r -> new Mark((estimated() ? "≈ " : "") + Formats.value(r), "plain", null))
                .orElse(Mark.NONE);
    }

    private Mark comparedValue(GoalRows.Row row, Optional<GoalResult> result) {
        return result.map(r -> new Mark(
                        switch (r.state()) {
                                    case MET -> "✓ ";
                                    case ACCEPTABLE -> "! ";
                                    case MISSED -> "✗ ";
                                }
                                + Formats.value(r),
                        tone(r),
                        null))
                .orElse(Mark.NONE);
    }

    private Mark margin(GoalRows.Row row, Optional<GoalResult> result) {
        return result.map(r -> new Mark(Formats.margin(r), tone(r), null)).orElse(Mark.NONE);
    }

    private Mark verdict(GoalRows.Row row, Optional<GoalResult> result) {
        return result.map(r -> new Mark(
                        Formats.sentence(r.state().id()) + (estimated() ? " (est.)" : ""),
                        tone(r),
                        switch (r.state()) {
                            case MET -> Feather.CHECK_CIRCLE;
                            case ACCEPTABLE -> Feather.ALERT_CIRCLE;
                            case MISSED -> Feather.X_CIRCLE;
                        }))
                .orElse(row.goal() == null ? Mark.NONE : Mark.OPEN);
    }

    private Mark remarks(GoalRows.Row row, Optional<GoalResult> result) {
        PlanEntry entry = viewModel.selected().get();
        Stream<String> conflicts = entry == null || estimated() || result.isEmpty()
                ? Stream.empty()
                : entry.own().stream()
                        .flatMap(own -> own.conflicts().stream())
                        .filter(conflict -> conflict.missed().equals(row.goal()))
                        .map(GoalTable::explain);
        String text = Stream.concat(
                        Stream.of(
                                row.goal() != null
                                        ? Formats.sentence(row.goal().basis().describe())
                                        : row.text().startsWith("Rx")
                                                ? "A prescription steers the plan but is not judged"
                                                : "",
                                result.map(r -> OpenCase.coverage(r.coveredShare()))
                                        .orElse(viewModel.openCase().coverage(row.structure()))),
                        conflicts)
                .filter(part -> !part.isEmpty())
                .collect(Collectors.joining(" · "));
        return new Mark(text, "quiet", null);
    }

    private static String explain(Conflict conflict) {
        return "Missed: " + conflict.cause(goal -> goal.structure() + " " + Formats.condition(goal));
    }

    private static String tone(GoalResult result) {
        return result.state().id();
    }

    private TableColumn<GoalRows.Row, Mark> marks(
            String title,
            double width,
            Display display,
            BiFunction<GoalRows.Row, Optional<GoalResult>, Mark> mark,
            boolean number) {
        return column(
                title,
                width,
                display.figures(),
                row -> mark.apply(row, result(row, display.figures().get())),
                number);
    }

    private TableColumn<GoalRows.Row, Mark> column(
            String title, double width, Observable source, Function<GoalRows.Row, Mark> mark, boolean number) {
        TableColumn<GoalRows.Row, Mark> column = Widgets.column(
                title,
                width,
                row -> Bindings.createObjectBinding(
                        () -> table.getItems().contains(row) ? mark.apply(row) : Mark.NONE, source));
        column.setEditable(false);
        column.getStyleClass().add(number ? Tweaks.ALIGN_RIGHT : "words");
        column.setCellFactory(ignored -> new MarkCell());
        return column;
    }

    private static final class MarkCell extends TableCell<GoalRows.Row, Mark> {

        private String tone = "";
        private @Nullable Feather icon;

        @Override
        protected void updateItem(@Nullable Mark item, boolean empty) {
            super.updateItem(item, empty);
            Mark mark = item == null ? Mark.NONE : item;
            setText(mark.text);
            setTooltip(mark.text.length() > 40 ? Widgets.tooltip(mark.text) : null);
            if (mark.icon != icon) {
                icon = mark.icon;
                setGraphic(icon == null ? null : new FontIcon(icon));
            }
            if (!tone.equals(mark.tone)) {
                getStyleClass().remove(tone);
                tone = mark.tone;
                getStyleClass().add(tone);
            }
        }
    }
}
