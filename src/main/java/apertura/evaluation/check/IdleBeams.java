package apertura.evaluation.check;

import apertura.dose.DensityMap;
import apertura.dose.DoseEngine;
import apertura.model.BeamAxes;
import apertura.model.BeamGeometry;
import apertura.model.ClinicPlan;
import apertura.model.ControlPoint;
import apertura.model.Decimals;
import apertura.model.Note;
import apertura.model.PatientPosition;
import apertura.model.Rectangle;
import apertura.model.TreatmentBeam;
import apertura.model.Vec3;
import java.util.ArrayList;
import java.util.List;

/** Finds the beams that have monitor units and yet give the patient no dose, which no plan means. */
final class IdleBeams {
    private static final double STEP_MM = 2;
    /** Rays are followed this far from the source, which reaches a patient at an extended distance. */
    private static final double REACH_MM = 4000;

    private static final int MOST_RAYS = 400;

    private IdleBeams() {}

    static List<Note> of(DoseEngine engine, ClinicPlan plan) {
        List<Note> notes = new ArrayList<>();
        for (TreatmentBeam beam : plan.beams()) {
            String fault = beam.extent().isEmpty()
                    ? "its jaws and leaves never open"
                    : reaches(engine, plan, beam) ? "" : "it misses the body; check its isocentre";
            if (beam.mu() > 0 && !fault.isEmpty()) {
                notes.add(Note.warning("Beam " + beam.number() + " has " + Decimals.fixed(beam.mu(), 1)
                        + " MU but gives no dose beyond leakage and scatter: " + fault + "."));
            }
        }
        return notes;
    }

    private static boolean reaches(DoseEngine engine, ClinicPlan plan, TreatmentBeam beam) {
        PatientPosition position = engine.patientCase().patient().position();
        int count = beam.points().stream()
                .mapToInt(point -> beam.opening(point).size())
                .sum();
        int index = 0;
        for (ControlPoint point : beam.points()) {
            BeamGeometry geometry = plan.restated(beam, beam.geometryAt(point.gantryDeg()), position);
            for (Rectangle open : beam.opening(point)) {
                if (index++ % (1 + count / MOST_RAYS) == 0 && reaches(engine.densities(), geometry, position, open)) {
                    return true;
                }
            }
        }
        return false;
    }

    /** Through the opening's middle, or else through one of the points round it. */
    private static boolean reaches(
            DensityMap densities, BeamGeometry geometry, PatientPosition position, Rectangle open) {
        BeamAxes axes = geometry.axes(position);
        Vec3 sourceMm = geometry.sourceMm(position);
        double[] shares = {0.5, 0.05, 0.95};
        for (int ray = 0; ray < 9; ray++) {
            Vec3 way = axes.x()
                    .times(open.x1Mm() + shares[ray % 3] * (open.x2Mm() - open.x1Mm()))
                    .plus(axes.y().times(open.y1Mm() + shares[ray / 3] * (open.y2Mm() - open.y1Mm())))
                    .minus(axes.toSource().times(geometry.sadMm()))
                    .times(1 / geometry.sadMm());
            for (int step = 0; step * STEP_MM < REACH_MM; step++) {
                if (densities.inBody(sourceMm.plus(way.times(step * STEP_MM)))) {
                    return true;
                }
            }
        }
        return false;
    }
}
