package apertura.ui;

import apertura.dose.Dose;
import apertura.evaluation.picture.Places;
import apertura.model.Target;
import apertura.model.Version;
import apertura.ui.controls.Action;
import apertura.ui.controls.Dialogs;
import apertura.ui.slice.SlicePane;
import apertura.ui.viewmodel.CaseViewModel;
import apertura.ui.viewmodel.Looks;
import apertura.ui.viewmodel.Preferences;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import javafx.scene.control.ButtonType;
import javafx.scene.control.Tab;
import javafx.scene.control.TabPane;
import org.kordamp.ikonli.Ikon;
import org.kordamp.ikonli.feather.Feather;
import org.kordamp.ikonli.javafx.FontIcon;

/** The actions that change only what is shown. */
final class ViewActions {
    private static final String GESTURES = """
            Slices: click to move the crosshair; scroll, or press Up and Down, to go through the patient; \
            Ctrl-scroll to zoom; Shift-drag to pan; right-drag for window and level; double-click to enlarge or reset.

            Drawing: drag the brush or the eraser; click a polygon's corners, then double-click or press Enter; Escape drops it.

            DVH: drag a marker to change its goal; scroll or drag a box to zoom; double-click to see it all.

            Goals: double-click a structure, goal or priority to edit it, or press Enter; Delete removes the row.

            Beams: click an angle to require it, again to exclude it, and again to free it.

            Structures: double-click one to go to it; Space shows or hides it.

            Every other shortcut stands beside its menu item.""";

    final Action dark;
    final Action hotSpot;
    final Action coldSpot;
    final Action profile;
    final Action colours;
    final Action gestures;
    final Action about;
    private final TabPane tabs;

    ViewActions(CaseViewModel viewModel, Preferences preferences, Dialogs dialogs, SlicePane slices, TabPane tabs) {
        this.tabs = tabs;
        dark = new Action(
                        "Dark theme",
                        Feather.MOON,
                        "Switch between the light and the dark theme",
                        () -> preferences.dark().set(!preferences.dark().get()))
                .key("Shortcut+T")
                .ticked(preferences.dark());
        hotSpot = new Action("Hot spot", Feather.ZAP, "Go to the voxel with the highest dose", slices::goToHotSpot)
                .key("Shortcut+J")
                .when(viewModel.shown().dose().isNotNull());
        coldSpot = new Action(
                        "Coldest point",
                        Feather.THERMOMETER,
                        "Go to the coldest point of the selected structure or, with none selected, of the highest target",
                        () -> goToColdest(viewModel, slices))
                .key("Shortcut+Shift+J")
                .when(viewModel
                        .shown()
                        .dose()
                        .isNotNull()
                        .and(viewModel.looks().structure().isNotNull().or(viewModel.hasGoals())));
        profile = new Action(
                        "Dose profile", Feather.TRENDING_UP, "Take the ruler, and show the dose along its line", () -> {
                            viewModel.looks().tool().set(Looks.Tool.RULER);
                            MainWindow.select(tabs, "Profile");
                        })
                .key("Shortcut+M")
                .when(viewModel.opened().isNotNull());
        colours = new Action(
                        "Isodoses…",
                        Feather.SLIDERS,
                        "Choose the isodose lines, and the wash's range, colours and opacity",
                        () -> new StyleDialog(viewModel.looks().style()).ask(dialogs))
                .when(viewModel.opened().isNotNull());
        gestures = new Action(
                        "Mouse and keys",
                        Feather.HELP_CIRCLE,
                        "What the mouse and the keys do",
                        () -> dialogs.ask("Mouse and keys", GESTURES, ButtonType.CLOSE))
                .key("F1");
        about = new Action(
                "About Apertura",
                Feather.INFO,
                "The version and the terms of use",
                () -> dialogs.ask(
                        "Apertura " + Version.current(),
                        StatusLine.RESEARCH_ONLY
                                + ". Its doses must be recalculated by a"
                                + " commissioned system.\n\nMIT licence.",
                        ButtonType.CLOSE));
    }

    private static void goToColdest(CaseViewModel viewModel, SlicePane slices) {
        Dose dose = Objects.requireNonNull(viewModel.slicedDose()).dose();
        Optional.ofNullable(viewModel.looks().structure().get())
                .or(() -> viewModel.goals().targets(viewModel.patientCase()).stream()
                        .map(Target::structure)
                        .findFirst())
                .ifPresent(structure -> slices.goTo(() -> Places.coldest(dose, structure)));
    }

    /** One for each tab. */
    List<Action> panes() {
        List<Action> actions = new ArrayList<>();
        for (Tab tab : tabs.getTabs()) {
            Ikon icon = ((FontIcon) tab.getGraphic()).getIconCode();
            actions.add(new Action(
                            tab.getText(),
                            icon,
                            "Show this pane",
                            () -> tabs.getSelectionModel().select(tab))
                    .key("Shortcut+" + (actions.size() + 1)));
        }
        return actions;
    }
}
