package apertura.ui.slice;

import apertura.evaluation.picture.CtWindow;
import apertura.evaluation.picture.Plane;
import apertura.evaluation.picture.Raster;
import apertura.evaluation.picture.Slice;
import apertura.evaluation.picture.Viewport;
import apertura.model.Case;
import apertura.model.Vec3;
import apertura.ui.controls.Drawing;
import apertura.ui.controls.Ink;
import apertura.ui.controls.Widgets;
import apertura.ui.viewmodel.CaseViewModel;
import apertura.ui.viewmodel.DoseMap;
import apertura.ui.viewmodel.Figures;
import apertura.ui.viewmodel.Latest;
import apertura.ui.viewmodel.Looks;
import apertura.ui.viewmodel.OpenCase;
import apertura.ui.viewmodel.Sketching;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Stream;
import javafx.beans.InvalidationListener;
import javafx.beans.property.ObjectProperty;
import javafx.beans.property.SimpleObjectProperty;
import javafx.beans.value.ObservableValue;
import javafx.geometry.Point2D;
import javafx.scene.Cursor;
import javafx.scene.canvas.GraphicsContext;
import javafx.scene.image.Image;
import javafx.scene.image.PixelFormat;
import javafx.scene.image.WritableImage;
import javafx.scene.input.KeyCode;
import javafx.scene.input.KeyEvent;
import javafx.scene.input.MouseButton;
import javafx.scene.input.MouseEvent;
import javafx.scene.input.ScrollEvent;
import javafx.scene.paint.Color;
import javafx.scene.text.TextAlignment;
import org.jspecify.annotations.Nullable;

/** One slice. The picture is rendered in the background; its labels are drawn over it. */
final class SliceView extends Drawing {
    private static final double MOST_PIXELS = 1.6e6;
    private static final double MARGIN = 30;

    /** What a view is for. */
    enum Role {
        SMALL,
        LARGE,
        /** As the large one, with the compared plan's dose. */
        COMPARED
    }

    private final CaseViewModel viewModel;
    private final Sketching sketching;
    private final Navigation navigation;
    private final ObservableValue<Plane> plane;
    private final Role role;
    private final ObjectProperty<Navigation.Zoom> zoom;
    private final Gesture gesture;
    private final Latest renderer = new Latest("slice");
    private @Nullable Slice wanted;
    private @Nullable Picture picture;
    private Point2D dragged = Point2D.ZERO;
    private double scrolled;

    private record Picture(Slice slice, @Nullable DoseMap dose, Image image) {}

    SliceView(
            CaseViewModel viewModel,
            Sketching sketching,
            Navigation navigation,
            ObservableValue<Plane> plane,
            Role role) {
        super("Dose on a slice", new SimpleObjectProperty<>(Ink.FILM));
        this.viewModel = viewModel;
        this.sketching = sketching;
        this.navigation = navigation;
        this.plane = plane;
        this.role = role;
        zoom = role == Role.SMALL ? new SimpleObjectProperty<>(Navigation.Zoom.NONE) : navigation.zoom;
        gesture = new Gesture(viewModel.looks(), sketching);
        getStyleClass().add(role.name().toLowerCase(Locale.ROOT) + "-slice");
        setFocusTraversable(true);
        accessibleTextProperty().bind(plane.map(p -> p.title + " slice"));
        Widgets.follow(
                () -> zoom.set(Navigation.Zoom.NONE), plane, viewModel.opened().map(OpenCase::source));
        Widgets.follow(
                this::request,
                plane,
                zoom,
                visibleProperty(),
                viewModel.opened(),
                navigation.cursorMm,
                navigation.window,
                navigation.layers,
                navigation.difference,
                navigation.sideBySide,
                viewModel.reference().dose(),
                viewModel.shown().dose(),
                viewModel.setup().pictured(),
                viewModel.editor().goals(),
                viewModel.looks().style());
        // The small slices wait until the case has a stroke, and leave the cores to the one that is drawn on.
        sketching.draft().addListener((property, before, now) -> {
            if (role != Role.SMALL || isFocused() || now == null) {
                request();
            }
        });
        // A step through the patient leaves this view's crosshair where it is.
        repaintOn(
                navigation.cursorMm.map(
                        at -> List.of(Plane.part(at, plane.getValue().across), Plane.part(at, plane.getValue().along))),
                viewModel.opened(),
                viewModel.looks().ruler(),
                sketching.widthMm());
        Widgets.follow(
                () -> {
                    gesture.cancel();
                    setCursor(tool() == Looks.Tool.CROSSHAIR ? Cursor.DEFAULT : Cursor.CROSSHAIR);
                    repaint();
                },
                viewModel.looks().tool());
        viewModel.hidden().addListener((InvalidationListener) hidden -> request());
        setOnMousePressed(this::press);
        setOnMouseDragged(this::drag);
        setOnMouseReleased(event -> gesture.release(plane.getValue()));
        setOnMouseClicked(this::click);
        setOnScroll(this::scroll);
        setOnKeyPressed(this::key);
    }

