package apertura.ui.export;

import apertura.io.dicom.DicomExport;
import apertura.model.Case;
import apertura.ui.controls.Widgets;
import javafx.beans.binding.BooleanExpression;
import javafx.scene.control.CheckBox;
import javafx.scene.control.Label;
import javafx.scene.layout.VBox;

/** Asks whether an export is anonymous and, where the clinic has the CT and the structures, whether to copy them. */
final class AnatomyChoice extends VBox {
    private final CheckBox anonymise = new CheckBox("Leave out the patient's name, ID and study");
    private final CheckBox copy = new CheckBox("Write a copy of the CT and all structures");

    AnatomyChoice(Case patientCase, Choices last, BooleanExpression dicom) {
        super(8);
        anonymise.setId("export-anonymous");
        anonymise.setSelected(last.anonymise());
        getChildren().add(anonymise);
        String attachment = DicomExport.attachment(patientCase);
        if (!attachment.isEmpty()) {
            copy.setId("export-copy");
            copy.setSelected(last.copyAnatomy());
            copy.disableProperty().bind(anonymise.selectedProperty().or(dicom.not()));
            Label note = Widgets.styled(Widgets.paragraph(attachment), "caption");
            note.visibleProperty()
                    .bind(copy.disableProperty().or(copy.selectedProperty()).not());
            getChildren().addAll(copy, note);
        }
    }

    boolean anonymise() {
        return anonymise.isSelected();
    }

    boolean copy() {
        return copy.isSelected() && !copy.isDisable();
    }
}
