package apertura.ui.chart;

import apertura.delivery.Delivery;
import apertura.evaluation.picture.Drr;
import apertura.evaluation.picture.Silhouette;
import apertura.evaluation.quality.Complexity;
import apertura.model.BadInputException;
import apertura.model.BeamGeometry;
import apertura.model.Case;
import apertura.model.ClinicPlan;
import apertura.model.Decimals;
import apertura.model.GoalSet;
import apertura.model.Machine;
import apertura.model.Plan;
import apertura.model.SavedPlan;
import apertura.model.Structure;
import apertura.model.Target;
import apertura.model.TreatmentBeam;
import apertura.ui.controls.Ink;
import apertura.ui.controls.Widgets;
import apertura.ui.viewmodel.CaseViewModel;
import apertura.ui.viewmodel.Formats;
import apertura.ui.viewmodel.Latest;
import apertura.ui.viewmodel.PlanEntry;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import javafx.animation.KeyFrame;
import javafx.animation.Timeline;
import javafx.beans.InvalidationListener;
import javafx.beans.property.ObjectProperty;
import javafx.beans.property.SimpleObjectProperty;
import javafx.beans.value.ObservableValue;
import javafx.scene.Node;
import javafx.scene.control.Label;
import javafx.scene.control.Slider;
import javafx.scene.control.TableView;
import javafx.scene.control.ToggleButton;
import javafx.scene.image.Image;
import javafx.scene.image.PixelFormat;
import javafx.scene.image.WritableImage;
import javafx.scene.layout.BorderPane;
import javafx.scene.layout.GridPane;
import javafx.scene.layout.VBox;
import javafx.util.Duration;
import org.jspecify.annotations.Nullable;

/** The beams of the plan on display, ours or a clinic's: their angles, their figures, and each one's shapes as the source sees them. */
public final class BeamsPane extends GridPane {
    /** A replay takes this long for each control point of a beam that moves, and {@link #SEGMENT_FRAMES} times as long for a segment. */
    private static final Duration FRAME = Duration.millis(70);

    private static final int SEGMENT_FRAMES = 8;
    private static final int DRR_PIXELS = 280;

    private final CaseViewModel viewModel;
    private final TableView<TreatmentBeam> table = Widgets.table("beams", "The plan's beams");
    private final Label empty = Widgets.muted("");
    private final Slider shape =
            Widgets.described(new Slider(0, 1, 0), "Shape", "Go through the beam's segments or control points");
    private final Label summary = Widgets.styled(Widgets.paragraph(""), "caption");
    private final ToggleButton anatomy = Widgets.described(
            new ToggleButton("DRR"),
            "DRR",
            "Show the opening on a radiograph, with the skin and every structure that is ticked");
    private final Timeline player = new Timeline(new KeyFrame(FRAME, event -> advance()));
    private final ObjectProperty<@Nullable Sight> sight = new SimpleObjectProperty<>();
    private final Latest sequencer = new Latest("monitor units");
    private final Latest projector = new Latest("beam's-eye view");
    private Listing listing = Listing.NONE;

    /** @param speeds of the machine, if it is known */
    private record Listing(List<TreatmentBeam> beams, Machine.@Nullable Speeds speeds, String summary) {
        static final Listing NONE = new Listing(List.of(), null, "");

        static Listing of(Case patientCase, Plan plan, Machine machine, List<Target> targets) {
            try {
                Delivery delivery = Delivery.regardless(patientCase, plan, machine);
                Complexity figures = Complexity.of(delivery, plan.courseFractions(), targets);
                return new Listing(
                        delivery.beams(),
                        machine.speeds(),
                        (delivery.calibrated() ? "MU a fraction" : "Nominal MU a fraction")
                                + (Double.isFinite(figures.muPerGy())
                                        ? " · " + Decimals.fixed(figures.muPerGy(), 0) + " MU/Gy"
                                        : "")
                                + " · edge " + Decimals.fixed(figures.edgePerMm(), 3) + "/mm · MCS "
                                + Decimals.fixed(figures.modulationScore(), 2));
            } catch (BadInputException e) {
                return new Listing(List.of(), null, Formats.sentence(e.getMessage() + "."));
            }
        }
    }

