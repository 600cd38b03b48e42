package apertura.ui;

import apertura.model.BadInputException;
import apertura.ui.chart.BeamsPane;
import apertura.ui.chart.DvhPane;
import apertura.ui.chart.ProfileChart;
import apertura.ui.controls.Action;
import apertura.ui.controls.Dialogs;
import apertura.ui.controls.Ink;
import apertura.ui.controls.Widgets;
import apertura.ui.course.CourseActions;
import apertura.ui.engine.EngineActions;
import apertura.ui.export.Exports;
import apertura.ui.slice.SlicePane;
import apertura.ui.tradeoff.TradeOffPane;
import apertura.ui.viewmodel.CaseViewModel;
import apertura.ui.viewmodel.Documents;
import apertura.ui.viewmodel.Jobs;
import apertura.ui.viewmodel.OpenCase;
import apertura.ui.viewmodel.Preferences;
import apertura.ui.viewmodel.Session;
import apertura.ui.viewmodel.Sketching;
import atlantafx.base.theme.PrimerDark;
import atlantafx.base.theme.PrimerLight;
import java.io.File;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import javafx.application.Application;
import javafx.application.Platform;
import javafx.beans.property.ObjectProperty;
import javafx.beans.property.SimpleObjectProperty;
import javafx.beans.value.ObservableValue;
import javafx.geometry.Orientation;
import javafx.scene.Node;
import javafx.scene.Parent;
import javafx.scene.Scene;
import javafx.scene.control.ScrollPane;
import javafx.scene.control.SplitPane;
import javafx.scene.control.Tab;
import javafx.scene.control.TabPane;
import javafx.scene.image.Image;
import javafx.scene.input.TransferMode;
import javafx.scene.layout.BorderPane;
import javafx.scene.layout.Region;
import javafx.scene.layout.VBox;
import javafx.scene.text.Font;
import javafx.stage.Stage;
import org.jspecify.annotations.Nullable;
import org.kordamp.ikonli.feather.Feather;
import org.kordamp.ikonli.javafx.FontIcon;

/** The window: it joins the view-models to the panes. */
public final class MainWindow {
    private static final double SIDE_WIDTH = 284;

    private final Stage stage;
    private final Preferences preferences;
    private final Placement placement;
    private final CaseViewModel viewModel = new CaseViewModel();
    private final Jobs jobs;
    private final Session session;
    private final DialogPrompts prompts;
    private final SplitPane upper = new SplitPane();
    private final SplitPane centre = new SplitPane();
    private String lastFault = "";

    /** Preferences and recovery files are kept in the user's folder. */
    public MainWindow(Stage stage, Path userFolder) {
        this(stage, userFolder, new Dialogs(stage));
    }

    MainWindow(Stage stage, Path userFolder, Dialogs dialogs) {
        this.stage = stage;
        for (String face : List.of("Regular", "Bold")) {
            Font.loadFont(
                    MainWindow.class.getResourceAsStream("/com/formdev/flatlaf/fonts/inter/Inter-" + face + ".otf"),
                    12);
        }
        preferences = new Preferences(userFolder);
        placement = new Placement(stage, preferences);
        Widgets.follow(
                () -> Application.setUserAgentStylesheet(
                        (preferences.dark().get() ? new PrimerDark() : new PrimerLight()).getUserAgentStylesheet()),
                preferences.dark());

        prompts = new DialogPrompts(dialogs);
        jobs = new Jobs(prompts);
        session = new Session(viewModel, jobs, prompts, preferences, userFolder);
        Scene scene = new Scene(layOut(dialogs));
        scene.getStylesheets().add(asset("apertura.css"));
        acceptDrops(scene);
        stage.setScene(scene);
        stage.getIcons().add(new Image(asset("icon.png")));
        Widgets.follow(() -> stage.setTitle(title()), viewModel.opened(), session.unsaved());
        stage.setOnCloseRequest(event -> {
            event.consume();
            quit();
        });
    }

    /** Opens the file or, without one, the sample case. */
    public void show(@Nullable Path file) {
        placement.show();
        upper.setDividerPositions(preferences.number("split.upper", 0.6));
        centre.setDividerPositions(preferences.number("split.centre", stage.getHeight() < 900 ? 0.5 : 0.6));
        Platform.runLater(() -> session.start(file));
    }

