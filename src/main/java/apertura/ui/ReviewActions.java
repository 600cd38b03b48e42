package apertura.ui;

import apertura.evaluation.quality.TargetFigures;
import apertura.model.GoalSet;
import apertura.ui.controls.Action;
import apertura.ui.controls.Dialogs;
import apertura.ui.controls.Widgets;
import apertura.ui.viewmodel.CaseViewModel;
import apertura.ui.viewmodel.Jobs;
import apertura.ui.viewmodel.Runs;
import apertura.workflow.LeafErrors;
import apertura.workflow.OpenPlan;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import javafx.application.Platform;
import javafx.beans.binding.BooleanExpression;
import javafx.scene.control.ButtonType;
import javafx.scene.control.Dialog;
import javafx.scene.control.TableView;
import org.kordamp.ikonli.feather.Feather;

/** The actions that set beams by hand, change a plan by hand, and show more of its figures. */
final class ReviewActions {
    final Action beams;
    final Action edit;
    final Action leafErrors;
    final Action targetFigures;

    ReviewActions(CaseViewModel viewModel, Jobs jobs, Dialogs dialogs, Runs runs) {
        BooleanExpression hasPlan = jobs.busy()
                .not()
                .and(viewModel.hasSelected(
                        entry -> entry.is(plan -> plan.delivered().isEmpty())));
        beams = beams(viewModel, dialogs);
        edit = new Action(
                        "Edit a segment…",
                        Feather.EDIT,
                        "Change a segment's monitor units or leaves by hand",
                        () -> new SegmentDialog(viewModel).show(dialogs, runs))
                .when(hasPlan.and(viewModel.hasSelected(entry -> entry.is(plan -> !plan.isArc()))));
        leafErrors = new Action("Leaf errors…", Feather.COLUMNS, "Show the goals if every leaf is 1 mm off", () -> {
                    Supplier<OpenPlan> plan = viewModel.openSelected();
                    GoalSet goals = viewModel.goals();
                    jobs.start(
                            "move the leaves",
                            control -> LeafErrors.of(plan.get(), goals, LeafErrors.USUAL_MM, control),
                            errors -> show(dialogs, "If every leaf is 1 mm off", errors.headings(), errors.rows()));
                })
                .when(hasPlan.and(viewModel.hasGoals()));
        targetFigures = new Action(
                        "Stereotactic figures…",
                        Feather.TARGET,
                        "Show CI, Paddick, GI, R50 and D2cm for each target, and each of its parts",
                        () -> {
                            Supplier<OpenPlan> plan = viewModel.openSelected();
                            GoalSet goals = viewModel.goals();
                            jobs.start(
                                    "measure the targets",
                                    control -> TargetFigures.of(plan.get().evaluate(goals, control)),
                                    targets -> show(
                                            dialogs,
                                            "Stereotactic figures",
                                            TargetFigures.HEADINGS,
                                            targets.stream()
                                                    .map(TargetFigures::cells)
                                                    .toList()));
                        })
                .when(hasPlan.and(viewModel.hasGoals()));
    }

    static Action beams(CaseViewModel viewModel, Dialogs dialogs) {
        return new Action(
                        "Beams by hand…",
                        Feather.CROSSHAIR,
                        "Set the next plan's beams and its isocentre",
                        () -> new BeamsDialog(viewModel, dialogs).show())
                .when(viewModel.opened().isNotNull());
    }

    private static void show(Dialogs dialogs, String title, List<String> headings, List<List<String>> rows) {
        TableView<List<String>> table = Widgets.table("figures", title);
        table.getColumns().add(Widgets.textColumn(headings.get(0), 270, row -> row.get(0)));
        IntStream.range(1, headings.size())
                .forEach(column -> table.getColumns()
                        .add(Widgets.numberColumn(
                                headings.get(column), 540.0 / (headings.size() - 1), row -> row.get(column))));
        table.getItems().setAll(rows);
        table.setPrefHeight(Math.min(420, 60 + 30 * rows.size()));
        // A job's result arrives where no dialog may wait.
        Platform.runLater(() -> {
            Dialog<ButtonType> dialog = dialogs.create(title, table, ButtonType.CLOSE);
            dialog.getDialogPane().setMinWidth(880);
            dialog.showAndWait();
        });
    }
}
