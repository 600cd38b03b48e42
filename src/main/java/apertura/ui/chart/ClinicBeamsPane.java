package apertura.ui.chart;

import apertura.model.BeamAngle;
import apertura.model.BeamGeometry;
import apertura.model.Case;
import apertura.model.ClinicBeam;
import apertura.model.ClinicPlan;
import apertura.model.Decimals;
import apertura.model.GoalSet;
import apertura.model.Structure;
import apertura.model.Target;
import apertura.ui.controls.Ink;
import apertura.ui.controls.Widgets;
import apertura.ui.viewmodel.CaseViewModel;
import apertura.ui.viewmodel.Latest;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import javafx.beans.property.ObjectProperty;
import javafx.beans.property.SimpleObjectProperty;
import javafx.beans.value.ObservableValue;
import javafx.scene.control.Slider;
import javafx.scene.control.TableView;
import javafx.scene.layout.GridPane;
import javafx.scene.layout.HBox;
import javafx.scene.layout.VBox;
import org.jspecify.annotations.Nullable;

/** A clinic's beams, and each one's segments or control points as the beam sees them. */
public final class ClinicBeamsPane extends GridPane {
    private final CaseViewModel viewModel;
    private final TableView<ClinicBeam> table = Widgets.table("clinic-beams", "The plan's beams");
    private final Slider shape =
            Widgets.described(new Slider(1, 1, 1), "Shape", "Go through the beam's segments or control points");
    private final ObjectProperty<ClinicBeamView.@Nullable Sight> sight = new SimpleObjectProperty<>();
    private final Latest projector = new Latest("beam's-eye view");

    public ClinicBeamsPane(CaseViewModel viewModel, ObservableValue<Ink> ink) {
        this.viewModel = viewModel;
        table.setPlaceholder(Widgets.muted("This dose has no RT Plan with it, so its beams are unknown."));
        table.getColumns()
                .addAll(List.of(
                        Widgets.textColumn(
                                "Beam", 95, beam -> beam.number() + (beam.name().isEmpty() ? "" : ": " + beam.name())),
                        Widgets.textColumn("Gantry", 95, ClinicBeamsPane::gantry),
                        Widgets.numberColumn(
                                "Couch",
                                55,
                                beam -> degrees(beam.geometry().angle().couchDeg())),
                        Widgets.numberColumn(
                                "Coll.", 50, beam -> degrees(beam.geometry().collimatorDeg())),
                        Widgets.numberColumn(
                                "MV",
                                40,
                                beam -> beam.geometry().energyMv() > 0
                                        ? Decimals.plain(beam.geometry().energyMv())
                                        : "–"),
                        Widgets.numberColumn(
                                "MU", 60, beam -> Double.isNaN(beam.mu()) ? "–" : Decimals.fixed(beam.mu(), 1)),
                        Widgets.textColumn(
                                "Technique",
                                130,
                                beam -> Stream.concat(Stream.of(beam.technique().toString()), beam.extras().stream())
                                        .collect(Collectors.joining(", ")))));
        table.getStyleClass().add("framed");
        shape.setId("clinic-shape");
        shape.setBlockIncrement(1);
        table.getSelectionModel().selectedItemProperty().addListener((property, before, beam) -> {
            shape.setValue(1);
            shape.setMax(beam == null ? 1 : beam.shapes().length);
            shape.setDisable(shape.getMax() <= 1);
            project();
        });
        Widgets.follow(this::project, shape.valueProperty(), viewModel.editor().goals());
        Widgets.follow(
                () -> {
                    ClinicPlan plan = getScene() == null
                            ? null
                            : viewModel.shown().clinic().get();
                    table.getSelectionModel().clearSelection();
                    table.getItems().setAll(plan == null ? List.of() : plan.beams());
                    table.getSelectionModel().selectFirst();
                },
                viewModel.shown().clinic(),
                sceneProperty());
        HBox stepper =
                Widgets.styled(Widgets.row(Widgets.rigid(Widgets.muted("Shape")), Widgets.growing(shape)), "tab-tools");
        addRow(
                0,
                table,
                new VBox(Widgets.growing(new ClinicBeamView(viewModel, ink, sight, false)), stepper),
                new ClinicBeamView(viewModel, ink, sight, true));
        Widgets.divide(this, 48, 27, 25);
    }

    private static String gantry(ClinicBeam beam) {
        String start = degrees(beam.geometry().angle().gantryDeg());
        return beam.technique() == ClinicBeam.Technique.ARC
                ? start + " to "
                        + degrees(beam.points().get(beam.points().size() - 1).gantryDeg())
                : start;
    }

    static String degrees(double angle) {
        return Decimals.plain(Math.rint(10 * angle) / 10) + "°";
    }

    private void project() {
        ClinicBeam beam = table.getSelectionModel().getSelectedItem();
        if (beam == null) {
            sight.set(null);
            return;
        }
        Case patientCase = viewModel.patientCase();
        GoalSet goals = viewModel.goals();
        List<Structure> named = patientCase.structures().stream()
                .filter(s -> s.isNamedAsTarget() && !viewModel.hidden().contains(s))
                .toList();
        int index = Math.min(beam.shapes().length, (int) Math.round(shape.getValue())) - 1;
        projector.run(
                () -> {
                    List<Structure> targets = goals.targets(patientCase).stream()
                            .map(Target::structure)
                            .toList();
                    BeamGeometry start = beam.geometry();
                    BeamGeometry now = new BeamGeometry(
                            new BeamAngle(
                                    beam.points().get(beam.shapes()[index]).gantryDeg(),
                                    start.angle().couchDeg()),
                            start.collimatorDeg(),
                            start.sadMm(),
                            start.isocenterMm(),
                            start.energyMv());
                    return ClinicBeamView.Sight.of(
                            beam,
                            index,
                            (targets.isEmpty() ? named : targets)
                                    .stream()
                                            .map(target -> Silhouette.of(patientCase, target, now))
                                            .toList());
                },
                seen -> {
                    if (beam.equals(table.getSelectionModel().getSelectedItem())) {
                        sight.set(seen);
                    }
                });
    }
}