    public CaseViewModel viewModel() {
        return viewModel;
    }

    public Documents documents() {
        return session.documents();
    }

    public Jobs jobs() {
        return jobs;
    }

    /** A fault in painting comes back with every frame, so the same one is reported once. */
    void report(Throwable failure) {
        if (failure instanceof BadInputException || !failure.toString().equals(lastFault)) {
            lastFault = failure.toString();
            Platform.runLater(() -> prompts.error("That did not work", Jobs.explain(failure)));
        }
    }

    private Parent layOut(Dialogs dialogs) {
        ObservableValue<Ink> ink = preferences.dark().map(dark -> dark ? Ink.DARK : Ink.LIGHT);
        Sketching sketching = new Sketching(viewModel, jobs, session.documents().structures());
        SlicePane slices = new SlicePane(viewModel, sketching);
        slices.setId("slices");
        DvhPane dvh = new DvhPane(viewModel, ink);
        TabPane tabs = new TabPane();
        FileActions files = new FileActions(viewModel, jobs, session, dialogs, dvh, this::quit);
        ObjectProperty<TradeOffPane> tradeOffs = new SimpleObjectProperty<>();
        PlanActions plans = new PlanActions(viewModel, jobs, dialogs, show -> {
            select(tabs, "Trade-off");
            show.accept(tradeOffs.get());
        });
        ViewActions views = new ViewActions(viewModel, preferences, dialogs, slices, tabs);
        GoalActions goals = new GoalActions(viewModel, session.documents(), sketching, dialogs);
        StructureActions structures = new StructureActions(
                viewModel, jobs, session.documents().structures(), sketching, dialogs, slices::goTo);
        Exports exports = new Exports(viewModel, jobs, dialogs);
        slices.addTools(
                views.colours.flatButton(),
                Stream.of(views.hotSpot, views.coldSpot, views.profile)
                        .map(Action::iconButton)
                        .toList(),
                structures::take,
                jobs.busy().not());
        WarningsPane warnings = new WarningsPane(viewModel, slices, name -> select(tabs, name));
        dvh.addHeader(plans.setup.errors.flatButton(), files.saveDvh.iconButton());

        tradeOffs.set(new TradeOffPane(viewModel, jobs, session.documents(), dialogs, plans.sweep, ink));
        tabs.getTabs()
                .addAll(
                        tab("Goals", Feather.TARGET, new GoalsPane(viewModel, goals, plans, warnings, slices::moveTo)),
                        tab("Beams", Feather.CROSSHAIR, new BeamsPane(viewModel, ink)),
                        convergence(ink, dialogs),
                        tab("Trade-off", Feather.TRENDING_DOWN, tradeOffs.get()),
                        tab("Statistics", Feather.BAR_CHART_2, new StatisticsPane(viewModel)),
                        tab("Case", Feather.INFO, new CasePane(viewModel, files, goals)),
                        tab("Profile", Feather.TRENDING_UP, new ProfileChart(viewModel, ink)),
                        tab(warnings));
        tabs.setTabClosingPolicy(TabPane.TabClosingPolicy.UNAVAILABLE);
        tabs.setMinHeight(170);
        lead(tabs, slices);
        upper.getItems().addAll(slices, dvh);
        centre.getItems().addAll(upper, tabs);
        centre.setOrientation(Orientation.VERTICAL);
        Node side = side(
                new StructuresPane(viewModel, structures, slices::goTo),
                new SettingsPane(viewModel, dialogs),
                new PlansPane(viewModel, plans));
        return new BorderPane(
                centre,
                new TopBar(
                        viewModel,
                        preferences,
                        session,
                        files,
                        goals,
                        structures,
                        plans,
                        views,
                        exports,
                        new EngineActions(viewModel, jobs, dialogs).all(),
                        new CourseActions(viewModel, jobs, dialogs).groups(),
                        CohortAction.of(viewModel, jobs, dialogs)),
                null,
                new StatusLine(viewModel, jobs, exports.figures()),
                side);
    }

