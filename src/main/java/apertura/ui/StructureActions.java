package apertura.ui;

import apertura.model.BadInputException;
import apertura.model.Structure;
import apertura.ui.controls.Action;
import apertura.ui.controls.Dialogs;
import apertura.ui.viewmodel.CaseViewModel;
import apertura.ui.viewmodel.Jobs;
import apertura.ui.viewmodel.Looks;
import apertura.ui.viewmodel.Sketching;
import apertura.ui.viewmodel.StructureEdits;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Predicate;
import javafx.beans.binding.Bindings;
import javafx.beans.binding.BooleanExpression;
import org.kordamp.ikonli.feather.Feather;

/** The actions that make and change structures. Those that change one work on the one that is selected. */
final class StructureActions {
    final Action create;

    private final List<Action> all;
    private final CaseViewModel viewModel;
    private final Jobs jobs;
    private final Sketching sketching;
    private final StructureDialogs ask;

    StructureActions(
            CaseViewModel viewModel,
            Jobs jobs,
            StructureEdits edits,
            Sketching sketching,
            Dialogs dialogs,
            Consumer<Structure> goTo) {
        this.viewModel = viewModel;
        this.jobs = jobs;
        this.sketching = sketching;
        ask = new StructureDialogs(viewModel, edits, dialogs);
        BooleanExpression ready = jobs.busy().not().and(viewModel.opened().isNotNull());
        BooleanExpression any = ready.and(is(structure -> true));
        create = new Action(
                        "New structure…",
                        Feather.PLUS,
                        "Make a margin, a union, an overlap, a threshold, a bolus, a couch or the body",
                        () -> ask.create(chosen(), goTo))
                .key("Shortcut+N")
                .when(ready);
        all = List.of(
                create,
                new Action(
                                "Draw a new structure…",
                                Feather.PEN_TOOL,
                                "Name a structure, and draw it on the slices",
                                () -> drawNew(Looks.Tool.BRUSH))
                        .key("Shortcut+D")
                        .when(ready),
                new Action(
                                "From an isodose…",
                                Feather.DISC,
                                "Make a structure of all that gets a given dose or more",
                                () -> ask.isodose(goTo))
                        .when(ready.and(viewModel.shown().dose().isNotNull())),
                new Action(
                                "Edit contours",
                                Feather.EDIT_2,
                                "Draw on the selected structure. The source keeps its own version",
                                () -> chosen().ifPresent(s -> sketching.begin(s.name(), Looks.Tool.BRUSH)))
                        .when(any),
                new Action(
                                "Change formula…",
                                Feather.TYPE,
                                "Change how the selected structure is made",
                                () -> chosen().ifPresent(s -> ask.edit(s, goTo)))
                        .when(ready.and(is(structure -> ask.formula(structure).isPresent()))),
                new Action(
                                "Colour…",
                                Feather.APERTURE,
                                "Give the selected structure another colour",
                                () -> chosen().ifPresent(ask::colour))
                        .when(any),
                new Action(
                                "Override density…",
                                Feather.DROPLET,
                                "Give the selected structure a density of its own",
                                () -> chosen().ifPresent(ask::density))
                        .when(any),
                new Action(
                                "Back to the source's version…",
                                Feather.ROTATE_CCW,
                                "Drop all editing of the selected structure",
                                () -> chosen().ifPresent(ask::remove))
                        .when(ready.and(is(structure -> structure.traits().original() != null))),
                new Action(
                                "Remove structure",
                                Feather.TRASH_2,
                                "Remove a structure that was made here",
                                () -> chosen().ifPresent(ask::remove))
                        .when(ready.and(is(structure -> viewModel.patientCase().isAdded(structure)))));
    }

    List<Action> all() {
        return all;
    }

    /** A tool that draws goes on with the drawing in hand, or else opens the selected structure, or else a new one. */
    void take(Looks.Tool tool) {
        if (!tool.draws() || sketching.draft().get() != null) {
            viewModel.looks().tool().set(tool);
        } else if (jobs.busy().get()) {
            throw new BadInputException("drawing can begin when the work in hand has ended");
        } else {
            chosen().ifPresentOrElse(structure -> sketching.begin(structure.name(), tool), () -> drawNew(tool));
        }
    }

    private void drawNew(Looks.Tool tool) {
        ask.name().ifPresent(name -> sketching.begin(name, tool));
    }

    private BooleanExpression is(Predicate<Structure> test) {
        return Bindings.createBooleanBinding(
                () -> chosen().filter(test).isPresent(), viewModel.looks().structure());
    }

    private Optional<Structure> chosen() {
        return Optional.ofNullable(viewModel.looks().structure().get());
    }
}
