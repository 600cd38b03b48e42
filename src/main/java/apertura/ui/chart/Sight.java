package apertura.ui.chart;

import apertura.delivery.ArcTiming;
import apertura.evaluation.picture.Silhouette;
import apertura.model.ControlPoint;
import apertura.model.Decimals;
import apertura.model.Machine;
import apertura.model.TreatmentBeam;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A beam at one of its control points, as the source sees it.
 *
 * @param beams all of its plan's
 * @param shape which of the beam's {@link TreatmentBeam#shapes}, from 0
 * @param speeds of the plan's machine, if that is known
 */
record Sight(
        List<TreatmentBeam> beams,
        TreatmentBeam beam,
        int shape,
        Machine.@Nullable Speeds speeds,
        Fluence fluence,
        List<Silhouette> targets) {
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