    /** Shows what to read first, when a case is opened and when it gets its goals. */
    private void lead(TabPane tabs, SlicePane slices) {
        // A case that comes without goals has just been imported, so its summary is what to read first.
        session.setOnOpened(() -> {
            select(tabs, viewModel.goals().isEmpty() ? "Case" : "Goals");
            goToTarget(slices);
        });
        viewModel.editor().goals().addListener((property, before, now) -> {
            if (before.isEmpty() && !now.isEmpty()) {
                goToTarget(slices);
            }
        });
    }

    private void goToTarget(SlicePane slices) {
        viewModel.goals().targets(viewModel.patientCase()).stream()
                .limit(1)
                .forEach(target -> slices.goTo(target.structure()));
    }

    /** On a low screen the settings scroll, so that both lists stay in view. */
    private static Node side(Region structures, Region settings, Region plans) {
        ScrollPane scroll = Widgets.styled(new ScrollPane(settings), "side-section");
        scroll.setFitToWidth(true);
        scroll.setHbarPolicy(ScrollPane.ScrollBarPolicy.NEVER);
        scroll.setMinHeight(120);
        // Later, since the height changes in the middle of a layout, which would miss the new wish.
        settings.heightProperty()
                .addListener((property, before, now) ->
                        Platform.runLater(() -> scroll.setPrefHeight(settings.getHeight() + 4)));
        structures.setMinHeight(130);
        plans.setMinHeight(110);
        Stream.of(structures, plans).forEach(list -> list.setPrefHeight(list.getMinHeight()));
        VBox side = Widgets.styled(
                new VBox(Widgets.growing(structures), scroll, Widgets.growing(Widgets.styled(plans, "side-section"))),
                "side");
        side.setMinSize(SIDE_WIDTH, 0);
        side.setPrefWidth(SIDE_WIDTH);
        return side;
    }

    private Tab convergence(ObservableValue<Ink> ink, Dialogs dialogs) {
        return tab("Convergence", Feather.ACTIVITY, new ConvergencePane(viewModel, ink, dialogs, session.documents()));
    }

    private static Tab tab(WarningsPane warnings) {
        Tab tab = tab("Warnings", Feather.ALERT_TRIANGLE, warnings);
        tab.textProperty()
                .bind(warnings.findings
                        .map(WarningsPane::count)
                        .map(count -> "Warnings" + (count == 0 ? "" : " (" + count + ")")));
        return tab;
    }

    private static Tab tab(String name, Feather icon, Node content) {
        Tab tab = new Tab(name);
        // A hidden pane is taken out of the scene, where it would still be styled and laid out during a run.
        tab.contentProperty().bind(tab.selectedProperty().map(selected -> selected ? content : null));
        tab.setGraphic(new FontIcon(icon));
        return tab;
    }

    static void select(TabPane tabs, String name) {
        tabs.getTabs().stream().filter(tab -> tab.getText().startsWith(name)).forEach(tabs.getSelectionModel()::select);
    }

    private void acceptDrops(Scene scene) {
        scene.setOnDragOver(event -> {
            if (event.getDragboard().hasFiles() && !jobs.busy().get()) {
                event.acceptTransferModes(TransferMode.COPY);
            }
        });
        scene.setOnDragDropped(event -> {
            List<Path> dropped =
                    event.getDragboard().getFiles().stream().map(File::toPath).toList();
            event.setDropCompleted(true);
            // Later, so that no dialog opens while the desktop still waits for the drop to end.
            Platform.runLater(() -> session.openDropped(dropped));
        });
    }

    private String title() {
        OpenCase opened = viewModel.opened().get();
        return opened == null
                ? "Apertura"
                : opened.patientCase().name() + (session.unsaved().get() ? " (unsaved)" : "") + " – Apertura";
    }

    private void quit() {
        session.close(() -> {
            placement.remember();
            preferences.putNumber("split.upper", upper.getDividerPositions()[0]);
            preferences.putNumber("split.centre", centre.getDividerPositions()[0]);
            preferences.save();
            stage.hide();
        });
    }

    private static String asset(String name) {
        return Objects.requireNonNull(MainWindow.class.getResource("/assets/" + name))
                .toExternalForm();
    }
}
