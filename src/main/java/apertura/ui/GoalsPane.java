package apertura.ui;

import apertura.model.BadInputException;
import apertura.model.Structure;
import apertura.model.Vec3;
import apertura.ui.controls.Action;
import apertura.ui.controls.Widgets;
import apertura.ui.viewmodel.CaseViewModel;
import apertura.ui.viewmodel.Documents;
import apertura.ui.viewmodel.OpenCase;
import apertura.ui.viewmodel.TypedGoals;
import atlantafx.base.controls.Spacer;
import atlantafx.base.theme.Styles;
import java.util.Objects;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.Function;
import javafx.beans.binding.Bindings;
import javafx.beans.property.SimpleStringProperty;
import javafx.beans.property.StringProperty;
import javafx.geometry.Pos;
import javafx.scene.control.ComboBox;
import javafx.scene.control.Label;
import javafx.scene.control.MenuButton;
import javafx.scene.control.TextField;
import javafx.scene.input.Clipboard;
import javafx.scene.layout.HBox;
import javafx.scene.layout.VBox;
import org.kordamp.ikonli.feather.Feather;
import org.kordamp.ikonli.javafx.FontIcon;

/** The goal table, with the row that adds a goal and the notices that bear on the values. */
final class GoalsPane extends VBox {
    private final CaseViewModel viewModel;
    private final StringProperty problem = new SimpleStringProperty("");

    GoalsPane(
            CaseViewModel viewModel, GoalActions goals, PlanActions plans, WarningsPane warnings, Consumer<Vec3> goTo) {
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
                        Widgets.rigid(adder(table, goals.documents)),
                        Widgets.rigid(remove.iconButton()),
                        message,
                        new Spacer(),
                        Widgets.rigid(Widgets.described(protocols, "Protocol", "Replace the goals with a template")),
                        Widgets.rigid(goals.loadGoals.flatButton()),
                        Widgets.rigid(goals.saveGoals.iconButton())),
                "tab-tools");
        tools.disableProperty().bind(viewModel.opened().isNull());
        HBox remedies = Widgets.row(
                Widgets.shownWhen(plans.recompute.flatButton(), viewModel.isOutdated()),
                plans.continuePlan.flatButton(),
                plans.reweight.flatButton());
        getChildren()
                .addAll(
                        tools,
                        table.view(),
                        new QualityStrip(viewModel, goTo),
                        warnings.banner(Widgets.rigid(remedies)));
    }

    private HBox adder(GoalTable table, Documents documents) {
        ComboBox<Structure> picker = Widgets.described(new ComboBox<>(), "Structure", "The structure of the new goal");
        picker.setId("new-structure");
        picker.setConverter(Widgets.naming(Structure::name, ""));
        picker.setPrefWidth(150);
        picker.setVisibleRowCount(16);
        viewModel.opened().addListener((property, before, now) -> {
            String name = picker.getValue() == null ? "" : picker.getValue().name();
            picker.getItems().setAll(viewModel.openCase().dosedStructures());
            picker.getSelectionModel().selectFirst();
            picker.getItems().stream()
                    .filter(structure -> structure.name().equals(name))
                    .findFirst()
                    .ifPresent(picker::setValue);
        });
        viewModel.looks().structure().addListener((property, before, now) -> {
            if (picker.getItems().contains(now)) {
                picker.setValue(now);
            }
        });
        Function<String, TypedGoals> read = typed -> TypedGoals.of(typed, picker.getValue(), viewModel.goalRows());
        Runnable showLast = () -> table.view().scrollTo(table.view().getItems().size());
        TextField text = new TextField() {
            /** A field holds one line, so a list is added as it is pasted. */
            @Override
            public void paste() {
                String pasted = Objects.requireNonNullElse(
                        Clipboard.getSystemClipboard().getString(), "");
                if (pasted.strip().lines().count() < 2) {
                    super.paste();
                    return;
                }
                try {
                    problem.set("");
                    documents.addGoals(read.apply(pasted), showLast);
                } catch (BadInputException e) {
                    problem.set("Nothing was pasted: " + e.getMessage());
                }
            }
        };
        Widgets.described(
                text,
                "New goal",
                "For example V50 <= 30%, D95% >= 68 Gy, Dmean <= 26 Gy, Rx 70 Gy, alpha/beta 2 Gy or Dmax <= 50 Gy EQD2; or a goal file's line, such as Cord: Dmax <= 45 Gy. A list of those can be pasted");
        text.setId("new-goal");
        text.setPromptText("V50 <= 30%  or  Cord: Dmax <= 45 Gy");
        text.setPrefWidth(240);
        BooleanSupplier valid = Widgets.validate(text, problem, typed -> typed.isBlank() ? typed : read.apply(typed));
        viewModel.opened().map(OpenCase::source).addListener((property, before, now) -> text.clear());
        Runnable add = () -> {
            if (text.getText().isBlank()) {
                text.requestFocus();
            } else if (valid.getAsBoolean()) {
                documents.addGoals(read.apply(text.getText()), () -> {
                    text.clear();
                    showLast.run();
                });
            }
        };
        text.setOnAction(event -> add.run());
        return Widgets.row(picker, text, new Action("Add", Feather.PLUS, "Add the goal (Enter)", add).button());
    }
}
