package apertura.ui.slice;

import apertura.evaluation.picture.Plane;
import apertura.evaluation.picture.Viewport;
import apertura.model.Decimals;
import apertura.model.Vec3;
import apertura.structures.Stroke;
import apertura.ui.controls.Ink;
import apertura.ui.viewmodel.Looks;
import apertura.ui.viewmodel.Sketching;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import javafx.scene.canvas.GraphicsContext;
import javafx.scene.paint.Color;
import javafx.scene.shape.StrokeLineCap;
import javafx.scene.shape.StrokeLineJoin;
import javafx.scene.text.TextAlignment;

/** What the ruler, the brush and the polygon are doing on one slice, and how that looks before it is done. */
final class Gesture {
    private final Looks looks;
    private final Sketching sketching;
    private final List<Vec3> pointsMm = new ArrayList<>();

    /** A finished stroke stays in view until the picture holds it. */
    private List<Vec3> landingMm = List.of();

    Gesture(Looks looks, Sketching sketching) {
        this.looks = looks;
        this.sketching = sketching;
    }

    private Looks.Tool tool() {
        return looks.tool().get();
    }

    void press(Vec3 atMm) {
        if (!tool().takesCorners()) {
            pointsMm.clear();
        }
        if (tool() == Looks.Tool.RULER) {
            looks.ruler().set(null);
        }
        pointsMm.add(atMm);
    }

    /** A polygon that is dragged is drawn freehand. */
    void drag(Vec3 atMm) {
        if (pointsMm.isEmpty()) {
            return;
        }
        if (tool() == Looks.Tool.RULER) {
            looks.ruler().set(atMm.equals(pointsMm.get(0)) ? null : new Looks.Ruler(pointsMm.get(0), atMm));
        } else {
            pointsMm.add(atMm);
        }
    }

    void release(Plane plane) {
        if (!tool().takesCorners()) {
            finish(plane);
        }
    }

    void finish(Plane plane) {
        List<Vec3> path = List.copyOf(pointsMm);
        pointsMm.clear();
        if (tool().draws() && path.size() >= (tool().takesCorners() ? 3 : 1)) {
            landingMm = path;
            sketching.apply(
                    new Stroke(plane.through, path, sketching.widthMm().get(), tool().takesCorners()),
                    tool().removes());
        }
    }

    void cancel() {
        pointsMm.clear();
        landed();
    }

    void landed() {
        landingMm = List.of();
    }

    void paint(Overlay overlay, Optional<Vec3> pointerMm) {
        GraphicsContext g = overlay.g();
        Viewport view = overlay.slice().view();
        paintRuler(overlay);
        if (!tool().draws()) {
            return;
        }
        Color colour = tool().removes() ? Color.web("#ff8a80") : Color.web("#8affc1");
        List<Vec3> path = new ArrayList<>(pointsMm.isEmpty() ? landingMm : pointsMm);
        double width = sketching.widthMm().get() * view.pixelsPerMm();
        if (tool().takesCorners() && !pointsMm.isEmpty()) {
            pointerMm.ifPresent(path::add);
        }
        double[] xs = path.stream().mapToDouble(view::x).toArray();
        double[] ys = path.stream().mapToDouble(view::y).toArray();
        g.save();
        g.setLineCap(StrokeLineCap.ROUND);
        g.setLineJoin(StrokeLineJoin.ROUND);
        g.setStroke(tool().takesCorners() ? colour : Ink.faded(colour, 0.4));
        g.setLineWidth(tool().takesCorners() ? 1.5 : width);
        if (tool().takesCorners()) {
            g.strokePolygon(xs, ys, xs.length);
        } else {
            g.strokePolyline(xs, ys, xs.length);
            g.setStroke(colour);
            g.setLineWidth(1);
            pointerMm.ifPresent(at -> g.strokeOval(view.x(at) - width / 2, view.y(at) - width / 2, width, width));
        }
        g.restore();
    }

    /** On the slice that it was drawn on. */
    private void paintRuler(Overlay overlay) {
        Looks.Ruler ruler = looks.ruler().get();
        Viewport view = overlay.slice().view();
        if (ruler == null
                || Stream.of(ruler.fromMm(), ruler.toMm())
                        .anyMatch(end -> Math.abs(Plane.part(end, view.plane().through)
                                        - overlay.slice().throughMm())
                                > 1e-6)) {
            return;
        }
        GraphicsContext g = overlay.g();
        for (Color colour : List.of(Color.BLACK, Color.WHITE)) {
            g.setStroke(colour);
            g.setLineWidth(colour.equals(Color.BLACK) ? 3 : 1.2);
            g.strokeLine(view.x(ruler.fromMm()), view.y(ruler.fromMm()), view.x(ruler.toMm()), view.y(ruler.toMm()));
            g.strokeOval(view.x(ruler.fromMm()) - 2.5, view.y(ruler.fromMm()) - 2.5, 5, 5);
        }
        overlay.label(
                Decimals.fixed(ruler.lengthMm(), 1) + " mm",
                view.x(ruler.toMm()),
                view.y(ruler.toMm()) - 11,
                TextAlignment.CENTER);
    }
}
