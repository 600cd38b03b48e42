package apertura.ui.chart;

import apertura.dose.delivery.Delivery;
import apertura.dose.delivery.TreatmentBeam;
import apertura.model.BadInputException;
import apertura.model.Case;
import apertura.model.Decimals;
import apertura.model.GoalSet;
import apertura.model.Machine;
import apertura.model.Plan;
import apertura.ui.controls.Ink;
import apertura.ui.controls.Widgets;
import apertura.ui.viewmodel.CaseViewModel;
import apertura.ui.viewmodel.Latest;
import apertura.ui.viewmodel.PlanEntry;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import javafx.animation.KeyFrame;
import javafx.animation.Timeline;
import javafx.beans.property.ObjectProperty;
import javafx.beans.property.SimpleObjectProperty;
import javafx.beans.value.ObservableValue;
import javafx.scene.control.Label;
import javafx.scene.control.Slider;
import javafx.scene.control.TableView;
import javafx.scene.control.ToggleButton;
import javafx.scene.layout.GridPane;
import javafx.scene.layout.VBox;
import javafx.util.Duration;
import org.jspecify.annotations.Nullable;

/** Plays a plan's arcs: the monitor units around the patient, and the aperture as the beam sees it while the gantry turns. */
public final class ArcPane extends GridPane {
    /** A replay takes this long for each control point. */
    private static final Duration FRAME = Duration.millis(70);

    private final CaseViewModel viewModel;
    private final TableView<TreatmentBeam> table = Widgets.table("arcs", "The plan's arcs");
    private final Slider place =
            Widgets.described(new Slider(0, 1, 0), "Control point", "Go through the arcs' control points");
    private final Label summary = Widgets.styled(Widgets.paragraph(""), "caption");
    private final Timeline player = new Timeline(new KeyFrame(
            FRAME, event -> place.setValue(Math.round(place.getValue() + 1) % (place.getMax() + 1))));
    private final ObjectProperty<@Nullable Moment> moment = new SimpleObjectProperty<>();
    private final Latest sequencer = new Latest("monitor units");
    private final Latest projector = new Latest("beam's-eye view");
    private @Nullable Delivery delivery;

    /** One control point of one arc. */
    record Moment(Delivery delivery, TreatmentBeam arc, int point, List<Silhouette> targets) {}

    public ArcPane(CaseViewModel viewModel, ObservableValue<Ink> ink) {
        this.viewModel = viewModel;
        table.getColumns()
                .addAll(List.of(
                        Widgets.textColumn(
                                "Gantry",
                                120,
                                arc -> ClinicBeamsPane.degrees(arc.gantryDeg(0)) + " to "
                                        + ClinicBeamsPane.degrees(
                                                arc.gantryDeg(arc.segments().size() - 1))
                                        + (arc.isClockwise() ? " CW" : " CC")),
                        Widgets.numberColumn(
                                "Coll.",
                                50,
                                arc -> ClinicBeamsPane.degrees(arc.geometry().collimatorDeg())),
                        Widgets.numberColumn(
                                "Points",
                                55,
                                arc -> Integer.toString(arc.segments().size())),
                        Widgets.numberColumn("MU", 60, arc -> Decimals.fixed(arc.mu(), 1))));
        table.getStyleClass().add("framed");
        table.setOnMouseClicked(event -> place.setValue(pointsIn(table.getItems()
                .subList(0, Math.max(0, table.getSelectionModel().getSelectedIndex())))));
        summary.setMinHeight(USE_PREF_SIZE);
        place.setId("arc-place");
        place.setBlockIncrement(1);
        player.setCycleCount(Timeline.INDEFINITE);
        ToggleButton play = Widgets.described(new ToggleButton("Play"), "Play", "Turn the gantry through the arcs");
        play.setId("arc-play");
        Widgets.follow(
                () -> {
                    if (play.isSelected() && getScene() != null) {
                        player.play();
                    } else {
                        player.stop();
                    }
                },
                play.selectedProperty(),
                sceneProperty());
        Widgets.follow(this::follow, viewModel.shown().plan(), sceneProperty());
        Widgets.follow(this::project, place.valueProperty(), viewModel.editor().goals());
        addRow(
                0,
                Widgets.growing(new ArcDial(ink, moment)),
                new VBox(
                        Widgets.growing(new ArcView(viewModel, ink, moment)),
                        Widgets.styled(Widgets.row(Widgets.rigid(play), Widgets.growing(place)), "tab-tools")),
                new VBox(2, Widgets.growing(table), summary));
        Widgets.divide(this, 30, 38, 32);
    }

    private static int pointsIn(List<TreatmentBeam> arcs) {
        return arcs.stream().mapToInt(arc -> arc.segments().size()).sum();
    }

    private void follow() {
        Plan plan = getScene() != null ? viewModel.shown().plan().get() : null;
        if (plan == null || !plan.isArc()) {
            list(null);
            return;
        }
        Case patientCase = viewModel.patientCase();
        PlanEntry entry = viewModel.selected().get();
        Machine own = entry != null && entry.plan().equals(plan)
                ? entry.saved().machine().orElse(null)
                : plan.isComputed() ? plan.machine() : viewModel.settings().machine();
        Machine machine = Objects.requireNonNullElse(own, Machine.GENERIC);
        sequencer.run(() -> deliver(patientCase, plan, machine), delivered -> {
            if (plan.equals(viewModel.shown().plan().get())) {
                list(delivered.orElse(null));
                summary.setText(delivered
                        .map(Delivery::summary)
                        .orElse("Its machine cannot deliver these arcs; Export says why."));
            }
        });
    }

    private static Optional<Delivery> deliver(Case patientCase, Plan plan, Machine machine) {
        try {
            return Optional.of(Delivery.of(patientCase, plan, machine));
        } catch (BadInputException e) {
            return Optional.empty();
        }
    }

    private void list(@Nullable Delivery shown) {
        delivery = shown;
        table.getItems().setAll(shown == null ? List.of() : shown.beams());
        place.setMax(Math.max(1, pointsIn(table.getItems()) - 1));
        project();
    }

    private void project() {
        Delivery shown = delivery;
        if (shown == null) {
            moment.set(null);
            return;
        }
        int index = 0;
        int point = (int) Math.round(place.getValue());
        while (point >= shown.beams().get(index).segments().size()) {
            point -= shown.beams().get(index++).segments().size();
        }
        table.getSelectionModel().select(index);
        TreatmentBeam arc = shown.beams().get(index);
        int at = point;
        Case patientCase = viewModel.patientCase();
        GoalSet goals = viewModel.goals();
        projector.run(
                () -> new Moment(
                        shown,
                        arc,
                        at,
                        goals.targets(patientCase).stream()
                                .map(target -> Silhouette.of(patientCase, target.structure(), arc.geometryAt(at)))
                                .toList()),
                seen -> moment.set(shown.equals(delivery) ? seen : null));
    }
}
