package apertura.ui.tradeoff;

import apertura.evaluation.Evaluation;
import apertura.evaluation.quality.Change;
import apertura.ui.controls.Widgets;
import apertura.ui.viewmodel.CaseViewModel;
import apertura.ui.viewmodel.Figures;
import apertura.ui.viewmodel.Formats;
import apertura.ui.viewmodel.Latest;
import java.util.List;
import java.util.Optional;
import javafx.scene.control.TableCell;
import javafx.scene.control.TableColumn;
import javafx.scene.control.TableView;
import javafx.scene.layout.VBox;
import org.jspecify.annotations.Nullable;

/** What got better and what got worse from the compared plan to the one on display. */
final class ChangesPane extends VBox {
    private final CaseViewModel viewModel;
    private final TableView<Change> table = Widgets.table("changes", "What got better and worse");
    private final Latest comparing = new Latest("changes");

    ChangesPane(CaseViewModel viewModel) {
        this.viewModel = viewModel;
        table.setPlaceholder(Widgets.muted(
                "Select a plan or move a slider, and press the compare button of another in the plan list."));
        TableColumn<Change, String> verdict = Widgets.textColumn(
                "", 80, change -> Formats.sentence(change.verdict().label()));
        verdict.setCellFactory(column -> new TableCell<>() {
            @Override
            protected void updateItem(@Nullable String text, boolean empty) {
                super.updateItem(text, empty);
                setText(text);
                getStyleClass().removeAll("met", "missed", "quiet");
                getStyleClass().add("Worse".equals(text) ? "missed" : "Better".equals(text) ? "met" : "quiet");
            }
        });
        TableColumn<Change, String> before = Widgets.numberColumn("", 130, change -> change.text(change.before()));
        TableColumn<Change, String> after = Widgets.numberColumn("", 130, change -> change.text(change.after()));
        before.textProperty().bind(viewModel.reference().figures().map(Figures::name));
        after.textProperty().bind(viewModel.shown().figures().map(Figures::name));
        table.getColumns()
                .addAll(List.of(
                        verdict,
                        Widgets.textColumn("Figure", 240, Change::what),
                        before,
                        after,
                        Widgets.numberColumn("Change", 100, Change::differenceText),
                        Widgets.textColumn("", 150, Change::remark)));
        Widgets.follow(
                this::compare,
                viewModel.shown().figures(),
                viewModel.reference().figures(),
                sceneProperty());
        getChildren().add(table);
    }

    private void compare() {
        Evaluation before = viewModel.reference().evaluation().orElse(null);
        Evaluation after = viewModel.shown().evaluation().orElse(null);
        table.getItems().clear();
        if (before != null
                && after != null
                && getScene() != null
                && before.dose().weighting().equals(after.dose().weighting())) {
            comparing.run(() -> Change.between(before, after), changes -> {
                if (viewModel.reference().evaluation().equals(Optional.of(before))
                        && viewModel.shown().evaluation().equals(Optional.of(after))) {
                    table.getItems().setAll(changes);
                }
            });
        }
    }
}
