package apertura.ui.slice;

import apertura.model.Vec3;
import apertura.ui.controls.Drawing;
import apertura.ui.controls.Ink;
import apertura.ui.controls.Widgets;
import apertura.ui.viewmodel.CaseViewModel;
import apertura.ui.viewmodel.DoseMap;
import apertura.ui.viewmodel.Latest;
import apertura.ui.viewmodel.OpenCase;
import apertura.ui.viewmodel.SetupView;
import javafx.beans.InvalidationListener;
import javafx.beans.property.SimpleObjectProperty;
import javafx.beans.value.ObservableValue;
import javafx.geometry.Point2D;
import javafx.scene.canvas.GraphicsContext;
import javafx.scene.image.Image;
import javafx.scene.image.PixelFormat;
import javafx.scene.image.WritableImage;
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
    private static final double SCALE_WIDTH = 52;
    private static final double MARGIN = 30;

    private final CaseViewModel viewModel;
    private final Navigation navigation;
    private final ObservableValue<Plane> plane;
    private final boolean large;
    private final Latest renderer = new Latest("slice");
    private @Nullable Slice wanted;
    private @Nullable Picture picture;
    private double zoom = 1;
    private Vec3 panMm = new Vec3(0, 0, 0);
    private Point2D dragged = Point2D.ZERO;
    private double scrolled;

    private record Picture(Slice slice, Image image) {}

    SliceView(CaseViewModel viewModel, Navigation navigation, ObservableValue<Plane> plane, boolean large) {
        super("Dose on a slice", new SimpleObjectProperty<>(Ink.FILM));
        this.viewModel = viewModel;
        this.navigation = navigation;
        this.plane = plane;
        this.large = large;
        setFocusTraversable(true);
        accessibleTextProperty().bind(plane.map(p -> p.title + " slice"));
        Widgets.follow(this::resetView, plane, viewModel.opened());
        Widgets.follow(
                this::request,
                navigation.cursorMm,
                navigation.window,
                navigation.layers,
                navigation.difference,
                viewModel.reference().dose(),
                viewModel.shown().dose(),
                viewModel.setup().pictured(),
                viewModel.editor().goals());
        viewModel.hidden().addListener((InvalidationListener) hidden -> request());
        setOnMousePressed(event -> {
            requestFocus();
            dragged = new Point2D(event.getX(), event.getY());
            drag(event);
        });
        setOnMouseDragged(this::drag);
        setOnMouseClicked(event -> {
            if (event.getClickCount() == 2 && event.getButton() == MouseButton.PRIMARY) {
                resetView();
                navigation.large.set(plane.getValue());
            }
        });
        setOnScroll(this::scroll);
        setOnKeyPressed(this::key);
    }

    private void resetView() {
        zoom = 1;
        panMm = new Vec3(0, 0, 0);
        repaint();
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
            panMm = panMm.minus(under(wanted, from).minus(under(wanted, dragged)));
        } else {
            navigation.moveTo(Navigation.grid(viewModel.patientCase()), under(wanted, dragged));
        }
    }

    private static Vec3 under(Slice slice, Point2D pixel) {
        return slice.view().pointAt(pixel.getX(), pixel.getY(), slice.cursorMm());
    }

    private void scroll(ScrollEvent event) {
        if (wanted == null) {
            return;
        }
        if (event.isShortcutDown()) {
            double before = zoom;
            zoom = Math.max(1, Math.min(12, zoom * Math.pow(1.005, event.getDeltaY())));
            // The point under the pointer stays there.
            Vec3 off = wanted.view().centreMm().minus(under(wanted, new Point2D(event.getX(), event.getY())));
            double share = before / zoom - 1;
            Plane p = plane.getValue();
            panMm = zoom == 1
                    ? new Vec3(0, 0, 0)
                    : panMm.minus(p.point(share * Plane.part(off, p.across), share * Plane.part(off, p.along), 0));
            repaint();
        } else {
            // A touchpad sends many small steps.
            scrolled += event.getDeltaY();
            if (Math.abs(scrolled) >= 20) {
                navigation.step(Navigation.grid(viewModel.patientCase()), plane.getValue(), scrolled > 0 ? 1 : -1);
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
            navigation.step(Navigation.grid(viewModel.patientCase()), plane.getValue(), slices);
            event.consume();
        }
    }

    @Override
    protected void paint(GraphicsContext g, double width, double height) {

        OpenCase opened = viewModel.opened().get();
        if (opened == null) {
            hint(g, large ? "Open a case, or drop one on the window." : "");
            return;
        }
        request();
        // The labels and the readout describe the picture on screen, which may be a moment behind.
        if (picture == null || !picture.slice.patientCase().equals(opened.patientCase())) {
            return;
        }
        Slice slice = picture.slice;
        g.drawImage(picture.image, 0, 0, slice.view().width(), slice.view().height());
        new Overlay(g, slice, large).paint(pointer().map(at -> under(slice, at)));
        SetupView.Pictured other = viewModel.setup().pictured().get();
        if (large && other != null && other.dose().equals(slice.dose())) {
            text(g, other.kind().title(), 8, 28, TextAlignment.LEFT, Color.GOLD);
        }
    }

    /** Has the picture rendered anew, if anything that decides it has changed. */
    private void request() {
        OpenCase opened = viewModel.opened().get();
        double width = large ? getWidth() - SCALE_WIDTH : getWidth();
        double height = getHeight();
        if (opened == null || Math.min(width, height) <= MARGIN) {
            return;
        }
        Plane p = plane.getValue();
        Vec3 sizeMm = opened.extent().sizeMm();
        double fit = Math.min(
                (width - MARGIN) / Plane.part(sizeMm, p.across), (height - MARGIN) / Plane.part(sizeMm, p.along));
        DoseMap dose = viewModel.slicedDose();
        double prescriptionGy = viewModel.prescriptionGy();
        Slice slice = new Slice(
                opened.patientCase(),
                new Viewport(p, opened.extent().centreMm().minus(panMm), zoom * fit, width, height),
                navigation.cursorMm.get(),
                navigation.window.get(),
                opened.patientCase().structures().stream()
                        .filter(structure -> !viewModel.hidden().contains(structure))
                        .toList(),
                dose,
                navigation.difference.get() && dose != null
                        ? viewModel.reference().dose().get()
                        : null,
                new DoseScale(
                        prescriptionGy > 0 || dose == null
                                ? prescriptionGy
                                : dose.prescribedGy() > 0 ? dose.prescribedGy() : dose.maxGy()),
                navigation.layers.get(),
                large ? 1 : 0.75);
        if (!slice.equals(wanted)) {
            wanted = slice;
            double density =
                    Math.min(getScene().getWindow().getRenderScaleX(), Math.sqrt(MOST_PIXELS / (width * height)));
            renderer.run(() -> new Picture(slice, image(slice.render(density))), rendered -> {
                picture = rendered;
                repaint();
            });
        }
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
