package apertura.ui.slice;

import apertura.model.BeamAngle;
import apertura.model.BeamGeometry;
import apertura.model.Ct;
import apertura.model.Decimals;
import apertura.model.PatientPosition;
import apertura.model.Plan;
import apertura.model.PlanBeam;
import apertura.model.Structure;
import apertura.model.Vec3;
import apertura.ui.desk.Desk;
import apertura.ui.desk.DoseMap;
import apertura.ui.desk.Latest;
import apertura.ui.desk.OpenCase;
import apertura.ui.desk.Words;
import apertura.ui.kit.Drawing;
import apertura.ui.kit.Ink;
import apertura.ui.kit.Widgets;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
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

/** One slice. The picture is rendered in the background; the labels and the crosshair are drawn over it here. */
final class SliceView extends Drawing {
    private static final Color LABEL = Ink.FILM.text();
    private static final Color CROSSHAIR = Color.web("#ffffff", 0.5);
    private static final double MOST_PIXELS = 1.6e6;
    private static final double SCALE_WIDTH = 52;
    private static final double MARGIN = 30;

    private final Desk desk;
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

    SliceView(Desk desk, Navigation navigation, ObservableValue<Plane> plane, boolean large) {
        super("Dose on a slice", new SimpleObjectProperty<>(Ink.FILM));
        this.desk = desk;
        this.navigation = navigation;
        this.plane = plane;
        this.large = large;
        setFocusTraversable(true);
        accessibleTextProperty().bind(plane.map(p -> p.title + " slice"));
        Widgets.follow(this::resetView, plane, desk.opened());
        Widgets.follow(
                this::request,
                navigation.cursorMm,
                navigation.window,
                navigation.layers,
                desk.shown().dose(),
                desk.editor().goals());
        desk.hidden().addListener((InvalidationListener) hidden -> request());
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
            navigation.moveTo(desk.patientCase().grid(), under(wanted, dragged));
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
                navigation.step(desk.patientCase().grid(), plane.getValue(), scrolled > 0 ? 1 : -1);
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
            navigation.step(desk.patientCase().grid(), plane.getValue(), slices);
            event.consume();
        }
    }

    @Override
    protected void paint(GraphicsContext g, double width, double height) {

        OpenCase opened = desk.opened().get();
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
        DoseMap dose = slice.dose();
        if (dose != null
                && slice.layers().contains(Slice.Layer.BEAMS)
                && slice.view().plane() == Plane.AXIAL
                && large) {
            paintBeams(g, slice, dose.plan());
        }
        paintCrosshair(g, slice);
        paintLabels(g, slice);
        if (large && dose != null) {
            paintScale(g, slice, width - SCALE_WIDTH, height);
        }
    }

    /** Has the picture rendered anew, if anything that decides it has changed. */
    private void request() {
        OpenCase opened = desk.opened().get();
        double width = large ? getWidth() - SCALE_WIDTH : getWidth();
        double height = getHeight();
        if (opened == null || Math.min(width, height) <= MARGIN) {
            return;
        }
        Plane p = plane.getValue();
        Vec3 sizeMm = opened.extent().sizeMm();
        double fit = Math.min(
                (width - MARGIN) / Plane.part(sizeMm, p.across), (height - MARGIN) / Plane.part(sizeMm, p.along));
        DoseMap dose = desk.shown().dose().get();
        double prescriptionGy = desk.prescriptionGy();
        Slice slice = new Slice(
                opened.patientCase(),
                new Viewport(p, opened.extent().centreMm().minus(panMm), zoom * fit, width, height),
                navigation.cursorMm.get(),
                navigation.window.get(),
                opened.patientCase().structures().stream()
                        .filter(structure -> !desk.hidden().contains(structure))
                        .toList(),
                dose,
                new DoseScale(prescriptionGy > 0 || dose == null ? prescriptionGy : dose.maxGy()),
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

    private void paintBeams(GraphicsContext g, Slice slice, Plan plan) {
        Viewport view = slice.view();
        g.setStroke(Color.web("#ffffff", 0.3));
        g.setLineWidth(1);
        List<Point2D> labels = new ArrayList<>();
        for (PlanBeam planned : plan.beams().stream()
                .sorted(Comparator.comparingDouble(PlanBeam::weight).reversed())
                .toList()) {
            BeamGeometry beam = slice.patientCase().beam(planned.angle()).geometry();
            PatientPosition position = slice.patientCase().patient().position();
            Vec3 centre = beam.isocenterMm();
            // A point's height towards the source gives the source's direction in the patient's axes.
            double dx = -beam.project(centre.minus(new Vec3(1, 0, 0)), position).z();
            double dy = -beam.project(centre.minus(new Vec3(0, 1, 0)), position).z();
            double x = view.x(centre);
            double y = view.y(centre);
            double reach = Math.min(
                    (dx > 0 ? view.width() - x - 34 : x - 34) / Math.abs(dx),
                    (dy > 0 ? view.height() - y - 34 : y - 34) / Math.abs(dy));
            if (reach > 20 && Math.hypot(dx, dy) > 0.2) {
                g.strokeLine(
                        x + dx * reach * 0.55, y + dy * reach * 0.55, x + dx * (reach - 14), y + dy * (reach - 14));
                Point2D at = new Point2D(x + dx * reach, y + dy * reach);
                // Where labels would collide, the heavier beam keeps its own.
                if (labels.stream()
                        .allMatch(other ->
                                Math.abs(other.getX() - at.getX()) > 32 || Math.abs(other.getY() - at.getY()) > 14)) {
                    labels.add(at);
                    label(
                            g,
                            Words.angle(new BeamAngle(planned.angle().gantryDeg(), 0)),
                            at.getX(),
                            at.getY(),
                            TextAlignment.CENTER);
                }
            }
        }
    }

    private static void paintCrosshair(GraphicsContext g, Slice slice) {
        double x = Math.floor(slice.view().x(slice.cursorMm())) + 0.5;
        double y = Math.floor(slice.view().y(slice.cursorMm())) + 0.5;
        g.setStroke(CROSSHAIR);
        g.setLineWidth(1);
        for (int side = -1; side <= 1; side += 2) {
            g.strokeLine(x + 3 * side, y, x + 10 * side, y);
            g.strokeLine(x, y + 3 * side, x, y + 10 * side);
        }
    }

    private void paintLabels(GraphicsContext g, Slice slice) {
        Plane p = slice.view().plane();
        double width = slice.view().width();
        double height = slice.view().height();
        double[][] places = {{9, height / 2}, {width - 9, height / 2}, {width / 2, 10}, {width / 2, height - 10}};
        Optional<String> reading = pointer().map(at -> reading(slice, under(slice, at)));
        for (int i = 0; i < (reading.isPresent() ? 3 : 4); i++) {
            label(g, p.letters.substring(i, i + 1), places[i][0], places[i][1], TextAlignment.CENTER);
        }
        label(g, p.title, 6, 10, TextAlignment.LEFT);
        String position = "xyz".charAt(p.through) + " " + Decimals.fixed(Plane.part(slice.cursorMm(), p.through), 1);
        label(g, position + " mm", width - 6, 10, TextAlignment.RIGHT);
        if (reading.isPresent()) {
            label(g, reading.get(), 6, height - 10, TextAlignment.LEFT);
        } else if (large) {
            String window = "W " + Math.round(slice.window().widthHu()) + "  L "
                    + Math.round(slice.window().levelHu()) + " HU";
            label(g, slice.patientCase().ct() == null ? "No CT" : window, 6, height - 10, TextAlignment.LEFT);
            DoseMap dose = slice.dose();
            if (dose != null) {
                label(
                        g,
                        "Peak " + Decimals.fixed(dose.maxGy(), 1) + " Gy",
                        width - 6,
                        height - 10,
                        TextAlignment.RIGHT);
            }
        }
    }

    /** The voxel's own dose, not the picture's interpolation. */
    private String reading(Slice slice, Vec3 pointMm) {
        List<String> parts = new ArrayList<>();
        int voxel = slice.patientCase().grid().voxelAt(pointMm);
        DoseMap dose = slice.dose();
        if (dose != null) {
            double gy = dose.dose().atVoxel(Math.max(0, voxel));
            parts.add(
                    voxel < 0
                            ? "Outside the dose grid"
                            : Double.isNaN(gy) ? "Dose unknown" : Decimals.fixed(gy, 1) + " Gy");
        }
        Ct ct = slice.patientCase().ct();
        if (ct != null && ct.grid().voxelAt(pointMm) >= 0) {
            parts.add(ct.hu()[ct.grid().voxelAt(pointMm)] + " HU");
        }
        slice.structures().stream()
                .filter(structure -> structure.contains(voxel))
                .sorted(Comparator.comparingInt(Structure::size))
                .limit(large ? 3 : 1)
                .forEach(structure -> parts.add(structure.name()));
        return String.join(" · ", parts);
    }

    private static void paintScale(GraphicsContext g, Slice slice, double left, double height) {
        DoseScale scale = slice.scale();
        double top = 28;
        double length = Math.min(height - 44, 320);
        double span = DoseScale.HIGHEST - DoseScale.LOWEST;
        for (int y = 0; y < length; y += 2) {
            g.setFill(scale.colour((DoseScale.HIGHEST - span * y / length) * scale.referenceGy()));
            g.fillRect(left + 6, top + y, 9, 2);
        }
        text(g, "Gy", left + 20, 10, TextAlignment.LEFT, LABEL);
        for (double share : DoseScale.ISODOSES) {
            double y = Math.round(top + (DoseScale.HIGHEST - share) / span * length);
            text(g, Decimals.fixed(share * scale.referenceGy(), 1), left + 20, y, TextAlignment.LEFT, LABEL);
            g.fillRect(left + 6, y, 12, 1);
        }
    }

    /** With a shadow, to be read over bone. */
    private static void label(GraphicsContext g, String text, double x, double y, TextAlignment align) {
        text(g, text, x + 1, y + 1, align, Color.BLACK);
        text(g, text, x, y, align, LABEL);
    }
}
