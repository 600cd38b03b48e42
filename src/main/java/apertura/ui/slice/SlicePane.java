package apertura.ui.slice;

import apertura.model.Case;
import apertura.model.DoseGrid;
import apertura.model.Grid;
import apertura.model.Structure;
import apertura.model.Vec3;
import apertura.ui.controls.Widgets;
import apertura.ui.viewmodel.CaseViewModel;
import apertura.ui.viewmodel.DoseMap;
import apertura.ui.viewmodel.OpenCase;
import apertura.ui.viewmodel.SetupView;
import atlantafx.base.theme.Styles;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import javafx.beans.binding.Bindings;
import javafx.beans.value.ObservableValue;
import javafx.scene.Node;
import javafx.scene.control.Button;
import javafx.scene.control.CheckMenuItem;
import javafx.scene.control.ContentDisplay;
import javafx.scene.control.Labeled;
import javafx.scene.control.MenuButton;
import javafx.scene.control.MenuItem;
import javafx.scene.control.RadioMenuItem;
import javafx.scene.control.SeparatorMenuItem;
import javafx.scene.control.ToggleButton;
import javafx.scene.control.ToggleGroup;
import javafx.scene.layout.ColumnConstraints;
import javafx.scene.layout.GridPane;
import javafx.scene.layout.RowConstraints;
import javafx.scene.layout.VBox;
import org.kordamp.ikonli.feather.Feather;
import org.kordamp.ikonli.javafx.FontIcon;

/** Dose on the CT: one large slice and the other two beside it, all through one point. */
public final class SlicePane extends VBox {
    private final CaseViewModel viewModel;
    private final Navigation navigation = new Navigation();

    public SlicePane(CaseViewModel viewModel) {
        this.viewModel = viewModel;
        viewModel.opened().addListener((property, before, opened) -> {
            if (opened != null && (before == null || !before.source().equals(opened.source()))) {
                moveTo(start(opened));
            }
        });
        GridPane views = Widgets.styled(new GridPane(), "slices");
        views.add(Widgets.growing(view(navigation.large, true)), 0, 0, 1, 2);
        for (int i = 0; i < 2; i++) {
            int place = i;
            views.add(view(navigation.large.map(large -> other(large, place)), false), 1, i);
            RowConstraints row = new RowConstraints();
            row.setPercentHeight(50);
            views.getRowConstraints().add(row);
            ColumnConstraints column = new ColumnConstraints();
            column.setPercentWidth(i == 0 ? 69 : 31);
            views.getColumnConstraints().add(column);
        }
        getChildren().add(Widgets.growing(views));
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
        navigation.moveTo(Navigation.grid(viewModel.patientCase()), pointMm);
    }

    /** Completes the pane with its title row, which holds this button after its own. */
    public void addHeader(Button hotSpot) {
        MenuButton layers = layerMenu();
        MenuButton window = windowMenu();
        ToggleButton difference = Widgets.described(
                Widgets.styled(new ToggleButton("Difference", new FontIcon(Feather.MINUS_CIRCLE)), Styles.FLAT),
                "Difference",
                "Show the selected plan's dose less the compared plan's");
        difference.setId("difference");
        difference.selectedProperty().bindBidirectional(navigation.difference);
        Widgets.shownWhen(difference, viewModel.reference().dose().isNotNull());
        for (Labeled tool : List.of(layers, window, hotSpot)) {
            tool.contentDisplayProperty()
                    .bind(Bindings.createObjectBinding(
                            () -> getWidth() < (difference.isVisible() ? 680 : 560)
                                    ? ContentDisplay.GRAPHIC_ONLY
                                    : ContentDisplay.LEFT,
                            widthProperty(),
                            difference.visibleProperty()));
        }
        getChildren().add(0, Widgets.header("Dose", planePicker(), difference, layers, window, hotSpot));
    }

    private SliceView view(ObservableValue<Plane> plane, boolean large) {
        return new SliceView(viewModel, navigation, plane, large);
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

    /** Goes to the structure's voxel nearest its centroid, which a hollow structure does not hold. */
    public void goTo(Structure structure) {
        Grid grid = viewModel.patientCase().grid();
        int step = 1 + structure.size() / 5000;
        List<Vec3> points = IntStream.range(0, structure.size() / step)
                .mapToObj(i -> grid.centreMm(structure.voxels()[i * step]))
                .toList();
        Vec3 centroid = new Vec3(mean(points, 0), mean(points, 1), mean(points, 2));
        points.stream()
                .min(Comparator.comparingDouble(point -> {
                    Vec3 off = point.minus(centroid);
                    return off.x() * off.x() + off.y() * off.y() + off.z() * off.z();
                }))
                .or(() -> Stream.ofNullable(structure.contours())
                        .flatMap(contours -> contours.pointsMm().stream())
                        .findFirst())
                .ifPresent(this::moveTo);
    }

    private static double mean(List<Vec3> points, int axis) {
        return points.stream().collect(Collectors.averagingDouble(point -> Plane.part(point, axis)));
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
            item.setSelected(true);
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
