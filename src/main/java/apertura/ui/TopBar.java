package apertura.ui;

import apertura.ui.controls.Action;
import apertura.ui.controls.Widgets;
import apertura.ui.export.Exports;
import apertura.ui.viewmodel.CaseViewModel;
import apertura.ui.viewmodel.Formats;
import apertura.ui.viewmodel.Preferences;
import apertura.ui.viewmodel.Session;
import atlantafx.base.controls.Spacer;
import atlantafx.base.theme.Styles;
import java.util.List;
import java.util.stream.Stream;
import javafx.beans.InvalidationListener;
import javafx.beans.binding.Bindings;
import javafx.geometry.Orientation;
import javafx.scene.control.Label;
import javafx.scene.control.Menu;
import javafx.scene.control.MenuBar;
import javafx.scene.control.MenuItem;
import javafx.scene.control.Separator;
import javafx.scene.control.SeparatorMenuItem;
import javafx.scene.layout.HBox;
import org.kordamp.ikonli.feather.Feather;
import org.kordamp.ikonli.javafx.FontIcon;

/** The menus, the main buttons, and whose case this is. */
final class TopBar extends HBox {
    TopBar(
            CaseViewModel viewModel,
            Preferences preferences,
            Session session,
            FileActions files,
            GoalActions goals,
            StructureActions structures,
            PlanActions plans,
            ViewActions views,
            Exports exports,
            List<Action> engine,
            List<List<Action>> course,
            Action cohort) {
        Action export = exports.action();
        Menu file = menu(
                "_File",
                List.of(
                        List.of(files.open, files.openFolder, files.openSample, files.openSampleDicom),
                        List.of(files.save, files.saveAs),
                        List.of(files.loadPlan, files.savePlan, export, files.saveDvh),
                        List.of(files.anonymise, files.saveCase),
                        List.of(files.quit)));
        file.getItems().add(2, recent(preferences, session, files));
        Menu goalMenu = menu(
                "_Goals",
                List.of(
                        List.of(goals.undo, goals.redo),
                        List.of(goals.loadGoals, goals.saveGoals, goals.useSuggestedGoals, goals.usePrescription)));
        Menu protocols = new Menu("Protocol", new FontIcon(Feather.BOOK_OPEN));
        goals.protocols.forEach(protocol -> protocols.getItems().add(protocol.menuItem()));
        goalMenu.getItems().add(protocols);
        MenuBar menus = new MenuBar(
                file,
                menu("_Structures", List.of(structures.all(), List.of(exports.structuresAction()))),
                goalMenu,
                menu(
                        "_Plan",
                        List.of(
                                List.of(plans.review.beams, plans.optimise, plans.stop, plans.abandon, plans.sweep),
                                plans.onSelected(),
                                List.of(plans.review.leafErrors, plans.review.targetFigures, plans.review.edit),
                                List.of(cohort))),
                menu("_Dose", List.of(engine)),
                menu("_Course", course),
                menu(
                        "_View",
                        List.of(
                                views.panes(),
                                List.of(views.hotSpot, views.coldSpot, views.profile, views.colours),
                                List.of(views.dark))),
                menu("_Help", List.of(List.of(views.gestures, views.about))));

        Label name = Widgets.styled(new Label(), "case-name");
        name.textProperty()
                .bind(viewModel
                        .opened()
                        .map(opened -> opened.patientCase().name())
                        .orElse("No case"));
        Label patient = Widgets.muted("");
        patient.setId("patient");
        patient.textProperty()
                .bind(viewModel
                        .opened()
                        .map(opened -> Formats.patient(opened.patientCase().patient()))
                        .orElse(""));
        getStyleClass().add("top-bar");
        Stream.of(
                        menus,
                        new Separator(Orientation.VERTICAL),
                        files.open.flatButton(),
                        files.save.flatButton(),
                        goals.undo.iconButton(),
                        goals.redo.iconButton(),
                        new Separator(Orientation.VERTICAL),
                        Widgets.styled(plans.optimise.button(), Styles.ACCENT),
                        plans.stop.button(),
                        export.flatButton())
                .forEach(control -> getChildren().add(Widgets.rigid(control)));
        getChildren().addAll(new Spacer(), name, patient, Widgets.rigid(views.dark.iconButton()));
    }

    private static Menu menu(String name, List<List<Action>> groups) {
        Menu menu = new Menu(name);
        for (List<Action> group : groups) {
            if (!menu.getItems().isEmpty()) {
                menu.getItems().add(new SeparatorMenuItem());
            }
            group.forEach(action -> menu.getItems().add(action.menuItem()));
        }
        return menu;
    }

    private static Menu recent(Preferences preferences, Session session, FileActions files) {
        Menu menu = new Menu("Open recent", new FontIcon(Feather.CLOCK));
        menu.disableProperty()
                .bind(Bindings.isEmpty(preferences.recent())
                        .or(files.open.enabled().not()));
        Runnable fill = () -> menu.getItems()
                .setAll(preferences.recent().stream()
                        .map(path -> {
                            MenuItem item = new MenuItem(path.toString());
                            item.setMnemonicParsing(false);
                            item.setOnAction(event -> session.open(path));
                            return item;
                        })
                        .toList());
        preferences.recent().addListener((InvalidationListener) recent -> fill.run());
        fill.run();
        return menu;
    }
}
