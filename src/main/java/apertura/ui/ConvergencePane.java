package apertura.ui;

import apertura.ui.chart.ConvergenceChart;
import apertura.ui.controls.Action;
import apertura.ui.controls.Dialogs;
import apertura.ui.controls.Ink;
import apertura.ui.viewmodel.CaseViewModel;
import apertura.ui.viewmodel.Documents;
import apertura.workflow.Curves;
import javafx.beans.binding.Bindings;
import javafx.beans.value.ObservableValue;
import javafx.geometry.Pos;
import javafx.scene.control.Button;
import javafx.scene.layout.StackPane;
import org.kordamp.ikonli.feather.Feather;

/** The convergence chart, with the button that saves its curves. */
final class ConvergencePane extends StackPane {
    ConvergencePane(CaseViewModel viewModel, ObservableValue<Ink> ink, Dialogs dialogs, Documents documents) {
        ConvergenceChart chart = new ConvergenceChart(viewModel, ink);
        Button save = new Action(
                        "Save curves…",
                        Feather.DOWNLOAD,
                        "Write these curves as a CSV table",
                        () -> dialogs.saveFile(
                                        "Save the curves",
                                        viewModel.patientCase().name() + "-convergence",
                                        "csv")
                                .ifPresent(path -> documents.write(path, () -> Curves.save(chart.runs(), path))))
                .when(Bindings.createBooleanBinding(
                        () -> !viewModel.shown().history().get().isEmpty(),
                        viewModel.shown().history()))
                .flatButton();
        save.setId("save-curves");
        setAlignment(save, Pos.BOTTOM_RIGHT);
        getChildren().addAll(chart, save);
    }
}
