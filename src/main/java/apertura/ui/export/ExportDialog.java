package apertura.ui.export;

import apertura.delivery.Delivery;
import apertura.io.dicom.DicomExport;
import apertura.io.export.Format;
import apertura.io.exportdata.ExportData;
import apertura.model.Case;
import apertura.ui.controls.Dialogs;
import apertura.ui.controls.Widgets;
import apertura.ui.viewmodel.PlanEntry;
import atlantafx.base.theme.Styles;
import java.util.List;
import java.util.Optional;
import javafx.beans.property.ObjectProperty;
import javafx.beans.property.SimpleObjectProperty;
import javafx.scene.Node;
import javafx.scene.control.ButtonType;
import javafx.scene.control.Dialog;
import javafx.scene.control.Label;
import javafx.scene.layout.GridPane;
import javafx.scene.layout.Priority;
import javafx.scene.layout.VBox;

/** Asks for the format and the machine, and says at once whether that machine can deliver the plan. */
final class ExportDialog {

    private final Dialogs dialogs;
    private final Case patientCase;
    private final PlanEntry entry;
    private final ObjectProperty<Format> format;
    private final MachinePicker machine;

    private final AnatomyChoice anatomy;
    private final Forecast forecast = new Forecast(Delivery::summary);

    ExportDialog(Dialogs dialogs, Case patientCase, PlanEntry entry, Choices last) {
        this.dialogs = dialogs;
        this.patientCase = patientCase;
        this.entry = entry;
        format = new SimpleObjectProperty<>(last.format());
        machine = new MachinePicker(dialogs, "machine", "The machine to deliver the plan on");
        machine.choose(entry.saved().machine().orElse(last.machine()));
        anatomy = new AnatomyChoice(patientCase, last, format.isEqualTo(Format.DICOM));
    }

    Optional<Choices> ask() {
        ButtonType export = Dialogs.confirming("Export…");
        Dialog<ButtonType> dialog = dialogs.create("Export " + entry.name().get(), form(), export, ButtonType.CANCEL);
        dialog.getDialogPane().lookupButton(export).setId("export-confirm");
        dialog.getDialogPane()
                .lookupButton(export)
                .disableProperty()
                .bind(forecast.summary().isEmpty());
        Widgets.follow(
                () -> forecast.update(
                        patientCase, entry.plan(), machine.chosen().get()),
                machine.chosen());
        return dialog.showAndWait()
                .filter(export::equals)
                .map(yes -> new Choices(format.get(), machine.chosen().get(), anatomy.anonymise(), anatomy.copy()));
    }

    private Node form() {
        Label contents = Widgets.styled(new Label(), "caption");
        Widgets.follow(() -> contents.setText(contents(format.get())), format);
        Label verdict = Widgets.paragraph("");
        verdict.setId("export-verdict");
        verdict.textProperty().bind(forecast.summary().concat(forecast.refusal()));
        Widgets.follow(
                () -> Styles.addStyleClass(
                        verdict,
                        forecast.refusal().get().isEmpty() ? "strong" : Styles.DANGER,
                        "strong",
                        Styles.DANGER),
                forecast.refusal());
        // Room for a refusal, since a dialog does not grow once it is shown.
        VBox room = new VBox(verdict);
        room.setMinHeight(72);

        GridPane grid = new GridPane(12, 8);
        grid.addRow(
                0,
                Widgets.rigid(new Label("Format")),
                Widgets.segments(format, List.of(Format.values()), Format::name, "What to write"));
        grid.add(contents, 1, 1);
        grid.add(anatomy, 1, 2);
        grid.addRow(3, Widgets.rigid(new Label("Machine")), machine);
        grid.add(room, 1, 4);
        GridPane.setHgrow(room, Priority.ALWAYS);
        room.setPrefWidth(380);
        return new VBox(8, grid, Widgets.styled(Widgets.paragraph(caveat()), "caption"));
    }

    private String caveat() {
        return (entry.plan().isComputed()
                        ? "On another machine than the plan's own, the dose is computed anew. "
                        : "The dose is a sum of the case's beamlets. ")
                + ExportData.RECALCULATE
                + (patientCase.rows().isIdentity() || entry.plan().isComputed()
                        ? ""
                        : " Where the dose is unknown, the RT Dose holds 0 and its comments say so.");
    }

    private String contents(Format of) {
        return switch (of) {
            case DICOM ->
                !DicomExport.attachment(patientCase).isEmpty()
                        ? "A folder with the RT Plan and RT Dose"
                        : "A folder with the RT Plan, RT Dose, RT Structure Set"
                                + (patientCase.ct() == null ? "" : " and CT");
            case PDF -> "A report with goals, DVHs, dose slices, beams and apertures";
            case CSV -> "A folder with tables of DVHs, goals, statistics and leaf positions";
        };
    }
}
