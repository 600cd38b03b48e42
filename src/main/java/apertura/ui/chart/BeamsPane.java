package apertura.ui.chart;

import apertura.dose.delivery.Delivery;
import apertura.dose.quality.Complexity;
import apertura.model.Aperture;
import apertura.model.BadInputException;
import apertura.model.BeamGeometry;
import apertura.model.Beamlet;
import apertura.model.Case;
import apertura.model.Decimals;
import apertura.model.GoalSet;
import apertura.model.Machine;
import apertura.model.Plan;
import apertura.model.PlanBeam;
import apertura.model.Target;
import apertura.ui.controls.Ink;
import apertura.ui.controls.Widgets;
import apertura.ui.viewmodel.CaseViewModel;
import apertura.ui.viewmodel.Formats;
import apertura.ui.viewmodel.Latest;
import apertura.ui.viewmodel.PlanEntry;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import javafx.beans.property.ObjectProperty;
import javafx.beans.property.SimpleObjectProperty;
import javafx.beans.value.ObservableValue;
import javafx.scene.control.Label;
import javafx.scene.control.TableView;
import javafx.scene.layout.GridPane;
import javafx.scene.layout.VBox;
import org.jspecify.annotations.Nullable;

/** The ring of angles, the plan's apertures, and the chosen one as its beam sees it. */
public final class BeamsPane extends GridPane {
    private final CaseViewModel viewModel;
    private final TableView<Row> table = Widgets.table("apertures", "Apertures");
    private final ObjectProperty<BeamView.@Nullable Sight> sight = new SimpleObjectProperty<>();
    private final Label complexity = Widgets.styled(Widgets.paragraph(""), "caption");
    private final Latest sequencer = new Latest("monitor units");
    private final Latest projector = new Latest("beam's-eye view");

    private record Row(Plan plan, PlanBeam beam, int number, double mu) {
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
                        Widgets.numberColumn("MU", 65, row -> Decimals.fixed(row.mu, 1)),
                        Widgets.numberColumn("Area", 75, row -> Decimals.fixed(areaCm2(row), 1) + " cm²")));
        table.getStyleClass().add("framed");
        complexity.setMinHeight(USE_PREF_SIZE);
        table.getSelectionModel().selectedItemProperty().addListener((property, before, row) -> project(row));
        viewModel.opened().addListener((property, before, now) -> sight.set(null));
        Widgets.follow(
                this::follow,
                viewModel.shown().plan(),
                viewModel.shown().figures(),
                viewModel.editor().goals(),
                sceneProperty());
        addRow(
                0,
                Widgets.growing(new BeamRing(viewModel, ink, sight.map(BeamView.Sight::angle))),
                new VBox(2, Widgets.growing(table), complexity),
                new BeamView(viewModel, ink, sight, false),
                new BeamView(viewModel, ink, sight, true));
        Widgets.divide(this, 23, 24, 26, 27);
    }

    private double areaCm2(Row row) {
        return row.plan.opening(viewModel.patientCase(), row.beam, row.aperture()).stream()
                .mapToDouble(Beamlet::areaCm2)
                .sum();
    }

    private void follow() {
        Plan plan = getScene() != null ? viewModel.shown().plan().get() : null;
        if (plan == null) {
            complexity.setText("");
            list(null, Double.NaN);
            return;
        }
        Case patientCase = viewModel.patientCase();
        List<Target> targets = viewModel.goals().targets(patientCase);
        PlanEntry entry = viewModel.selected().get();
        Machine machine = Optional.ofNullable(entry)
                .filter(own -> own.plan().equals(plan))
                .flatMap(own -> own.saved().machine())
                .orElse(plan.isComputed() ? plan.requireMachine() : Machine.GENERIC);
        sequencer.run(() -> Units.of(patientCase, plan, machine, targets), units -> {
            if (plan.equals(viewModel.shown().plan().get())) {
                complexity.setText(units.caption);
                list(plan, units.muPerWeight);
            }
        });
    }

    private record Units(double muPerWeight, String caption) {
        static Units of(Case patientCase, Plan plan, Machine machine, List<Target> targets) {
            String basis = machine.isCalibrated() ? "MU a fraction" : "Nominal MU a fraction";
            try {
                Delivery delivery = Delivery.of(patientCase, plan, machine);
                Complexity figures = Complexity.of(delivery, plan.fractions(), targets);
                return new Units(
                        delivery.muPerWeight(),
                        basis
                                + (Double.isFinite(figures.muPerGy())
                                        ? " · " + Decimals.fixed(figures.muPerGy(), 0) + " MU/Gy"
                                        : "")
                                + " · edge " + Decimals.fixed(figures.edgePerMm(), 3) + "/mm · MCS "
                                + Decimals.fixed(figures.modulationScore(), 2));
            } catch (BadInputException e) {
                return new Units(Delivery.muPerWeight(patientCase, machine), basis);
            }
        }
    }

    private void list(@Nullable Plan plan, double muPerWeight) {
        int place = Math.max(0, table.getSelectionModel().getSelectedIndex());
        List<Row> rows = Stream.ofNullable(plan)
                .flatMap(shown -> shown.beams().stream())
                .flatMap(beam -> IntStream.rangeClosed(1, beam.apertures().size())
                        .mapToObj(n -> new Row(
                                Objects.requireNonNull(plan),
                                beam,
                                n,
                                beam.apertures().get(n - 1).weight()
                                        * muPerWeight
                                        / Objects.requireNonNull(plan).fractions())))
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
        BeamGeometry beam = row.beam.geometryIn(patientCase);
        projector.run(
                () -> new BeamView.Sight(
                        beam.angle(),
                        row.number,
                        row.aperture(),
                        FluenceMap.of(patientCase, row.plan, row.beam),
                        goals.targets(patientCase).stream()
                                .map(target -> Silhouette.of(patientCase, target.structure(), beam))
                                .toList()),
                seen -> {
                    if (row.equals(table.getSelectionModel().getSelectedItem())) {
                        sight.set(seen);
                    }
                });
    }
}
