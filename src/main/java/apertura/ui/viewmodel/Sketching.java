package apertura.ui.viewmodel;

import apertura.model.Case;
import apertura.model.Definition;
import apertura.model.Structure;
import apertura.structures.Definitions;
import apertura.structures.Sketch;
import apertura.structures.Stroke;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import javafx.animation.Animation;
import javafx.animation.PauseTransition;
import javafx.application.Platform;
import javafx.beans.binding.BooleanExpression;
import javafx.beans.property.DoubleProperty;
import javafx.beans.property.ObjectProperty;
import javafx.beans.property.ReadOnlyObjectProperty;
import javafx.beans.property.SimpleDoubleProperty;
import javafx.beans.property.SimpleObjectProperty;
import javafx.util.Duration;
import org.jspecify.annotations.Nullable;

/**
 * Drawing a structure. A stroke shows at once. The case takes it up a moment later, and with that the plans are judged
 * anew and the work is kept against a crash.
 */
public final class Sketching {
    private static final int MOST_UNDONE = 200;

    private final CaseViewModel viewModel;
    private final Jobs jobs;
    private final StructureEdits edits;
    private final ObjectProperty<@Nullable Draft> draft = new SimpleObjectProperty<>();
    private final DoubleProperty widthMm = new SimpleDoubleProperty(10);
    private final History<Sketch> history = new History<>(MOST_UNDONE);

    /** Judging takes the cores, so it waits for a pause between strokes. */
    private final PauseTransition pause = new PauseTransition(Duration.millis(400));

    /** The sketch that the case holds, and the one that a job is putting there. */
    private @Nullable Sketch kept;

    private @Nullable Sketch offered;

    /**
     * The structure under the brush.
     *
     * @param before the definitions of its name when drawing began, which undoing everything brings back
     */
    public record Draft(Structure shown, Sketch sketch, Sketch first, List<Definition> before) {
        public String name() {
            return shown.name();
        }

        Draft with(Sketch other) {
            return new Draft(new Structure(name(), new int[0], other.contours(), shown.traits()), other, first, before);
        }
    }

    public Sketching(CaseViewModel viewModel, Jobs jobs, StructureEdits edits) {
        this.viewModel = viewModel;
        this.jobs = jobs;
        this.edits = edits;
        pause.setOnFinished(event -> settle());
        jobs.busy().addListener((property, was, busy) -> Platform.runLater(this::settle));
        viewModel.looks().tool().addListener((property, was, tool) -> Platform.runLater(this::settle));
        // What anything else does to the structure, or to the whole case, ends the drawing.
        viewModel.opened().addListener((property, was, now) -> {
            Draft open = draft.get();
            if (open != null
                    && was != null
                    && now != null
                    && (!was.source().equals(now.source())
                            || !was.patientCase()
                                    .grid()
                                    .equals(now.patientCase().grid())
                            || (offered == null && !named(was, open.name()).equals(named(now, open.name()))))) {
                end();
                viewModel.looks().tool().set(Looks.Tool.CROSSHAIR);
            }
        });
    }

    private static List<Structure> named(OpenCase in, String name) {
        return in.patientCase().structures().stream()
                .filter(structure -> structure.name().equals(name))
                .toList();
    }

    public ReadOnlyObjectProperty<@Nullable Draft> draft() {
        return draft;
    }

    /** Whether the case holds every stroke. */
    private boolean isKept() {
        Draft now = draft.get();
        return now == null || now.sketch.equals(kept);
    }

    public DoubleProperty widthMm() {
        return widthMm;
    }

