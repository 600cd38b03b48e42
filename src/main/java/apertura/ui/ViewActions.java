package apertura.ui;

import apertura.model.Version;
import apertura.ui.controls.Action;
import apertura.ui.controls.Dialogs;
import apertura.ui.slice.SlicePane;
import apertura.ui.viewmodel.CaseViewModel;
import apertura.ui.viewmodel.Preferences;
import java.util.ArrayList;
import java.util.List;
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

            DVH: drag a marker to change its goal; scroll or drag a box to zoom; double-click to see it all.

            Goals: double-click a structure, goal or priority to edit it, or press Enter; Delete removes the row.

            Beams: click an angle to require it, again to exclude it, and again to free it.

            Structures: double-click one to go to it; Space shows or hides it.

            Every other shortcut stands beside its menu item.""";

    final Action dark;
    final Action hotSpot;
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
                                + ". Doses are sums of the case's beamlets and must be recalculated by a"
                                + " commissioned system.\n\nMIT licence.",
                        ButtonType.CLOSE));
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
