package apertura.ui.chart;

import apertura.model.Aperture;
import apertura.model.Beam;
import apertura.model.Case;
import apertura.model.Decimals;
import apertura.model.GoalSet;
import apertura.model.Plan;
import apertura.model.PlanBeam;
import apertura.ui.controls.Ink;
import apertura.ui.controls.Widgets;
import apertura.ui.viewmodel.CaseViewModel;
import apertura.ui.viewmodel.Formats;
import apertura.ui.viewmodel.Latest;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import javafx.beans.property.ObjectProperty;
import javafx.beans.property.SimpleObjectProperty;
import javafx.beans.value.ObservableValue;
import javafx.scene.control.TableView;
import javafx.scene.layout.ColumnConstraints;
import javafx.scene.layout.GridPane;
import javafx.scene.layout.RowConstraints;
import org.jspecify.annotations.Nullable;

/** The ring of angles, the plan's apertures, and the chosen one as its beam sees it. */
public final class BeamsPane extends GridPane {
    private final CaseViewModel viewModel;
    private final TableView<Row> table = Widgets.table("apertures", "Apertures");
    private final ObjectProperty<BeamView.@Nullable Sight> sight = new SimpleObjectProperty<>();
    private final Latest projector = new Latest("beam's-eye view");

    private record Row(PlanBeam beam, int number) {
        Aperture aperture() {
            return beam.apertures().get(number - 1);
        }
    }

    /** It follows the plan only while it is on screen, since projecting the targets is work. */
    public BeamsPane(CaseViewModel viewModel, ObservableValue<Ink> ink) {
        this.viewModel = viewModel;
        table.setPlaceholder(Widgets.muted("Optimise to get apertures."));
        table.getColumns()
                .addAll(List.of(
                        Widgets.textColumn("Gantry", 70, row -> Formats.angle(row.beam.angle())),
                        Widgets.numberColumn("No.", 45, row -> Integer.toString(row.number)),
                        Widgets.numberColumn(
                                "Weight",
                                65,
                                row -> Formats.weight(row.aperture().weight())),
                        Widgets.numberColumn("Area", 75, row -> Decimals.fixed(areaCm2(row), 1) + " cm²")));
        table.getStyleClass().add("framed");
        table.getSelectionModel().selectedItemProperty().addListener((property, before, row) -> project(row));
        viewModel.opened().addListener((property, before, now) -> sight.set(null));
        Widgets.follow(
                () -> list(getScene() != null ? viewModel.shown().plan().get() : null),
                viewModel.shown().plan(),
                viewModel.editor().goals(),
                sceneProperty());
        addRow(
                0,
                Widgets.growing(
                        new BeamRing(viewModel, ink, sight.map(now -> now.beam().angle()))),
                table,
                new BeamView(viewModel, ink, sight, false),
                new BeamView(viewModel, ink, sight, true));
        for (int percent : new int[] {23, 24, 26, 27}) {
            ColumnConstraints column = new ColumnConstraints();
            column.setPercentWidth(percent);
            getColumnConstraints().add(column);
        }
        RowConstraints row = new RowConstraints();
        row.setPercentHeight(100);
        getRowConstraints().add(row);
    }

    private double areaCm2(Row row) {
        Beam beam = viewModel.patientCase().beam(row.beam.angle());
        return Arrays.stream(beam.openBeamlets(row.aperture()))
                .mapToDouble(j -> beam.beamlets().get(j).areaCm2())
                .sum();
    }

    private void list(@Nullable Plan plan) {
        int place = Math.max(0, table.getSelectionModel().getSelectedIndex());
        List<Row> rows = Stream.ofNullable(plan)
                .flatMap(shown -> shown.beams().stream())
                .flatMap(beam ->
                        IntStream.rangeClosed(1, beam.apertures().size()).mapToObj(n -> new Row(beam, n)))
                .toList();
        table.getSelectionModel().clearSelection();
        table.getItems().setAll(rows);
        if (rows.isEmpty()) {
            sight.set(null);
        } else {
            table.getSelectionModel().select(Math.min(place, rows.size() - 1));
        }
    }

    private void project(@Nullable Row row) {
        if (row == null) {
            return;
        }
        Case patientCase = viewModel.patientCase();
        GoalSet goals = viewModel.goals();
        Beam beam = patientCase.beam(row.beam.angle());
        projector.run(
                () -> new BeamView.Sight(
                        beam,
                        row.number,
                        row.aperture(),
                        beam.fluence(row.beam.apertures()),
                        goals.targets(patientCase).stream()
                                .map(target -> Silhouette.of(patientCase, target.structure(), beam.geometry()))
                                .toList()),
                seen -> {
                    if (row.equals(table.getSelectionModel().getSelectedItem())) {
                        sight.set(seen);
                    }
                });
    }
}