    /** Opens the structure of this name for drawing, or begins a new one. */
    public void begin(String name, Looks.Tool tool) {
        Case patientCase = viewModel.patientCase();
        Optional<Structure> present = named(viewModel.openCase(), name).stream().findFirst();
        jobs.start(
                "open " + name + " for drawing",
                control -> {
                    // Refuses a name that several structures have.
                    present.ifPresent(structure -> patientCase.structure(name));
                    Sketch sketch = present.map(structure -> Sketch.of(patientCase, structure))
                            .orElseGet(() -> Sketch.empty(patientCase));
                    return new Draft(
                                    present.orElse(new Structure(name, new int[0])),
                                    sketch,
                                    sketch,
                                    patientCase.definitions().stream()
                                            .filter(definition ->
                                                    definition.name().equals(name))
                                            .toList())
                            .with(sketch);
                },
                opened -> {
                    end();
                    kept = opened.sketch;
                    present.ifPresent(viewModel.hidden()::remove);
                    viewModel.looks().tool().set(tool);
                    draft.set(opened);
                });
    }

    private void end() {
        draft.set(null);
        offered = null;
        history.clear();
    }

    public void apply(Stroke stroke, boolean removes) {
        change(sketch -> removes ? sketch.minus(stroke) : sketch.plus(stroke));
    }

    public void clearSlice(double zMm) {
        change(sketch -> sketch.cleared(zMm));
    }

    public void interpolate() {
        Draft from = Objects.requireNonNull(draft.get());
        jobs.start("interpolate " + from.name(), from.sketch::interpolated, filled -> {
            if (from.equals(draft.get())) {
                change(sketch -> filled);
            } else {
                jobs.status().set("Nothing was interpolated, since the drawing has changed meanwhile.");
            }
        });
    }

    private void change(UnaryOperator<Sketch> change) {
        Draft now = draft.get();
        if (now != null) {
            Sketch changed = change.apply(now.sketch);
            history.remember(now.sketch);
            draft.set(now.with(changed));
            pause.playFromStart();
        }
    }

    public BooleanExpression canUndo() {
        return history.canUndo();
    }

    public BooleanExpression canRedo() {
        return history.canRedo();
    }

    public void undo() {
        step(history::undo);
    }

    public void redo() {
        step(history::redo);
    }

    private void step(Function<Sketch, Optional<Sketch>> move) {
        Draft now = draft.get();
        if (now != null) {
            move.apply(now.sketch).ifPresent(reached -> {
                draft.set(now.with(reached));
                settle();
            });
        }
    }

    /** Brings the case up to the drawing as soon as no job runs, and closes the drawing once its tools are put down. */
    private void settle() {
        Draft now = draft.get();
        if (now == null || kept == null || jobs.busy().get()) {
            return;
        }
        if (offered != null) {
            // The case has refused it, or the user has cancelled. Redo brings the drawing back.
            offered = null;
            history.undoTo(kept, now.sketch);
            draft.set(now.with(kept));
        } else if (!isKept()) {
            if (pause.getStatus() == Animation.Status.RUNNING
                    && viewModel.looks().tool().get().draws()) {
                return;
            }
            offered = now.sketch;
            edits.change("keep the drawing of " + now.name(), patientCase -> holding(patientCase, now), () -> {
                kept = now.sketch;
                offered = null;
            });
        } else if (!viewModel.looks().tool().get().draws()) {
            end();
        }
    }

    private static Case holding(Case patientCase, Draft draft) {
        if (!draft.sketch.equals(draft.first)) {
            return Definitions.add(patientCase, List.of(draft.sketch.definition(draft.name(), draft.shown.traits())));
        }
        List<Definition> shapes =
                draft.before.stream().filter(Definition.Shape.class::isInstance).toList();
        boolean stays = patientCase.sourceStructures().stream()
                .anyMatch(structure -> structure.name().equals(draft.name()));
        return !shapes.isEmpty()
                ? Definitions.add(patientCase, shapes)
                : Definitions.set(
                        patientCase,
                        patientCase.definitions().stream()
                                .filter(definition -> !definition.name().equals(draft.name())
                                        || (stays && !(definition instanceof Definition.Shape)))
                                .toList());
    }
}
