package apertura.ui;

import apertura.model.Structure;
import apertura.ui.controls.Action;
import apertura.ui.controls.Dialogs;
import apertura.ui.viewmodel.CaseViewModel;
import apertura.ui.viewmodel.Jobs;
import apertura.ui.viewmodel.StructureEdits;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import javafx.beans.binding.Bindings;
import javafx.beans.binding.BooleanExpression;
import javafx.beans.property.ObjectProperty;
import javafx.beans.property.SimpleObjectProperty;
import org.jspecify.annotations.Nullable;
import org.kordamp.ikonli.feather.Feather;

/** The actions that make and change structures. All but the first work on the one that is selected. */
final class StructureActions {
    final ObjectProperty<@Nullable Structure> selected = new SimpleObjectProperty<>();
    final Action create;
    final Action edit;
    final Action density;
    final Action remove;

    StructureActions(
            CaseViewModel viewModel, Jobs jobs, StructureEdits edits, Dialogs dialogs, Consumer<Structure> goTo) {
        StructureDialogs ask = new StructureDialogs(viewModel, edits, dialogs);
        BooleanExpression ready = jobs.busy().not().and(viewModel.opened().isNotNull());
        BooleanExpression own = Bindings.createBooleanBinding(
                () -> chosen().filter(s -> viewModel.patientCase().isDefined(s)).isPresent(), selected);
        create = new Action(
                        "New structure…",
                        Feather.PLUS,
                        "Make a structure: a margin, a union, an overlap, a difference or the body",
                        () -> ask.create(chosen(), goTo))
                .key("Shortcut+N")
                .when(ready);
        edit = new Action(
                        "Change formula…",
                        Feather.EDIT_2,
                        "Change how the selected structure is made",
                        () -> chosen().ifPresent(s -> ask.edit(s, goTo)))
                .when(ready.and(own));
        density = new Action(
                        "Override density…",
                        Feather.DROPLET,
                        "Give the selected structure a density of its own",
                        () -> chosen().ifPresent(ask::density))
                .when(ready.and(selected.isNotNull()));
        remove = new Action(
                        "Remove structure",
                        Feather.TRASH_2,
                        "Remove a structure that was made here",
                        () -> chosen().ifPresent(edits::remove))
                .when(ready.and(own));
    }

    List<Action> all() {
        return List.of(create, edit, density, remove);
    }

    private Optional<Structure> chosen() {
        return Optional.ofNullable(selected.get());
    }
}