    private Looks.Tool tool() {
        return viewModel.looks().tool().get();
    }

    private boolean usesTool(MouseEvent event) {
        return tool() != Looks.Tool.CROSSHAIR && event.isPrimaryButtonDown() && !event.isShiftDown();
    }

    private void press(MouseEvent event) {
        requestFocus();
        dragged = new Point2D(event.getX(), event.getY());
        if (wanted != null && usesTool(event)) {
            gesture.press(under(wanted, dragged));
        } else {
            drag(event);
        }
    }

    private void click(MouseEvent event) {
        if (event.getClickCount() != 2 || event.getButton() != MouseButton.PRIMARY) {
            return;
        }
        if (tool().takesCorners()) {
            gesture.finish(plane.getValue());
        } else if (!tool().draws()) {
            zoom.set(Navigation.Zoom.NONE);
            navigation.large.set(plane.getValue());
        }
    }

    private void drag(MouseEvent event) {
        Point2D from = dragged;
        dragged = new Point2D(event.getX(), event.getY());
        if (wanted == null) {
            return;
        }
        if (event.isSecondaryButtonDown()) {
            CtWindow now = navigation.window.get();
            navigation.window.set(new CtWindow(
                    Math.max(10, now.widthHu() + 4 * (dragged.getX() - from.getX())),
                    now.levelHu() + 2 * (dragged.getY() - from.getY())));
        } else if (event.isMiddleButtonDown() || event.isShiftDown()) {
            zoom.set(new Navigation.Zoom(
                    zoom.get().factor(),
                    zoom.get().panMm().minus(under(wanted, from).minus(under(wanted, dragged)))));
        } else if (usesTool(event)) {
            gesture.drag(under(wanted, dragged));
        } else {
            navigation.moveTo(Plane.steps(viewModel.patientCase()), under(wanted, dragged));
        }
    }

    private static Vec3 under(Slice slice, Point2D pixel) {
        return slice.view().pointAt(pixel.getX(), pixel.getY(), slice.throughMm());
    }

    private void scroll(ScrollEvent event) {
        if (wanted == null) {
            return;
        }
        if (event.isShortcutDown()) {
            Navigation.Zoom before = zoom.get();
            double factor = Math.max(1, Math.min(12, before.factor() * Math.pow(1.005, event.getDeltaY())));
            // The point under the pointer stays there.
            Vec3 off = wanted.view().centreMm().minus(under(wanted, new Point2D(event.getX(), event.getY())));
            double share = before.factor() / factor - 1;
            Plane p = plane.getValue();
            zoom.set(
                    factor == 1
                            ? Navigation.Zoom.NONE
                            : new Navigation.Zoom(
                                    factor,
                                    before.panMm()
                                            .minus(p.point(
                                                    share * Plane.part(off, p.across),
                                                    share * Plane.part(off, p.along),
                                                    0))));
        } else {
            // A touchpad sends many small steps.
            scrolled += event.getDeltaY();
            if (Math.abs(scrolled) >= 20) {
                navigation.step(Plane.steps(viewModel.patientCase()), plane.getValue(), scrolled > 0 ? 1 : -1);
                scrolled = 0;
            }
        }
    }

    private void key(KeyEvent event) {
        int slices = switch (event.getCode()) {
            case UP -> 1;
            case DOWN -> -1;
            case PAGE_UP -> 5;
            case PAGE_DOWN -> -5;
            default -> 0;
        };
        if (slices != 0 && wanted != null) {
            navigation.step(Plane.steps(viewModel.patientCase()), plane.getValue(), slices);
            event.consume();
        } else if (event.getCode() == KeyCode.ENTER) {
            gesture.finish(plane.getValue());
        } else if (event.getCode() == KeyCode.ESCAPE) {
            gesture.cancel();
            viewModel.looks().ruler().set(null);
            repaint();
        }
    }

    private boolean isPaired() {
        return navigation.sideBySide.get() && viewModel.reference().dose().get() != null;
    }

