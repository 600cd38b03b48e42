package apertura.ui.tradeoff;

import apertura.model.Decimals;
import apertura.ui.chart.TradeOffChart;
import apertura.ui.controls.Action;
import apertura.ui.controls.Dialogs;
import apertura.ui.controls.Ink;
import apertura.ui.controls.Widgets;
import apertura.ui.viewmodel.CaseViewModel;
import apertura.ui.viewmodel.Documents;
import apertura.ui.viewmodel.Formats;
import apertura.ui.viewmodel.Jobs;
import apertura.ui.viewmodel.Navigating;
import atlantafx.base.theme.Styles;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import javafx.beans.binding.BooleanExpression;
import javafx.beans.property.ObjectProperty;
import javafx.beans.property.SimpleObjectProperty;
import javafx.beans.value.ObservableValue;
import javafx.scene.Node;
import javafx.scene.control.Label;
import javafx.scene.layout.BorderPane;
import javafx.scene.layout.HBox;
import javafx.scene.layout.Region;
import javafx.stage.FileChooser;
import org.kordamp.ikonli.feather.Feather;

/** The Trade-off tab. */
public final class TradeOffPane extends BorderPane {
    private final ObjectProperty<View> view = new SimpleObjectProperty<>(View.SLIDERS);

    private enum View {
        SLIDERS,
        COMPARE,
        ANGLES
    }

    public TradeOffPane(
            CaseViewModel viewModel,
            Jobs jobs,
            Documents documents,
            Dialogs dialogs,
            Action sweep,
            ObservableValue<Ink> ink) {
        Navigating navigating = viewModel.navigating();
        BooleanExpression hasSet = navigating.set().isNotNull();
        Action build = new Action(
                        "Build set",
                        Feather.SLIDERS,
                        "Plan for the goals, and for each organ and target in turn, on one pool of apertures",
                        () -> {
                            view.set(View.SLIDERS);
                            navigating.build(jobs);
                        })
                .when(sweep.enabled());
        Action keep = new Action(
                        "Keep",
                        Feather.CHECK,
                        "Add the blend to the plan list, with any goal that it breaks restored",
                        navigating::keep)
                .when(navigating.canKeep());
        Action balanced = new Action(
                        "Balanced",
                        Feather.ROTATE_CCW,
                        "Go back to the balanced plan, without locks",
                        navigating::toBalanced)
                .when(hasSet);
        Action load = new Action(
                        "Load set…",
                        Feather.FOLDER,
                        "Load a trade-off set of this case",
                        () -> dialogs.openFile("Load a set", new FileChooser.ExtensionFilter("Sets", "*.json"))
                                .ifPresent(path -> documents.loadSet(path, () -> {})))
                .when(jobs.busy().not().and(viewModel.has(opened -> true)));
        Action save = new Action(
                        "Save set…",
                        Feather.SAVE,
                        "Save the set in a file of its own; it is also saved with the work",
                        () -> dialogs.saveFile("Save the set", "set", "json")
                                .ifPresent(path -> documents.write(
                                        path,
                                        () -> Objects.requireNonNull(
                                                        navigating.set().get())
                                                .write(path))))
                .when(hasSet);
        Label size = Widgets.muted("");
        size.textProperty()
                .bind(navigating
                        .set()
                        .map(set -> Decimals.count(set.surface().set().members().size(), "plan") + " on "
                                + Formats.size(set.pool().plan())));
        HBox forSet = Widgets.row(
                build.button(),
                Widgets.styled(keep.button(), Styles.ACCENT),
                balanced.flatButton(),
                load.iconButton(),
                save.iconButton(),
                size);
        HBox forAngles = Widgets.row(
                sweep.button(),
                Widgets.muted("Plans once for each Φ. Click a point to take that plan and its settings."));
        setTop(Widgets.styled(
                Widgets.row(
                        Widgets.rigid((Region) Widgets.segments(
                                view,
                                List.of(View.values()),
                                one -> Formats.sentence(one.name().toLowerCase(Locale.ROOT)),
                                "Navigate, compare two plans, or see what fewer angles cost")),
                        Widgets.shownWhen(forSet, view.isNotEqualTo(View.ANGLES)),
                        Widgets.shownWhen(forAngles, view.isEqualTo(View.ANGLES))),
                "tab-tools"));
        Map<View, Node> panes = Map.of(
                View.SLIDERS,
                new SlidersPane(viewModel),
                View.COMPARE,
                new ChangesPane(viewModel),
                View.ANGLES,
                new TradeOffChart(viewModel, ink));
        centerProperty().bind(view.map(panes::get));
    }

    /** For a sweep. */
    public void showAngles() {
        view.set(View.ANGLES);
    }

    /** For two plans that have just been compared. */
    public void showChanges() {
        view.set(View.COMPARE);
    }
}
