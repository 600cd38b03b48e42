package apertura.ui.chart;

import apertura.model.Decimals;
import apertura.model.TreatmentBeam;
import apertura.ui.controls.Drawing;
import apertura.ui.controls.Ink;
import java.util.List;
import javafx.beans.value.ObservableValue;
import javafx.geometry.Point2D;
import javafx.scene.canvas.GraphicsContext;
import javafx.scene.text.TextAlignment;
import org.jspecify.annotations.Nullable;

/** The monitor units for each degree around the patient, seen from the foot of the couch, and where the gantry stands. */
final class ArcDial extends Drawing {
    /** The bars start this far out, as a share of the dial's radius. */
    private static final double HUB = 0.3;

    private final ObservableValue<@Nullable Sight> sight;

    ArcDial(ObservableValue<Ink> ink, ObservableValue<@Nullable Sight> sight) {
        super("Monitor units for each degree of the arc", ink);
        this.sight = sight;
        repaintOn(sight);
    }

    @Override
    protected void paint(GraphicsContext g, double width, double height) {
        Sight now = sight.getValue();
        if (now == null) {
            return;
        }
        Point2D centre = new Point2D(width / 2, (height - 18) / 2);
        double radius = Math.max(10, Math.min(centre.getX() - 44, centre.getY() - 22));
        double most = now.beams().stream()
                .mapToDouble(TreatmentBeam::mostMuPerDeg)
                .max()
                .orElse(1);
        g.setStroke(ink().grid());
        g.strokeOval(centre.getX() - radius, centre.getY() - radius, 2 * radius, 2 * radius);
        for (int degrees = 0; degrees < 360; degrees += 90) {
            Point2D at = BeamRing.polar(centre, radius + (degrees % 180 == 0 ? 12 : 22), degrees);
            text(g, degrees + "°", at.getX(), at.getY(), TextAlignment.CENTER, ink().muted());
        }
        for (TreatmentBeam arc : now.beams()) {
            g.setFill(Ink.faded(arc.number() == now.beam().number() ? ink().accent() : ink().muted(), 0.55));
            for (int k = 0; k + 1 < arc.points().size() && most > 0; k++) {
                double outer = radius * (HUB + (1 - HUB) * arc.muPerDeg(k) / most);
                List<Point2D> corners = List.of(
                        BeamRing.polar(centre, HUB * radius, arc.points().get(k).gantryDeg()),
                        BeamRing.polar(centre, outer, arc.points().get(k).gantryDeg()),
                        BeamRing.polar(centre, outer, arc.points().get(k + 1).gantryDeg()),
                        BeamRing.polar(
                                centre, HUB * radius, arc.points().get(k + 1).gantryDeg()));
                g.fillPolygon(
                        corners.stream().mapToDouble(Point2D::getX).toArray(),
                        corners.stream().mapToDouble(Point2D::getY).toArray(),
                        corners.size());
            }
        }
        Point2D head = BeamRing.polar(centre, radius, now.point().gantryDeg());
        g.setStroke(ink().text());
        g.setFill(ink().text());
        g.strokeLine(centre.getX(), centre.getY(), head.getX(), head.getY());
        g.fillOval(head.getX() - 4, head.getY() - 4, 8, 8);
        text(
                g,
                "MU a degree, up to " + Decimals.fixed(most, 1),
                width / 2,
                height - 10,
                TextAlignment.CENTER,
                ink().muted());
    }
}
