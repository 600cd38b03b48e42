package apertura.delivery;

import apertura.model.Aperture;
import apertura.model.Arc;
import apertura.model.Beam;
import apertura.model.BeamGeometry;
import apertura.model.Beamlet;
import apertura.model.Case;
import apertura.model.Leaf;
import apertura.model.Machine;
import apertura.model.Plan;
import apertura.model.PlanBeam;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Arcs as the step-and-shoot beams that a plan also lists: each control point with half the weight of the intervals
 * beside it and, on a case's own beams, with its leaves on beamlet edges. Their dose is only near that of the arcs.
 */
public final class StaticView {
    private StaticView() {}

    /** {@code machine} is that of arcs which the dose engine computes. */
    public static Plan plan(Case patientCase, int fractions, List<Arc> arcs, @Nullable Machine machine) {
        Map<BeamGeometry, List<Aperture>> beams = new LinkedHashMap<>();
        for (Arc arc : arcs) {
            List<Arc.Point> points = arc.points();
            BeamGeometry own = arc.geometry();
            for (int k = 0; k < points.size(); k++) {
                Arc.Point point = points.get(k);
                double weight = (points.get(Math.min(k + 1, points.size() - 1)).weight()
                                - points.get(Math.max(k - 1, 0)).weight())
                        / 2;
                Beam beam = own == null ? patientCase.beam(point.angle()) : null;
                List<Leaf> leaves = leaves(arc, point, beam == null ? null : new BeamCells(beam, arc.boundariesMm()));
                if (weight > 0 && !leaves.isEmpty()) {
                    beams.computeIfAbsent(
                                    beam != null
                                            ? beam.geometry()
                                            : arc.geometryIn(patientCase)
                                                    .at(
                                                            point.angle(),
                                                            arc.geometryIn(patientCase)
                                                                    .collimatorDeg()),
                                    geometry -> new ArrayList<>())
                            .add(new Aperture(weight, leaves));
                }
            }
        }
        List<PlanBeam> planned = new ArrayList<>();
        beams.forEach((geometry, apertures) -> planned.add(
                machine == null ? new PlanBeam(geometry.angle(), apertures) : new PlanBeam(geometry, apertures)));
        return new Plan(fractions, planned, machine, List.of(), arcs);
    }

    private static List<Leaf> leaves(Arc arc, Arc.Point point, @Nullable BeamCells cells) {
        List<Leaf> leaves = new ArrayList<>();
        for (int row = 0; row < arc.rowCount(); row++) {
            double[] endsMm = {point.leftMm()[row], point.rightMm()[row]};
            endsMm = cells == null ? endsMm : cells.onEdgesMm(row, endsMm[0], endsMm[1]);
            if (endsMm.length > 0 && endsMm[1] - endsMm[0] > Beamlet.TOLERANCE_MM) {
                leaves.add(new Leaf(
                        (arc.boundariesMm().get(row) + arc.boundariesMm().get(row + 1)) / 2, endsMm[0], endsMm[1]));
            }
        }
        return leaves;
    }
}
