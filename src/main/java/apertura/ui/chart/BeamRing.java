package apertura.ui.chart;

import apertura.model.Beam;
import apertura.model.BeamAngle;
import apertura.model.Case;
import apertura.model.Plan;
import apertura.model.PlanBeam;
import apertura.planning.beams.BeamSource;
import apertura.ui.controls.Drawing;
import apertura.ui.controls.Ink;
import apertura.ui.viewmodel.CaseViewModel;
import apertura.ui.viewmodel.Formats;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import javafx.beans.value.ObservableValue;
import javafx.geometry.Point2D;
import javafx.scene.Cursor;
import javafx.scene.canvas.GraphicsContext;
import javafx.scene.paint.Color;
import javafx.scene.shape.ArcType;
import javafx.scene.shape.Line;
import javafx.scene.text.TextAlignment;
import org.jspecify.annotations.Nullable;

/** The candidate gantry angles, one ring for each couch angle, with the plan's beams sized by weight. */
final class BeamRing extends Drawing {
    private final CaseViewModel viewModel;
    private final ObservableValue<@Nullable BeamAngle> viewed;
    private final Map<BeamAngle, Point2D> places = new LinkedHashMap<>();

    BeamRing(CaseViewModel viewModel, ObservableValue<Ink> ink, ObservableValue<@Nullable BeamAngle> viewed) {
        super("Candidate angles. Click one to require it, again to exclude it, and again to free it.", ink);
        this.viewModel = viewModel;
        this.viewed = viewed;
        setId("beam-ring");
        repaintOn(
                viewModel.opened(), viewModel.shown().plan(), viewModel.editor().settings(), viewed);
        setOnMouseMoved(event ->
                setCursor(near(new Point2D(event.getX(), event.getY())).isPresent() ? Cursor.HAND : Cursor.DEFAULT));
        setOnMouseClicked(event -> near(new Point2D(event.getX(), event.getY())).ifPresent(viewModel.editor()::cycle));
    }

    private Optional<BeamAngle> near(Point2D at) {
        return places.entrySet().stream()
                .filter(place -> at.distance(place.getValue()) < 12)
                .min(Comparator.comparingDouble(place -> at.distance(place.getValue())))
                .map(Map.Entry::getKey);
    }

    @Override
    protected void paint(GraphicsContext g, double width, double height) {
        places.clear();
        if (viewModel.opened().get() == null) {
            return;
        }
        Case patientCase = viewModel.patientCase();
        List<BeamAngle> angles = Stream.concat(
                        patientCase.isPlannable() && BeamSource.isComputed(patientCase, viewModel.settings(), null)
                                ? BeamSource.usualAngles(viewModel.settings()).stream()
                                : patientCase.beams().stream().map(Beam::angle),
                        Stream.ofNullable(viewModel.shown().plan().get())
                                .filter(Plan::isComputed)
                                .flatMap(plan -> plan.beams().stream().map(PlanBeam::angle)))
                .distinct()
                .toList();
        List<Double> couches = angles.stream()
                .map(BeamAngle::couchDeg)
                .distinct()
                .sorted(Comparator.comparingDouble(couch -> Math.abs(Math.IEEEremainder(couch, 360))))
                .toList();
        Point2D centre = new Point2D(width / 2, (height - 18) / 2);
        double radius = Math.max(10, Math.min(centre.getX() - 44, centre.getY() - 26));
        for (BeamAngle angle : angles) {
            places.put(
                    angle,
                    polar(
                            centre,
                            radius * (1 - 0.6 * couches.indexOf(angle.couchDeg()) / couches.size())
                                    - 9 * Math.max(0, angle.occurrence() - 1),
                            angle.gantryDeg()));
        }
        for (int degrees = 0; degrees < 360; degrees += 90) {
            Point2D at = polar(centre, radius + (degrees % 180 == 0 ? 15 : 24), degrees);
            text(g, degrees + "°", at.getX(), at.getY(), TextAlignment.CENTER, ink().muted());
        }
        double dot = Math.max(0.9, Math.min(2.5, 1.8 * radius / angles.size()));
        g.setFill(Ink.faded(ink().muted(), 0.8));
        places.values().forEach(at -> g.fillOval(at.getX() - dot, at.getY() - dot, 2 * dot, 2 * dot));
        paintPlan(g, centre);
        places.forEach((angle, at) -> paintRule(g, at, required(angle), excluded(angle)));
        paintRule(g, new Point2D(width / 2 - 72, height - 12), true, false);
        text(g, "required", width / 2 - 61, height - 12, TextAlignment.LEFT, ink().muted());
        paintRule(g, new Point2D(width / 2 + 12, height - 12), false, true);
        text(g, "excluded", width / 2 + 22, height - 12, TextAlignment.LEFT, ink().muted());
        pointer()
                .ifPresent(at -> near(at).ifPresent(angle -> readout(
                        g,
                        at,
                        List.of(
                                new Line("Gantry " + Formats.angle(angle), null),
                                new Line(
                                        "Click to "
                                                + (required(angle) ? "exclude" : excluded(angle) ? "free" : "require"),
                                        null)))));
    }

    /** The area of each wedge goes with the beam's weight. */
    private void paintPlan(GraphicsContext g, Point2D centre) {
        Plan plan = viewModel.shown().plan().get();
        if (plan == null) {
            text(g, "Click an angle", centre.getX(), centre.getY(), TextAlignment.CENTER, ink().muted());
            return;
        }
        double heaviest =
                plan.beams().stream().mapToDouble(PlanBeam::weight).max().orElse(1);
        for (PlanBeam beam : plan.beams()) {
            Point2D at =
                    places.getOrDefault(beam.geometryIn(viewModel.patientCase()).angle(), centre);
            double size = 2 + 5 * Math.sqrt(beam.weight() / heaviest);
            double length = (at.distance(centre) - 10) * Math.sqrt(beam.weight() / heaviest);
            Color colour = beam.angle().equals(viewed.getValue()) ? ink().text() : ink().accent();
            g.setFill(Ink.faded(colour, 0.45));
            g.fillArc(
                    centre.getX() - length,
                    centre.getY() - length,
                    2 * length,
                    2 * length,
                    86 - beam.angle().gantryDeg(),
                    8,
                    ArcType.ROUND);
            g.setFill(colour);
            g.fillOval(at.getX() - size, at.getY() - size, 2 * size, 2 * size);
        }
    }

    private void paintRule(GraphicsContext g, Point2D at, boolean required, boolean excluded) {
        g.setLineWidth(1.8);
        if (required) {
            g.setStroke(ink().good());
            g.strokeRect(at.getX() - 6, at.getY() - 6, 12, 12);
        } else if (excluded) {
            g.setStroke(ink().bad());
            g.strokeLine(at.getX() - 5, at.getY() - 5, at.getX() + 5, at.getY() + 5);
            g.strokeLine(at.getX() - 5, at.getY() + 5, at.getX() + 5, at.getY() - 5);
        }
    }

    private boolean required(BeamAngle angle) {
        return viewModel.settings().required().stream().anyMatch(angle::matches);
    }

    private boolean excluded(BeamAngle angle) {
        return viewModel.settings().avoids(angle.gantryDeg())
                || viewModel.settings().excluded().stream().anyMatch(angle::matches);
    }

    /** The gantry turns clockwise from the top, seen from the foot of the couch. */
    static Point2D polar(Point2D centre, double radius, double gantryDeg) {
        return centre.add(radius * Math.sin(Math.toRadians(gantryDeg)), -radius * Math.cos(Math.toRadians(gantryDeg)));
    }
}
