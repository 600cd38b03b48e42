package apertura.ui.chart;

import apertura.delivery.ArcTiming;
import apertura.evaluation.picture.Silhouette;
import apertura.model.ControlPoint;
import apertura.model.Decimals;
import apertura.model.Machine;
import apertura.model.Rectangle;
import apertura.model.Structure;
import apertura.model.TreatmentBeam;
import java.util.List;
import javafx.scene.image.Image;
import org.jspecify.annotations.Nullable;

/**
 * A beam at one of its control points, as the source sees it.
 *
 * @param beams all of its plan's
 * @param shape which of the beam's {@link TreatmentBeam#shapes}, from 0
 * @param outlines of the structures on show
 * @param radiograph over {@link #radiographMm}, if it is asked for and the case has a CT
 * @param speeds of the plan's machine, if that is known
 */
record Sight(
        List<TreatmentBeam> beams,
        TreatmentBeam beam,
        int shape,
        Machine.@Nullable Speeds speeds,
        Fluence fluence,
        List<Structure> targets,
        List<Silhouette> outlines,
        @Nullable Image radiograph) {
    /** A square around the fluence's area, with room for a view that is wider than high. */
    static Rectangle around(Fluence fluence) {
        Rectangle area = fluence.areaMm();
        double halfMm = 0.75 * Math.max(area.x2Mm() - area.x1Mm(), area.y2Mm() - area.y1Mm());
        double x = (area.x1Mm() + area.x2Mm()) / 2;
        double y = (area.y1Mm() + area.y2Mm()) / 2;
        return new Rectangle(x - halfMm, x + halfMm, y - halfMm, y + halfMm);
    }

    Rectangle radiographMm() {
        return around(fluence);
    }

    int pointIndex() {
        return beam.shapes()[shape];
    }

    ControlPoint point() {
        return beam.points().get(pointIndex());
    }

    /** "3 of 8 at 40° · 12.3 MU · 45.0 cm²" or, in an arc, the rates from here to the next point. */
    String caption() {
        String place = (shape + 1) + " of " + beam.shapes().length + " at " + BeamsPane.degrees(point().gantryDeg());
        if (beam.isArc()) {
            int interval = Math.min(pointIndex(), beam.points().size() - 2);
            return place
                    + (Double.isNaN(beam.mu()) ? "" : " · " + Decimals.fixed(beam.muPerDeg(interval), 2) + " MU/°")
                    + (speeds == null
                            ? ""
                            : " · " + Decimals.fixed(ArcTiming.speeds(beam, speeds)[interval], 1) + " °/s");
        }
        double areaMm2 = beam.opening(point()).stream()
                .mapToDouble(open -> (open.x2Mm() - open.x1Mm()) * (open.y2Mm() - open.y1Mm()))
                .sum();
        return place + (Double.isNaN(beam.mu()) ? "" : " · " + Decimals.fixed(beam.muAfter(pointIndex()), 1) + " MU")
                + " · " + Decimals.fixed(areaMm2 / 100, 1) + " cm²";
    }
}