    /** It follows the plan only while it is on screen, since projecting the targets is work. */
    public BeamsPane(CaseViewModel viewModel, ObservableValue<Ink> ink) {
        this.viewModel = viewModel;
        table.setPlaceholder(empty);
        table.getColumns()
                .addAll(List.of(
                        Widgets.textColumn(
                                "Beam", 52, beam -> beam.number() + (beam.name().isEmpty() ? "" : ": " + beam.name())),
                        Widgets.textColumn(
                                "Gantry",
                                84,
                                beam -> degrees(beam.geometry().angle().gantryDeg())
                                        + (beam.isArc() ? "–" + degrees(beam.lastGantryDeg()) : "")),
                        Widgets.numberColumn(
                                "Couch",
                                54,
                                beam -> degrees(beam.geometry().angle().couchDeg())),
                        Widgets.numberColumn(
                                "Coll.", 46, beam -> degrees(beam.geometry().collimatorDeg())),
                        Widgets.numberColumn(
                                "MV",
                                46,
                                beam -> (beam.geometry().energyMv() > 0
                                                ? Decimals.plain(beam.geometry().energyMv())
                                                : "–")
                                        + (beam.geometry().unflattened() ? " FFF" : "")),
                        Widgets.numberColumn(
                                "MU", 54, beam -> Double.isNaN(beam.mu()) ? "–" : Decimals.fixed(beam.mu(), 1)),
                        Widgets.numberColumn("Shapes", 60, beam -> Integer.toString(beam.shapes().length))));
        table.getStyleClass().add("framed");
        summary.setMinHeight(USE_PREF_SIZE);
        shape.setId("beam-shape");
        shape.setBlockIncrement(1);
        player.setCycleCount(Timeline.INDEFINITE);
        ToggleButton play =
                Widgets.described(new ToggleButton("Play"), "Play", "Go through the beams as the machine does");
        play.setId("beam-play");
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
        table.getSelectionModel().selectedItemProperty().addListener((property, before, beam) -> choose(beam));
        anatomy.setId("beam-drr");
        Widgets.follow(this::project, shape.valueProperty(), anatomy.selectedProperty());
        viewModel.hidden().addListener((InvalidationListener) hidden -> project());
        Widgets.follow(
                this::follow,
                viewModel.shown().plan(),
                viewModel.shown().clinic(),
                viewModel.editor().goals(),
                sceneProperty());
        Node ring = new BeamRing(
                viewModel, ink, sight.map(now -> now.beam().geometry().angle()));
        Node dial = new ArcDial(ink, sight);
        BorderPane angles = new BorderPane();
        Widgets.follow(
                () -> angles.setCenter(sight.get() != null && sight.get().beam().isArc() ? dial : ring), sight);
        addRow(
                0,
                angles,
                new VBox(2, Widgets.growing(table), summary),
                new VBox(
                        Widgets.growing(new BeamView(viewModel, ink, sight, false)),
                        Widgets.styled(
                                Widgets.row(Widgets.rigid(play), Widgets.growing(shape), Widgets.rigid(anatomy)),
                                "tab-tools")),
                new BeamView(viewModel, ink, sight, true));
        Widgets.divide(this, 19, 37, 24, 20);
    }

    static String degrees(double angle) {
        return Decimals.plain(Math.rint(10 * angle) / 10) + "°";
    }

    private void follow() {
        Plan plan = viewModel.shown().plan().get();
        ClinicPlan clinic = viewModel.shown().clinic().get();
        empty.setText(
                viewModel.selected().get() == null
                        ? "Optimise to get apertures."
                        : "The beams of this dose are not known.");
        if (getScene() == null || plan == null) {
            list(getScene() == null || clinic == null ? Listing.NONE : new Listing(clinic.beams(), null, ""));
            return;
        }
        Case patientCase = viewModel.patientCase();
        List<Target> targets = viewModel.goals().targets(patientCase);
        Machine machine = viewModel
                .selectedOwn()
                .map(PlanEntry.Own::saved)
                .filter(saved -> saved.plan().equals(plan))
                .orElse(new SavedPlan(plan, GoalSet.EMPTY, viewModel.settings(), null))
                .machine()
                .orElse(Machine.GENERIC);
        sequencer.run(() -> Listing.of(patientCase, plan, machine, targets), found -> {
            if (plan.equals(viewModel.shown().plan().get())) {
                list(found);
            }
        });
    }

