package apertura.ui.slice;

import apertura.evaluation.picture.CtWindow;
import apertura.evaluation.picture.Places;
import apertura.evaluation.picture.Plane;
import apertura.evaluation.picture.Slice;
import apertura.io.workspace.CaseSource;
import apertura.model.Case;
import apertura.model.DoseGrid;
import apertura.model.Structure;
import apertura.model.Vec3;
import apertura.ui.controls.Widgets;
import apertura.ui.viewmodel.CaseViewModel;
import apertura.ui.viewmodel.Display;
import apertura.ui.viewmodel.DoseMap;
import apertura.ui.viewmodel.Figures;
import apertura.ui.viewmodel.Formats;
import apertura.ui.viewmodel.Latest;
import apertura.ui.viewmodel.Looks;
import apertura.ui.viewmodel.OpenCase;
import apertura.ui.viewmodel.SetupView;
import apertura.ui.viewmodel.Sketching;
import atlantafx.base.theme.Styles;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Stream;
import javafx.beans.binding.Bindings;
import javafx.beans.binding.BooleanExpression;
import javafx.beans.property.BooleanProperty;
import javafx.beans.value.ObservableValue;
import javafx.scene.Node;
import javafx.scene.control.Button;
import javafx.scene.control.CheckMenuItem;
import javafx.scene.control.ContentDisplay;
import javafx.scene.control.Label;
import javafx.scene.control.Labeled;
import javafx.scene.control.MenuButton;
import javafx.scene.control.MenuItem;
import javafx.scene.control.RadioMenuItem;
import javafx.scene.control.SeparatorMenuItem;
import javafx.scene.control.ToggleButton;
import javafx.scene.control.ToggleGroup;
import javafx.scene.layout.ColumnConstraints;
import javafx.scene.layout.GridPane;
import javafx.scene.layout.HBox;
import javafx.scene.layout.Priority;
import javafx.scene.layout.RowConstraints;
import javafx.scene.layout.VBox;
import org.kordamp.ikonli.feather.Feather;
import org.kordamp.ikonli.javafx.FontIcon;

/** Dose on the CT: one large slice and the other two beside it, all through one point. */
public final class SlicePane extends VBox {
    private final CaseViewModel viewModel;
    private final Navigation navigation = new Navigation();

    private final Sketching sketching;
    private final GridPane views = Widgets.styled(new GridPane(), "slices");
    private final Latest finder = new Latest("place");

    public SlicePane(CaseViewModel viewModel, Sketching sketching) {
        this.viewModel = viewModel;
        this.sketching = sketching;
        viewModel.opened().addListener((property, before, opened) -> {
            if (opened != null && (before == null || !before.source().equals(opened.source()))) {
                navigation.reset();
                moveTo(start(opened));
            }
        });
        BooleanExpression paired =
                navigation.sideBySide.and(viewModel.reference().dose().isNotNull());
        views.add(view(navigation.large, SliceView.Role.LARGE), 0, 1, 1, 2);
        views.add(Widgets.shownWhen(view(navigation.large, SliceView.Role.COMPARED), paired), 1, 1, 1, 2);
        views.getRowConstraints().add(new RowConstraints());
        for (int i = 0; i < 2; i++) {
            int place = i;
            views.add(Widgets.shownWhen(caption(i == 0 ? viewModel.shown() : viewModel.reference()), paired), i, 0);
            views.add(
                    Widgets.shownWhen(
                            view(navigation.large.map(large -> other(large, place)), SliceView.Role.SMALL),
                            paired.not()),
                    1,
                    1 + i);
            RowConstraints row = new RowConstraints(30, 30, Double.MAX_VALUE);
            row.setVgrow(Priority.ALWAYS);
            views.getRowConstraints().add(row);
            views.getColumnConstraints().add(new ColumnConstraints());
        }
        Widgets.follow(
                () -> {
                    // Side by side, the two pictures are equally wide, and the key stands beside the second.
                    double percent = paired.get() ? 50 - 50 * Overlay.KEY_WIDTH / Math.max(200, views.getWidth()) : 69;
                    views.getColumnConstraints().get(0).setPercentWidth(percent);
                    views.getColumnConstraints().get(1).setPercentWidth(100 - percent);
                },
                paired,
                views.widthProperty());
        views.setMinSize(0, 0);
        views.setPrefWidth(200);
    }

    /** A plan's name and its quality figures, above its dose. */
    private static Node caption(Display display) {
        Label name = Widgets.styled(new Label(), "strong");
        name.textProperty().bind(display.figures().map(Figures::name));
        Label quality = Widgets.styled(new Label(), "caption");
        quality.textProperty().bind(display.figures().map(Formats::quality));
        VBox caption = Widgets.styled(new VBox(name, quality), "slice-caption");
        caption.setMinSize(0, USE_PREF_SIZE);
        return caption;
    }

    /** The isocentre, or else the hot spot of a dose that came with the case, or else the middle. */
    private static Vec3 start(OpenCase opened) {
        Case patientCase = opened.patientCase();
        return Stream.concat(
                        patientCase.beams().stream().map(beam -> beam.geometry().isocenterMm()),
                        patientCase.clinic().plans().stream()
                                .flatMap(plan -> Stream.ofNullable(plan.dose()))
                                .map(DoseGrid::hottestMm))
                .findFirst()
                .orElse(opened.extent().centreMm());
    }

    public void moveTo(Vec3 pointMm) {
        navigation.moveTo(Plane.steps(viewModel.patientCase()), pointMm);
    }

