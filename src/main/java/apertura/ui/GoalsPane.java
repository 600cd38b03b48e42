package apertura.ui;

import apertura.model.GoalSet;
import apertura.model.Structure;
import apertura.model.Vec3;
import apertura.ui.controls.Action;
import apertura.ui.controls.Widgets;
import apertura.ui.viewmodel.CaseViewModel;
import apertura.ui.viewmodel.Figures;
import apertura.ui.viewmodel.OpenCase;
import apertura.ui.viewmodel.PlanEntry;
import atlantafx.base.controls.Spacer;
import atlantafx.base.theme.Styles;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Stream;
import javafx.beans.binding.Bindings;
import javafx.beans.property.BooleanProperty;
import javafx.beans.property.SimpleBooleanProperty;
import javafx.beans.property.SimpleStringProperty;
import javafx.beans.property.StringProperty;
import javafx.geometry.Pos;
import javafx.scene.Node;
import javafx.scene.control.ComboBox;
import javafx.scene.control.Label;
import javafx.scene.control.MenuButton;
import javafx.scene.control.TextField;
import javafx.scene.layout.HBox;
import javafx.scene.layout.VBox;
import org.kordamp.ikonli.feather.Feather;
import org.kordamp.ikonli.javafx.FontIcon;

/** The goal table, with the row that adds a goal and the notices that bear on the values. */
final class GoalsPane extends VBox {
    private final CaseViewModel viewModel;
    private final StringProperty problem = new SimpleStringProperty("");

    GoalsPane(CaseViewModel viewModel, GoalActions goals, PlanActions plans, Consumer<Vec3> goTo) {
        this.viewModel = viewModel;
        GoalTable table = new GoalTable(viewModel, problem);
        VBox empty = new VBox(
                10,
                Widgets.muted("Add a goal above, load a file of goals, or start from a protocol."),
                Widgets.shownWhen(goals.useSuggestedGoals.button(), goals.useSuggestedGoals.enabled()));
        empty.setAlignment(Pos.CENTER);
        table.view().setPlaceholder(empty);
        Label message = Widgets.styled(new Label(), "caption", Styles.DANGER);
        message.setId("goal-problem");
        message.textProperty().bind(problem);
        message.setWrapText(true);
        message.setMaxHeight(28);
        MenuButton protocols = Widgets.styled(new MenuButton("Protocol", new FontIcon(Feather.BOOK_OPEN)), Styles.FLAT);
        goals.protocols.forEach(protocol -> protocols.getItems().add(protocol.menuItem()));
        Action remove = new Action(
                        "Remove goal", Feather.TRASH_2, "Remove the selected goals (Delete)", table::removeSelected)
                .when(Bindings.isNotEmpty(table.view().getSelectionModel().getSelectedItems()));
        HBox tools = Widgets.styled(
                Widgets.row(
                        Widgets.rigid(adder(table)),
                        Widgets.rigid(remove.iconButton()),
                        message,
                        new Spacer(),
                        Widgets.rigid(Widgets.described(protocols, "Protocol", "Replace the goals with a template")),
                        Widgets.rigid(goals.loadGoals.flatButton()),
                        Widgets.rigid(goals.saveGoals.iconButton())),
                "tab-tools");
        tools.disableProperty().bind(viewModel.opened().isNull());
        getChildren().addAll(tools, table.view(), new QualityStrip(viewModel, goTo), notice(plans));
    }

    private HBox adder(GoalTable table) {
        ComboBox<Structure> picker = Widgets.described(new ComboBox<>(), "Structure", "The structure of the new goal");
        picker.setId("new-structure");
        picker.setConverter(Widgets.naming(Structure::name, ""));
        picker.setPrefWidth(150);
        picker.setVisibleRowCount(16);
        viewModel.opened().addListener((property, before, now) -> {
            picker.getItems().setAll(viewModel.openCase().dosedStructures());
            picker.getSelectionModel().selectFirst();
        });
        TextField text = Widgets.described(
                new TextField(),
                "New goal",
                "For example V50 <= 30%, V20 <= 800 cc, D95% >= 68 Gy, D2cc <= 70 Gy, Dmax <= 45 Gy, Dmean <= 26 Gy or Rx 70 Gy");
        text.setId("new-goal");
        text.setPromptText("V50 <= 30%  or  Dmax <= 45 Gy");
        text.setPrefWidth(210);
        Function<String, GoalSet> added = typed -> viewModel.goalRows().adding(picker.getValue(), typed);
        BooleanSupplier valid = Widgets.validate(
                text, problem, typed -> typed.isBlank() || picker.getValue() == null ? typed : added.apply(typed));
        Runnable add = () -> {
            if (text.getText().isBlank() || picker.getValue() == null) {
                text.requestFocus();
            } else if (valid.getAsBoolean()) {
                viewModel.editor().setGoals(added.apply(text.getText()));
                text.clear();
                table.view().scrollTo(table.view().getItems().size());
            }
        };
        text.setOnAction(event -> add.run());
        return Widgets.row(picker, text, new Action("Add", Feather.PLUS, "Add the goal (Enter)", add).button());
    }

    private Node notice(PlanActions plans) {
        Label text = Widgets.paragraph("");
        text.setGraphic(new FontIcon(Feather.ALERT_TRIANGLE));
        text.setId("notice");
        BooleanProperty changed = new SimpleBooleanProperty();
        Widgets.follow(
                () -> {
                    Figures figures = viewModel.shown().figures().get();
                    PlanEntry entry = viewModel.selected().get();
                    List<String> notices = new ArrayList<>();
                    changed.set(false);
                    if (figures != null && entry != null && !figures.estimated()) {
                        viewModel.changeSince(entry).ifPresent(what -> {
                            changed.set(true);
                            notices.add(what.describe(entry));
                        });
                        notices.addAll(figures.warnings());
                        Stream.of(viewModel.setup().notice().get())
                                .filter(said -> !said.isEmpty())
                                .forEach(notices::add);
                    }
                    OpenCase opened = viewModel.opened().get();
                    if (opened != null) {
                        notices.addAll(opened.notes().warnings());
                    }
                    text.setText(String.join(" ", notices));
                },
                viewModel.shown().figures(),
                viewModel.setup().notice(),
                viewModel.selected(),
                viewModel.opened(),
                viewModel.editor().inputs());
        HBox remedies = Widgets.row(
                Widgets.shownWhen(plans.recompute.flatButton(), viewModel.isOutdated()),
                plans.continuePlan.flatButton(),
                plans.reweight.flatButton());
        HBox notice = Widgets.styled(
                Widgets.row(text, new Spacer(), Widgets.shownWhen(Widgets.rigid(remedies), changed)), "notice");
        notice.setMinHeight(USE_PREF_SIZE);
        return Widgets.shownWhen(notice, text.textProperty().isNotEmpty());
    }
}