    private void list(Listing found) {
        int place = Math.max(0, table.getSelectionModel().getSelectedIndex());
        listing = found;
        summary.setText(found.summary);
        table.getSelectionModel().clearSelection();
        table.getItems().setAll(found.beams);
        table.getSelectionModel().select(Math.min(place, found.beams.size() - 1));
        project();
    }

    private void choose(@Nullable TreatmentBeam beam) {
        shape.setValue(0);
        shape.setMax(beam == null ? 0 : beam.shapes().length - 1);
        shape.setDisable(shape.getMax() == 0);
        player.setRate(beam == null || beam.isDynamic() ? 1 : 1.0 / SEGMENT_FRAMES);
        if (beam != null && listing.speeds == null) {
            summary.setText(
                    Formats.sentence(Stream.concat(Stream.of(beam.technique().toString()), beam.particulars().stream())
                            .collect(Collectors.joining(", "))));
        }
        project();
    }

    private void advance() {
        if (Math.round(shape.getValue()) < shape.getMax()) {
            shape.setValue(Math.rint(shape.getValue()) + 1);
        } else if (!listing.beams.isEmpty()) {
            shape.setValue(0);
            table.getSelectionModel().select((table.getSelectionModel().getSelectedIndex() + 1) % listing.beams.size());
        }
    }

    private void project() {
        TreatmentBeam beam = table.getSelectionModel().getSelectedItem();
        if (beam == null) {
            sight.set(listing.beams.isEmpty() ? null : sight.get());
            return;
        }
        Case patientCase = viewModel.patientCase();
        List<Structure> aimedAt = viewModel.goals().targets(patientCase).stream()
                .map(Target::structure)
                .toList();
        List<Structure> targets = !aimedAt.isEmpty()
                ? aimedAt
                : patientCase.structures().stream()
                        .filter(s -> s.isNamedAsTarget() && !viewModel.hidden().contains(s))
                        .toList();
        int index = Math.min(beam.shapes().length - 1, (int) Math.round(shape.getValue()));
        BeamGeometry from =
                beam.geometryAt(beam.points().get(beam.shapes()[index]).gantryDeg());
        Listing listed = listing;
        Sight last = Optional.ofNullable(sight.get())
                .filter(old -> old.beam().equals(beam))
                .orElse(null);
        boolean radiographed = anatomy.isSelected();
        List<Structure> outlined = !radiographed
                ? targets
                : Stream.of(
                                patientCase.body().stream(),
                                patientCase.structures().stream()
                                        .filter(s -> s.size() > 0
                                                && !viewModel.hidden().contains(s)),
                                targets.stream())
                        .flatMap(some -> some)
                        .distinct()
                        .toList();
        boolean sameView = last != null
                && !beam.isArc()
                && (last.radiograph() != null) == radiographed
                && last.outlines().stream().map(Silhouette::structure).toList().equals(outlined);
        projector.run(
                () -> {
                    Fluence fluence = last != null ? last.fluence() : Fluence.of(beam);
                    return sameView && last != null
                            ? new Sight(
                                    listed.beams,
                                    beam,
                                    index,
                                    listed.speeds,
                                    fluence,
                                    targets,
                                    last.outlines(),
                                    last.radiograph())
                            : new Sight(
                                    listed.beams,
                                    beam,
                                    index,
                                    listed.speeds,
                                    fluence,
                                    targets,
                                    outlined.stream()
                                            .map(structure -> Silhouette.of(patientCase, structure, from))
                                            .toList(),
                                    radiographed ? radiograph(patientCase, from, fluence) : null);
                },
                seen -> {
                    if (beam.equals(table.getSelectionModel().getSelectedItem())) {
                        sight.set(seen);
                    }
                });
    }

    private static @Nullable Image radiograph(Case patientCase, BeamGeometry from, Fluence fluence) {
        return Drr.of(patientCase, from, Sight.around(fluence), DRR_PIXELS)
                .map(pixels -> {
                    WritableImage image = new WritableImage(DRR_PIXELS, DRR_PIXELS);
                    image.getPixelWriter()
                            .setPixels(
                                    0,
                                    0,
                                    DRR_PIXELS,
                                    DRR_PIXELS,
                                    PixelFormat.getIntArgbInstance(),
                                    pixels,
                                    0,
                                    DRR_PIXELS);
                    return image;
                })
                .orElse(null);
    }
}
