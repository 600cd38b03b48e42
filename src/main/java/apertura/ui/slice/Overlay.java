package apertura.ui.slice;

import apertura.dose.Dose;
import apertura.evaluation.picture.DifferenceScale;
import apertura.evaluation.picture.DoseScale;
import apertura.evaluation.picture.Plane;
import apertura.evaluation.picture.Slice;
import apertura.evaluation.picture.Viewport;
import apertura.model.BeamAngle;
import apertura.model.BeamGeometry;
import apertura.model.Ct;
import apertura.model.Decimals;
import apertura.model.PatientPosition;
import apertura.model.Structure;
import apertura.model.Vec3;
import apertura.structures.Shapes;
import apertura.ui.controls.Ink;
import apertura.ui.viewmodel.DoseMap;
import apertura.ui.viewmodel.Formats;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import javafx.geometry.Point2D;
import javafx.scene.canvas.GraphicsContext;
import javafx.scene.paint.Color;
import javafx.scene.text.TextAlignment;
import org.jspecify.annotations.Nullable;

/** What is drawn over a slice's picture. Only a large slice has the beams. */
record Overlay(GraphicsContext g, Slice slice, @Nullable DoseMap dose, Vec3 cursorMm, boolean large) {
    /** Of the key, which stands to the right of the picture. */
    static final double KEY_WIDTH = 56;

    private static final Color LABEL = Ink.FILM.text();
    private static final Color CROSSHAIR = Color.web("#ffffff", 0.5);

    void paintKey() {
        if (dose != null && slice.less() == null) {
            paintScale(slice.view().width(), slice.view().height());
        } else if (dose != null) {
            paintDifferenceScale(slice.view().width(), slice.view().height());
        }
    }

    void paint(Optional<Vec3> pointerMm) {
        if (large && dose != null) {
            if (slice.layers().contains(Slice.Layer.BEAMS) && slice.view().plane() == Plane.AXIAL) {
                paintBeams(dose.beams());
                dose.arcs().forEach(this::paintArc);
            }
        }
        if (dose != null && slice.layers().contains(Slice.Layer.BEAMS)) {
            dose.isocentresMm().forEach(this::paintIsocentre);
        }
        paintCrosshair();
        paintLabels(pointerMm);
    }