    /**
     * Completes the pane with its title row and its tools.
     *
     * @param take hears of the tool that was clicked
     */
    public void addTools(Button colours, List<Button> places, Consumer<Looks.Tool> take, BooleanExpression idle) {
        MenuButton layers = layerMenu();
        MenuButton window = windowMenu();
        ToggleButton sideBySide = comparing(
                "Side by side",
                Feather.COLUMNS,
                "Show the selected and the compared plan's doses in linked views",
                navigation.sideBySide,
                navigation.difference);
        ToggleButton difference = comparing(
                "Difference",
                Feather.MINUS_CIRCLE,
                "Show the selected plan's dose less the compared plan's",
                navigation.difference,
                navigation.sideBySide);
        for (Labeled tool : List.of(layers, window, colours, sideBySide, difference)) {
            boolean compares = tool instanceof ToggleButton;
            tool.contentDisplayProperty()
                    .bind(Bindings.createObjectBinding(
                            () -> getWidth() < (compares ? 620 : difference.isVisible() ? 800 : 560)
                                    ? ContentDisplay.GRAPHIC_ONLY
                                    : ContentDisplay.LEFT,
                            widthProperty(),
                            difference.visibleProperty()));
        }
        Toolbox toolbox = new Toolbox(viewModel.looks(), sketching);
        VBox strip = toolbox.strip(take, places);
        strip.disableProperty().bind(viewModel.opened().isNull());
        getChildren()
                .addAll(
                        Widgets.header("Dose", planePicker(), sideBySide, difference, layers, window, colours),
                        toolbox.drawingBar(navigation, idle),
                        Widgets.growing(new HBox(strip, Widgets.growing(views))));
    }

    /** One of two ways to show a compared dose, which exclude each other. */
    private ToggleButton comparing(String name, Feather icon, String help, BooleanProperty on, BooleanProperty other) {
        ToggleButton button =
                Widgets.described(Widgets.styled(new ToggleButton(name, new FontIcon(icon)), Styles.FLAT), name, help);
        button.setId(name.toLowerCase(Locale.ROOT).replace(' ', '-'));
        button.selectedProperty().bindBidirectional(on);
        button.setOnAction(event -> other.set(false));
        return Widgets.shownWhen(button, viewModel.reference().dose().isNotNull());
    }

    private SliceView view(ObservableValue<Plane> plane, SliceView.Role role) {
        return new SliceView(viewModel, sketching, navigation, plane, role);
    }

    private static Plane other(Plane large, int place) {
        return Stream.of(Plane.values())
                .filter(plane -> plane != large)
                .toList()
                .get(place);
    }

    public void goToHotSpot() {
        DoseMap dose = viewModel.slicedDose();
        if (dose != null) {
            moveTo(dose.hottestMm());
        }
    }

    public void goTo(Structure structure) {
        Places.middle(viewModel.patientCase().grid(), structure).ifPresent(this::moveTo);
    }

    /** Goes to a point that takes a moment to find, unless another case is open by then. */
    public void goTo(Supplier<Optional<Vec3>> place) {
        CaseSource source = viewModel.openCase().source();
        finder.run(
                place,
                found -> found.filter(at -> source.equals(viewModel.openCase().source()))
                        .ifPresent(this::moveTo));
    }

    public Vec3 cursorMm() {
        return navigation.cursorMm.get();
    }

    private Node planePicker() {
        return Widgets.segments(
                navigation.large,
                List.of(Plane.values()),
                plane -> plane.title,
                "Choose the large slice. On a slice, scroll to move through the patient, Ctrl-scroll to zoom,"
                        + " Shift-drag to pan and right-drag to set the window and level.");
    }

    private MenuButton layerMenu() {
        MenuButton menu = menu("Layers", Feather.LAYERS, "Choose what is drawn over the anatomy");
        for (Slice.Layer layer : Slice.Layer.values()) {
            CheckMenuItem item = new CheckMenuItem(layer.title);
            Widgets.follow(() -> item.setSelected(navigation.layers.get().contains(layer)), navigation.layers);
            item.setOnAction(event -> navigation.show(layer, item.isSelected()));
            menu.getItems().add(item);
        }
        menu.getItems().add(new SeparatorMenuItem());
        SetupView setup = viewModel.setup();
        ToggleGroup doses = new ToggleGroup();
        for (SetupView.Picture kind : SetupView.Picture.values()) {
            RadioMenuItem item = new RadioMenuItem(kind.title());
            item.setToggleGroup(doses);
            item.setOnAction(event -> setup.picture().set(kind));
            menu.addEventHandler(MenuButton.ON_SHOWING, event -> {
                item.setDisable(!setup.offers(kind));
                item.setSelected(kind
                        == (setup.offers(setup.picture().get())
                                ? setup.picture().get()
                                : SetupView.Picture.PLANNED));
            });
            menu.getItems().add(item);
        }
        return menu;
    }

    private MenuButton windowMenu() {
        MenuButton menu = menu("Window", Feather.SUN, "Set the CT's window and level; or right-drag on a slice");
        menu.disableProperty()
                .bind(viewModel
                        .opened()
                        .map(opened -> opened.patientCase().ct() == null)
                        .orElse(true));
        menu.getItems()
                .addAll(
                        preset("Soft tissue", CtWindow.SOFT_TISSUE),
                        preset("Bone", CtWindow.BONE),
                        preset("Lung", CtWindow.LUNG),
                        preset("Brain", CtWindow.BRAIN));
        return menu;
    }

    private MenuItem preset(String name, CtWindow window) {
        MenuItem item = new MenuItem(name);
        item.setOnAction(event -> navigation.window.set(window));
        return item;
    }

    private static MenuButton menu(String name, Feather icon, String help) {
        return Widgets.described(Widgets.styled(new MenuButton(name, new FontIcon(icon)), Styles.FLAT), name, help);
    }
}
