package apertura.ui;

import apertura.evaluation.check.CheckResult;
import apertura.model.ClinicPlan;
import apertura.model.Decimals;
import apertura.model.Note;
import apertura.model.Setting;
import apertura.planning.Planner;
import apertura.ui.controls.Action;
import apertura.ui.controls.Widgets;
import apertura.ui.viewmodel.CaseViewModel;
import apertura.ui.viewmodel.Formats;
import apertura.ui.viewmodel.PlanEntry;
import atlantafx.base.theme.Tweaks;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import javafx.beans.InvalidationListener;
import javafx.beans.property.BooleanProperty;
import javafx.beans.property.SimpleBooleanProperty;
import javafx.geometry.Pos;
import javafx.scene.Node;
import javafx.scene.control.ContextMenu;
import javafx.scene.control.Label;
import javafx.scene.control.ListCell;
import javafx.scene.control.ListView;
import javafx.scene.control.MenuItem;
import javafx.scene.control.ToggleButton;
import javafx.scene.layout.HBox;
import javafx.scene.layout.VBox;
import org.jspecify.annotations.Nullable;
import org.kordamp.ikonli.feather.Feather;
import org.kordamp.ikonli.javafx.FontIcon;

/** Every plan of this work. */
final class PlansPane extends VBox {
    private final CaseViewModel viewModel;

    PlansPane(CaseViewModel viewModel, PlanActions actions) {
        this.viewModel = viewModel;
        ListView<PlanEntry> list = Widgets.styled(new ListView<PlanEntry>(), "side-list", Tweaks.EDGE_TO_EDGE);
        list.setId("plans");
        list.setAccessibleText("Plans");
        list.setFixedCellSize(38);
        list.setPrefHeight(130);
        list.setMinHeight(40);
        list.setPlaceholder(Widgets.muted("Each run is kept here."));
        list.setCellFactory(view -> new PlanCell());
        list.setContextMenu(new ContextMenu(
                actions.onSelected().stream().map(Action::contextItem).toArray(MenuItem[]::new)));
        // The list holds a copy, so that its selection model cannot move the view-model's selection when plans come and
        // go.
        BooleanProperty filling = new SimpleBooleanProperty();
        Runnable fill = () -> {
            filling.set(true);
            if (!list.getItems().equals(viewModel.plans())) {
                list.getItems().setAll(viewModel.plans());
                list.scrollTo(viewModel.plans().size());
            }
            list.getSelectionModel().select(viewModel.selected().get());
            list.refresh();
            filling.set(false);
        };
        viewModel.plans().addListener((InvalidationListener) plans -> fill.run());
        Widgets.follow(
                fill,
                viewModel.selected(),
                viewModel
                        .comparison()
                        .changes()
                        .map(changes -> viewModel.comparison().entries()),
                viewModel.opened(),
                viewModel.editor().inputs());
        list.getSelectionModel().selectedItemProperty().addListener((property, before, entry) -> {
            if (entry != null && !filling.get()) {
                viewModel.selected().set(entry);
            }
        });
        Node[] tools = Stream.of(
                        actions.continuePlan,
                        actions.reweight,
                        actions.normalise,
                        actions.ideal,
                        actions.rename,
                        actions.delete)
                .map(Action::iconButton)
                .toArray(Node[]::new);
        getChildren().addAll(Widgets.header("Plans", tools), Widgets.growing(list));
    }

    private static String describe(PlanEntry.Own own) {
        int goals = own.saved().goals().goals().size();
        return Formats.size(own.saved().plan())
                + (goals == 0 ? "" : " · " + own.metCount() + "/" + goals + " goals")
                + (own.saved().calculation().isMonteCarlo() ? " · Monte Carlo" : "");
    }

    private static String describe(CheckResult check) {
        return "Second check"
                + (!check.point().isCompared() ? "" : check.point().passes() ? " · passed" : " · FAILED");
    }

    private static String describe(ClinicPlan plan) {
        return Stream.of(
                        "Imported",
                        plan.beams().isEmpty()
                                ? ""
                                : Decimals.count(plan.beams().size(), "beam"),
                        plan.dose() == null ? "no dose" : "",
                        plan.label().isBlank() ? "" : plan.name())
                .filter(part -> !part.isEmpty())
                .collect(Collectors.joining(" · "));
    }

    private final class PlanCell extends ListCell<PlanEntry> {
        PlanCell() {
            setPrefWidth(0);
        }

        @Override
        protected void updateItem(@Nullable PlanEntry entry, boolean empty) {
            super.updateItem(entry, empty);
            if (entry == null) {
                setGraphic(null);
                setTooltip(null);
                return;
            }
            HBox title = Widgets.row(Widgets.styled(new Label(entry.name().get()), "strong"));
            entry.own()
                    .map(own -> own.saved().settings())
                    .ifPresent(settings -> title.getChildren()
                            .add(Widgets.styled(
                                    new Label(
                                            settings.isOn(Setting.CONFORMAL)
                                                    ? "Conformal"
                                                    : Planner.title(settings.method())),
                                    "caption")));
            viewModel.changeSince(entry).ifPresent(what -> {
                Label mark = Widgets.styled(new Label(what.mark()), "caption", "changed");
                title.getChildren().add(Widgets.rigid(Widgets.described(mark, mark.getText(), what.describe(entry))));
            });
            String size = entry.own()
                    .map(PlansPane::describe)
                    .or(() -> entry.clinic().map(PlansPane::describe))
                    .or(() -> entry.check().map(PlansPane::describe))
                    .orElseGet(() -> entry.parts().size() == 1
                            ? Formats.sentence(entry.parts().get(0).describe())
                            : "Sum of " + entry.parts().size() + " doses");
            setTooltip(entry.clinic()
                    .filter(plan -> !plan.notes().isEmpty())
                    .map(plan -> Widgets.tooltip(Note.join("\n", plan.notes())))
                    .orElse(null));
            VBox text = new VBox(1, title, Widgets.styled(new Label(size), "caption"));
            text.setAlignment(Pos.CENTER_LEFT);
            HBox row = Widgets.row(Widgets.growing(text));
            if (!entry.equals(viewModel.selected().get())) {
                row.getChildren().add(compareButton(entry));
            }
            setGraphic(row);
            setAccessibleText(entry.name().get() + ", " + size);
        }

        private Node compareButton(PlanEntry entry) {
            ToggleButton button = Widgets.styled(new ToggleButton("", new FontIcon(Feather.COLUMNS)), "compare");
            button.setSelected(viewModel.comparison().entries().contains(entry));
            button.setOnAction(event -> viewModel.toggleCompared(entry));
            return Widgets.rigid(
                    Widgets.described(
                            button,
                            "Compare with " + entry.name().get(),
                            "Compare: show this plan dashed, and its values beside the selected plan's. Any number can be compared"));
        }
    }
}