    private void paintBeams(List<BeamGeometry> beams) {
        Viewport view = slice.view();
        g.setStroke(Color.web("#ffffff", 0.3));
        g.setLineWidth(1);
        List<Point2D> labels = new ArrayList<>();
        for (BeamGeometry beam : beams) {
            Vec3 centre = beam.isocenterMm();
            double dx = towardsSource(beam).getX();
            double dy = towardsSource(beam).getY();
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
                            Formats.angle(new BeamAngle(beam.angle().gantryDeg(), 0)),
                            at.getX(),
                            at.getY(),
                            TextAlignment.CENTER);
                }
            }
        }
    }

    /** A point's height towards the source gives the source's direction in the patient's axes. */
    private Point2D towardsSource(BeamGeometry beam) {
        PatientPosition position = slice.patientCase().patient().position();
        Vec3 centre = beam.isocenterMm();
        return new Point2D(
                -beam.project(centre.minus(new Vec3(1, 0, 0)), position).z(),
                -beam.project(centre.minus(new Vec3(0, 1, 0)), position).z());
    }

    /** The source's path around the isocentre, with a tick at either end. */
    private void paintArc(List<BeamGeometry> points) {
        Viewport view = slice.view();
        Point2D centre = new Point2D(
                view.x(points.get(0).isocenterMm()), view.y(points.get(0).isocenterMm()));
        double radius = Math.min(view.width(), view.height()) / 2 - 24;
        g.setStroke(Color.web("#ffffff", 0.45));
        g.setLineWidth(1);
        g.beginPath();
        for (int k = -1; k <= points.size(); k++) {
            int point = Math.max(0, Math.min(points.size() - 1, k));
            Point2D at = centre.add(towardsSource(points.get(point)).multiply(point == k ? radius : radius - 10));
            if (k < 0) {
                g.moveTo(at.getX(), at.getY());
            } else {
                g.lineTo(at.getX(), at.getY());
            }
        }
        g.stroke();
    }

    /** A ring, which is dashed where the isocentre lies off this slice. */
    private void paintIsocentre(Vec3 centreMm) {
        int through = slice.view().plane().through;
        double offMm = Math.abs(Plane.part(centreMm, through) - slice.throughMm());
        boolean inSlice = offMm <= Plane.part(Plane.steps(slice.patientCase()).spacingMm(), through) / 2 + 1e-6;
        double x = slice.view().x(centreMm);
        double y = slice.view().y(centreMm);
        g.setLineDashes(inSlice ? new double[0] : new double[] {2, 4});
        for (Color colour : List.of(Color.BLACK, Color.WHITE)) {
            g.setStroke(colour);
            g.setLineWidth(colour.equals(Color.BLACK) ? 3 : 1.4);
            g.strokeOval(x - 5, y - 5, 10, 10);
        }
        g.setLineDashes();
        if (large && inSlice) {
            label("Iso", x + 8, y - 9, TextAlignment.LEFT);
        }
    }

    private void paintCrosshair() {
        double x = Math.floor(slice.view().x(cursorMm)) + 0.5;
        double y = Math.floor(slice.view().y(cursorMm)) + 0.5;
        g.setStroke(CROSSHAIR);
        g.setLineWidth(1);
        for (int side = -1; side <= 1; side += 2) {
            g.strokeLine(x + 3 * side, y, x + 10 * side, y);
            g.strokeLine(x, y + 3 * side, x, y + 10 * side);
        }
    }

    private void paintLabels(Optional<Vec3> pointerMm) {
        Plane p = slice.view().plane();
        double width = slice.view().width();
        double height = slice.view().height();
        double[][] places = {{9, height / 2}, {width - 9, height / 2}, {width / 2, 10}, {width / 2, height - 10}};
        Optional<String> reading = pointerMm.map(this::reading);
        for (int i = 0; i < (reading.isPresent() ? 3 : 4); i++) {
            label(p.letters.substring(i, i + 1), places[i][0], places[i][1], TextAlignment.CENTER);
        }
        label(p.title, 6, 10, TextAlignment.LEFT);
        String position = "xyz".charAt(p.through) + " " + Decimals.fixed(slice.throughMm(), 1);
        label(position + " mm", width - 6, 10, TextAlignment.RIGHT);
        if (reading.isPresent()) {
            label(reading.get(), 6, height - 10, TextAlignment.LEFT);
        } else if (large) {
            String window = "W " + Math.round(slice.window().widthHu()) + "  L "
                    + Math.round(slice.window().levelHu()) + " HU";
            label(slice.patientCase().ct() == null ? "No CT" : window, 6, height - 10, TextAlignment.LEFT);

            if (dose != null) {
                label(
                        slice.less() != null
                                ? "Selected − compared"
                                : "Peak " + Decimals.fixed(dose.maxGy(), 1) + " Gy",
                        width - 6,
                        height - 10,
                        TextAlignment.RIGHT);
            }
        }
    }

    /** The dose's own value, not the picture's. */
    private String reading(Vec3 pointMm) {
        List<String> parts = new ArrayList<>();
        int voxel = slice.patientCase().grid().voxelAt(pointMm);

        if (dose != null) {
            double gy = dose.dose().at(pointMm);
            boolean outside = dose.dose().isStored() || voxel < 0;
            parts.add(
                    !Double.isNaN(gy)
                            ? Decimals.fixed(gy, 1) + " Gy"
                            : outside ? "Outside the dose grid" : "Dose unknown");
            Dose less = slice.less();
            double difference = less == null ? Double.NaN : gy - less.at(pointMm);
            if (!Double.isNaN(difference)) {
                parts.add("Δ " + (difference > 0 ? "+" : "") + Decimals.fixed(difference, 2) + " Gy");
            }
        }
        Ct ct = slice.patientCase().ct();
        if (ct != null && ct.grid().voxelAt(pointMm) >= 0) {
            parts.add(ct.hu()[ct.grid().voxelAt(pointMm)] + " HU");
        }
        slice.structures().stream()
                .map(Slice.Outlined::structure)
                .filter(structure -> Shapes.holds(structure, slice.patientCase().grid(), pointMm))
                .sorted(Comparator.comparingInt(Structure::size))
                .limit(large ? 3 : 1)
                .forEach(structure -> parts.add(structure.name()));
        return String.join(" · ", parts);
    }

    /** The isodose lines, and under them the wash. */
    private void paintScale(double left, double height) {
        DoseScale scale = slice.scale();
        text("Gy", left + 22, 10, TextAlignment.LEFT, LABEL);
        double top = 26;
        g.setLineWidth(1.5);
        g.setLineDashes(3, 3);
        for (DoseScale.Isodose isodose :
                slice.layers().contains(Slice.Layer.ISODOSES) ? scale.isodoses() : List.<DoseScale.Isodose>of()) {
            g.setStroke(Ink.of(isodose.rgb()));
            g.strokeLine(left + 4, top, left + 19, top);
            text(Decimals.fixed(isodose.gy(), 1), left + 22, top, TextAlignment.LEFT, Ink.of(isodose.rgb()));
            top += 13;
        }
        g.setLineDashes();
        top += 6;
        double length = Math.min(height - top - 12, 200);
        if (slice.layers().contains(Slice.Layer.WASH) && length > 20) {
            for (int y = 0; y < length; y += 2) {
                g.setFill(Ink.of(scale.rgbAt(1 - y / length)));
                g.fillRect(left + 8, top + y, 9, 2);
            }
            int steps = length > 120 ? 3 : 1;
            for (int step = 0; step <= steps; step++) {
                double y = Math.round(top + length * step / steps);
                text(
                        Decimals.fixed(scale.highGy() - (scale.highGy() - scale.lowGy()) * step / steps, 1),
                        left + 22,
                        y,
                        TextAlignment.LEFT,
                        LABEL);
                g.fillRect(left + 8, y, 12, 1);
            }
        }
    }

    private void paintDifferenceScale(double left, double height) {
        DifferenceScale scale = DifferenceScale.of(slice.scale());
        double top = 28;
        double length = Math.min(height - 44, 320);
        for (int y = 0; y < length; y += 2) {
            g.setFill(Ink.of(scale.keyRgb((1 - 2 * y / length) * scale.widestGy())));
            g.fillRect(left + 6, top + y, 9, 2);
        }
        text("ΔGy", left + 20, 10, TextAlignment.LEFT, LABEL);
        for (double share = -1; share <= 1; share += 0.5) {
            double y = Math.round(top + (1 - share) / 2 * length);
            text(
                    (share > 0 ? "+" : "") + Decimals.fixed(share * scale.widestGy(), 1),
                    left + 20,
                    y,
                    TextAlignment.LEFT,
                    LABEL);
            g.fillRect(left + 6, y, 12, 1);
        }
    }

    /** With a shadow, to be read over bone. */
    void label(String text, double x, double y, TextAlignment align) {
        text(text, x + 1, y + 1, align, Color.BLACK);
        text(text, x - 1, y - 1, align, Color.BLACK);
        text(text, x, y, align, LABEL);
    }

    private void text(String text, double x, double y, TextAlignment align, Color colour) {
        g.setFill(colour);
        g.setTextAlign(align);
        g.fillText(text, x, y);
    }
}