    @Override
    protected void paint(GraphicsContext g, double width, double height) {
        OpenCase opened = viewModel.opened().get();
        if (opened == null) {
            hint(g, role == Role.LARGE ? "Open a case, or drop one on the window." : "");
            return;
        }
        request();
        // The labels and the readout describe the picture on screen, which may be a moment behind.
        if (picture == null
                || !picture.slice
                        .patientCase()
                        .rows()
                        .equals(opened.patientCase().rows())) {
            return;
        }
        Slice slice = picture.slice;
        g.drawImage(picture.image, 0, 0, slice.view().width(), slice.view().height());
        Overlay overlay = new Overlay(g, slice, picture.dose, navigation.cursorMm.get(), role != Role.SMALL);
        Optional<Vec3> pointerMm = pointer().map(at -> under(slice, at));
        overlay.paint(pointerMm);
        gesture.paint(overlay, pointerMm);
        if (role == (isPaired() ? Role.COMPARED : Role.LARGE)) {
            overlay.paintKey();
        }
        if (role != Role.SMALL && picture.dose != null) {
            text(
                    g,
                    role == Role.COMPARED
                            ? viewModel.reference().label()
                            : picture.dose.equals(viewModel.slicedDose())
                                    ? viewModel.scales().slicedLabel()
                                    : "",
                    8,
                    28,
                    TextAlignment.LEFT,
                    Color.GOLD);
        }
        Figures figures = viewModel.shown().figures().get();
        if (role == Role.LARGE && picture.dose != null && figures != null && figures.estimated()) {
            text(g, "A rough dose, until the run ends", 8, 28, TextAlignment.LEFT, Color.GOLD);
        }
        setUserData(slice);
    }

    /** Has the picture rendered anew, if anything that decides it has changed. */
    private void request() {
        OpenCase opened = viewModel.opened().get();
        double width =
                role == Role.SMALL || (role == Role.LARGE && isPaired()) ? getWidth() : getWidth() - Overlay.KEY_WIDTH;
        double height = getHeight();
        if (opened == null || Math.min(width, height) <= MARGIN || !isVisible() || getScene() == null) {
            return;
        }
        Plane p = plane.getValue();
        Vec3 sizeMm = opened.extent().sizeMm();
        double fit = Math.min(
                (width - MARGIN) / Plane.part(sizeMm, p.across), (height - MARGIN) / Plane.part(sizeMm, p.along));
        DoseMap selected = viewModel.slicedDose();
        DoseMap compared = viewModel.reference().dose().get();
        DoseMap dose = role == Role.COMPARED ? compared : selected;
        Slice slice = new Slice(
                opened.patientCase(),
                new Viewport(
                        p,
                        opened.extent().centreMm().minus(zoom.get().panMm()),
                        zoom.get().factor() * fit,
                        width,
                        height),
                Plane.part(navigation.cursorMm.get(), p.through),
                navigation.window.get(),
                outlined(opened.patientCase()),
                dose == null ? null : dose.dose(),
                navigation.difference.get() && dose != null && compared != null ? compared.dose() : null,
                viewModel.scales().colours(),
                navigation.layers.get(),
                role == Role.SMALL ? 0.75 : 1);
        if (!slice.equals(wanted)) {
            if (wanted != null
                    && (wanted.throughMm() != slice.throughMm() || wanted.view().plane() != p)) {
                gesture.cancel();
            }
            wanted = slice;
            double density =
                    Math.min(getScene().getWindow().getRenderScaleX(), Math.sqrt(MOST_PIXELS / (width * height)));
            renderer.run(() -> new Picture(slice, dose, image(slice.render(density))), rendered -> {
                picture = rendered;
                if (rendered.slice.equals(wanted)) {
                    gesture.landed();
                }
                repaint();
            });
        }
    }

    /** The structure under the brush is shown as it is drawn, which the case may not hold yet. */
    private List<Slice.Outlined> outlined(Case patientCase) {
        Sketching.Draft draft = sketching.draft().get();
        return Stream.concat(
                        patientCase.structures().stream()
                                .filter(structure -> !viewModel.hidden().contains(structure)
                                        && (draft == null || !draft.name().equals(structure.name()))),
                        Stream.ofNullable(draft).map(Sketching.Draft::shown))
                .map(structure -> Slice.Outlined.of(patientCase, structure))
                .toList();
    }

    private static Image image(Raster raster) {
        WritableImage image = new WritableImage(raster.width(), raster.height());
        image.getPixelWriter()
                .setPixels(
                        0,
                        0,
                        raster.width(),
                        raster.height(),
                        PixelFormat.getIntArgbPreInstance(),
                        raster.argb(),
                        0,
                        raster.width());
        return image;
    }
}
