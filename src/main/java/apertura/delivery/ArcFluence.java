package apertura.delivery;

import apertura.model.Arc;
import apertura.model.BadInputException;
import apertura.model.Beam;
import apertura.model.BeamAngle;
import apertura.model.BeamGeometry;
import apertura.model.Case;
import apertura.model.Decimals;
import apertura.model.Sector;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;

/**
 * What arcs give each beamlet of a case. In every {@link Arc.Step} the nearest beam's beamlets are open by their uncovered
 * share.
 *
 * @param strayShare of the open area, by weight, that no beamlet fills; its dose is unknown
 */
public record ArcFluence(List<Beam> beams, List<double[]> fluences, double strayShare) {
    /** A step may lie half of this from the beam whose matrix stands for it. */
    public static final double WIDEST_SPACING_DEG = 4;

    private static final double MOST_STRAY = 0.01;
    /** A pair this narrow is as closed as a moving pair may be. Its dose is unknown outside the beamlets, but no reason to refuse. */
    private static final double SLIT_MM = 4;

    /** Refuses arcs whose dose the case's beamlets cannot give. */
    public static ArcFluence of(Case patientCase, List<Arc> arcs) {
        Map<Beam, double[]> fluences = new LinkedHashMap<>();
        double strayMm2 = 0;
        double slitsMm2 = 0;
        double openMm2 = 0;
        for (Arc arc : arcs) {
            BeamGeometry first = arc.geometryIn(patientCase);
            List<Beam> plane = patientCase.beams().stream()
                    .filter(beam -> inOnePlane(beam.geometry(), first))
                    .toList();
            Map<Beam, BeamCells> cells = new HashMap<>();
            for (Arc.Step step : arc.steps()) {
                BeamCells nearest = cells.computeIfAbsent(
                        nearest(plane, step.gantryDeg()), beam -> new BeamCells(beam, arc.boundariesMm()));
                double[] fluence = fluences.computeIfAbsent(
                        nearest.beam(), beam -> new double[beam.beamlets().size()]);
                for (int row = 0; row < arc.rowCount(); row++) {
                    double perMm = step.weight()
                            * (arc.boundariesMm().get(row + 1)
                                    - arc.boundariesMm().get(row));
                    double gapMm = step.rightMm()[row] - step.leftMm()[row];
                    double outsideMm2 = perMm
                            * nearest.uncover(row, step.leftMm()[row], step.rightMm()[row], step.weight(), fluence);
                    strayMm2 += outsideMm2;
                    slitsMm2 += gapMm <= SLIT_MM ? outsideMm2 : 0;
                    openMm2 += perMm * gapMm;
                }
            }
        }
        double stray = openMm2 > 0 ? Math.max(0, strayMm2 / openMm2) : 0;
        if (strayMm2 - slitsMm2 > MOST_STRAY * openMm2) {
            throw new BadInputException(
                    Decimals.fixed(100 * stray, 1)
                            + "% of what the arc's leaves open lies outside the case's beamlets, where its dose is unknown. The plan may belong to another case, or the machine's least leaf gap may need wider fields than the case has");
        }
        return new ArcFluence(List.copyOf(fluences.keySet()), List.copyOf(fluences.values()), stray);
    }

    /** Whether the gantry alone turns one beam into the other. */
    public static boolean inOnePlane(BeamGeometry a, BeamGeometry b) {
        return new BeamAngle(a.collimatorDeg(), a.angle().couchDeg())
                        .sameDirection(
                                new BeamAngle(b.collimatorDeg(), b.angle().couchDeg()))
                && a.isocenterMm().minus(b.isocenterMm()).length() + Math.abs(a.sadMm() - b.sadMm()) < 0.1
                && a.energyMv() == b.energyMv()
                && a.unflattened() == b.unflattened();
    }

    private static Beam nearest(List<Beam> beams, double gantryDeg) {
        ToDoubleFunction<Beam> away =
                beam -> Math.abs(Sector.signed(beam.angle().gantryDeg() - gantryDeg));
        Beam nearest = Collections.min(beams, Comparator.comparingDouble(away));
        if (away.applyAsDouble(nearest) > WIDEST_SPACING_DEG / 2 + 1e-3) {
            throw new BadInputException("the arc passes gantry " + Decimals.fixed((gantryDeg + 360) % 360, 1)
                    + ", but the case has no beam within " + Decimals.plain(WIDEST_SPACING_DEG / 2) + " degrees of it");
        }
        return nearest;
    }
}
