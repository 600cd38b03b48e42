package apertura.ui;

import apertura.model.Case;
import apertura.model.ClinicPlan;
import apertura.model.Ct;
import apertura.model.Decimals;
import apertura.model.DoseGrid;
import apertura.model.Grid;
import apertura.model.Note;
import apertura.model.Provenance;
import apertura.model.Vec3;
import apertura.ui.controls.Widgets;
import apertura.ui.viewmodel.CaseViewModel;
import apertura.ui.viewmodel.Formats;
import apertura.ui.viewmodel.OpenCase;
import java.util.stream.Collectors;
import javafx.geometry.VPos;
import javafx.scene.control.Label;
import javafx.scene.control.ScrollPane;
import javafx.scene.layout.GridPane;
import javafx.scene.layout.HBox;
import javafx.scene.layout.VBox;

/** The import summary: what was read and what was assumed. */
final class CasePane extends VBox {
    private final GridPane facts = Widgets.styled(new GridPane(), "summary");

    CasePane(CaseViewModel viewModel, FileActions files, GoalActions goals) {
        ScrollPane scroll = new ScrollPane(facts);
        scroll.setFitToWidth(true);
        scroll.setAccessibleText("Import summary");
        HBox tools = Widgets.row(
                goals.loadGoals.button(),
                Widgets.shownWhen(goals.useSuggestedGoals.button(), goals.useSuggestedGoals.enabled()),
                files.anonymise.button(),
                files.saveCase.button());
        facts.add(Widgets.muted("Open a case to see what was read from it."), 0, 0);
        viewModel.opened().addListener((property, before, now) -> describe(viewModel.openCase()));
        getChildren().addAll(Widgets.styled(tools, "tab-tools"), Widgets.growing(scroll));
    }

    private void describe(OpenCase opened) {
        Case patientCase = opened.patientCase();
        Provenance provenance = patientCase.provenance();
        Ct ct = patientCase.ct();
        int beamlets = patientCase.beams().stream()
                .mapToInt(beam -> beam.beamlets().size())
                .sum();
        String patient = Formats.patient(patientCase.patient());
        facts.getChildren().clear();
        add("Source", opened.source().path() + " (" + provenance.format() + ")");
        add(
                "Patient",
                (patient.isEmpty() ? "No name or ID" : patient) + " · position "
                        + patientCase.patient().position());
        add("Dose grid", patientCase.beams().isEmpty() ? "" : grid(patientCase.grid()));
        add("CT", ct == null ? "None; the slices show the structures" : grid(ct.grid()));
        add(
                "Beams",
                patientCase.beams().isEmpty()
                        ? (patientCase.isPlannable()
                                ? "Computed from the CT as a plan needs them"
                                : "None, and no CT, so plans can be shown and judged here, but not made")
                        : Decimals.count(patientCase.beams().size(), "candidate angle") + " · "
                                + Decimals.count(beamlets, "beamlet"));
        add("Fractions", provenance.fractions() > 0 ? Integer.toString(provenance.fractions()) : "Not stated");
        add(
                "Dose data",
                patientCase.structures().stream()
                        .filter(structure -> !opened.coverage(structure).isEmpty())
                        .map(structure -> structure.name() + ": " + opened.coverage(structure))
                        .collect(Collectors.joining(" · ")));
        for (ClinicPlan plan : patientCase.clinic().plans()) {
            DoseGrid dose = plan.dose();
            add(
                    "Plan",
                    (plan.label().isBlank() ? plan.name() : plan.label() + " (" + plan.name() + ")")
                            + (dose == null
                                    ? ""
                                    : ": up to " + Decimals.fixed(dose.maxGy(), 1) + " Gy on " + grid(dose.grid()))
                            + ". " + Note.join(" ", plan.notes()));
        }
        add("Warnings", String.join("\n", opened.notes().warnings()));
        add("Notes", String.join("\n", opened.notes().assumptions()));
    }

    private void add(String name, String value) {
        if (!value.isEmpty()) {
            Label label = Widgets.rigid(Widgets.muted(name));
            GridPane.setValignment(label, VPos.TOP);
            facts.addRow(facts.getRowCount(), label, Widgets.paragraph(value));
        }
    }

    private static String grid(Grid grid) {
        Vec3 mm = grid.spacingMm();
        return grid.nx() + " × " + grid.ny() + " × " + grid.nz() + " voxels of " + Formats.significant(mm.x()) + " × "
                + Formats.significant(mm.y()) + " × " + Formats.significant(mm.z()) + " mm";
    }
}
