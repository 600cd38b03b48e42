package apertura.dose.delivery;

import apertura.model.Arc;
import apertura.model.BadInputException;
import apertura.model.Beam;
import apertura.model.BeamAngle;
import apertura.model.BeamGeometry;
import apertura.model.Case;
import apertura.model.Decimals;
import apertura.model.DoseMatrix;
import apertura.model.Machine;
import apertura.model.Plan;
import apertura.model.PlanBeam;
import apertura.model.RowMap;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * A plan as a machine delivers it, one fraction at a time.
 *
 * @param muPerWeight the machine's calibration or, without one, the case's nominal factor
 */
public record Delivery(Machine machine, LeafBank bank, double muPerWeight, List<TreatmentBeam> beams) {
    private static final double USUAL_ENERGY_MV = 6;
    private static final double COUCH_TURN_S = 30;
    private static final double MU_PER_GY = 100;

    /**
     * Refuses a plan that the machine cannot deliver, naming the aperture and the rule. */
    public static Delivery of(Case patientCase, Plan given, Machine named) {
        Plan plan = given.on(named);
        Machine machine = plan.isComputed() ? plan.requireMachine() : named;
        LeafBank bank = LeafBank.of(machine, patientCase);
        double muPerWeight = muPerWeight(patientCase, machine);
        Sequencer sequencer = new Sequencer(machine, bank, muPerWeight, plan.fractions());
        List<TreatmentBeam> beams = new ArrayList<>();
        for (Arc arc : plan.arcs()) {
            BeamGeometry geometry = arc.geometryIn(patientCase);
            beams.add(new TreatmentBeam(
                    beams.size() + 1,
                    geometry,
                    energyMv(geometry, machine),
                    geometry.unflattened() || machine.unflattened(),
                    new ArcSequencer(machine, bank, muPerWeight, plan.fractions()).segments(arc),
                    arc.points().stream()
                            .map(point -> point.angle().gantryDeg())
                            .toList()));
        }
        for (PlanBeam planned : plan.isArc() ? List.<PlanBeam>of() : plan.beams()) {
            BeamGeometry geometry = planned.geometryIn(patientCase);
            double energyMv = energyMv(geometry, machine);
            boolean unflattened = geometry.unflattened() || machine.unflattened();
            for (List<Segment> segments :
                    sequencer.fields(planned, aperture -> plan.opening(patientCase, planned, aperture))) {
                beams.add(new TreatmentBeam(beams.size() + 1, geometry, energyMv, unflattened, segments, List.of()));
            }
        }
        return new Delivery(machine, bank, muPerWeight, List.copyOf(beams));
    }

    public static double muPerWeight(Case patientCase, Machine machine) {
        return machine.isCalibrated() ? machine.muPerWeight() : nominalMuPerWeight(patientCase);
    }

    /**
     * Weights are in each source's own unit. Machines are calibrated near 1 cGy a monitor unit at the peak of an open
     * field, so the case's first beam gives a factor of the right size, which all plans on the case share.
     */
    private static double nominalMuPerWeight(Case patientCase) {
        if (patientCase.provenance().inMonitorUnits()) {
            return 1;
        }
        for (Beam beam : patientCase.beams()) {
            double peakGy = openPeakGy(beam.matrix(), patientCase.rows());
            if (peakGy > 0) {
                return BigDecimal.valueOf(MU_PER_GY * peakGy)
                        .round(new MathContext(2))
                        .doubleValue();
            }
        }
        return 1;
    }

    private static double openPeakGy(DoseMatrix matrix, RowMap rows) {
        float[] gy = new float[matrix.rowCount()];
        DoseMatrix.Column column = matrix.newColumn();
        for (int j = 0; j < matrix.columnCount(); j++) {
            column.read(j);
            for (int i = 0; i < column.size(); i++) {
                gy[column.rows()[i]] += column.values()[i];
            }
        }
        float peakGy = 0;
        for (int voxel = 0; voxel < rows.voxelCount(); voxel++) {
            int row = rows.rowOf(voxel);
            peakGy = row >= 0 && gy[row] > peakGy ? gy[row] : peakGy;
        }
        return peakGy;
    }

    static double energyMv(BeamGeometry beam, Machine machine) {
        if (beam.energyMv() <= 0) {
            return machine.energyMv() > 0 ? machine.energyMv() : USUAL_ENERGY_MV;
        }
        if (machine.energyMv() > 0 && Math.abs(machine.energyMv() - beam.energyMv()) > 1e-3) {
            throw new BadInputException("the machine " + machine.name() + " cannot deliver the beam at " + beam.angle()
                    + ": its dose was computed for " + Decimals.plain(beam.energyMv()) + " MV, but energyMv is "
                    + Decimals.plain(machine.energyMv()));
        }
        return beam.energyMv();
    }

    /** In one fraction. */
    public double mu() {
        double sum = 0;
        for (TreatmentBeam beam : beams) {
            sum += beam.mu();
        }
        return sum;
    }

    public boolean isArc() {
        return beams.stream().anyMatch(TreatmentBeam::isArc);
    }

    public int segmentCount() {
        return beams.stream().mapToInt(beam -> beam.segments().size()).sum();
    }

    /** An estimate for one fraction, from the first beam on to the last beam off, with one gantry sweep a couch angle. */
    public double seconds() {
        Machine.Speeds speeds = machine.speeds();
        if (isArc()) {
            return ArcTiming.seconds(beams, speeds);
        }
        double seconds = 60 * mu() / speeds.doseRateMuPerMin();
        Map<Double, List<Double>> gantriesByCouch = new HashMap<>();
        for (TreatmentBeam beam : beams) {
            List<Segment> segments = beam.segments();
            seconds += segments.size() * speeds.pauseS();
            for (int s = 1; s < segments.size(); s++) {
                seconds += segments.get(s).longestMoveMm(segments.get(s - 1)) / speeds.leafSpeedMmPerS();
            }
            // A gantry does not turn through 180 degrees.
            BeamAngle angle = beam.geometry().angle();
            gantriesByCouch
                    .computeIfAbsent(Math.IEEEremainder(angle.couchDeg(), 360) + 0.0, couch -> new ArrayList<>())
                    .add(Math.IEEEremainder(angle.gantryDeg(), 360));
        }
        for (List<Double> gantries : gantriesByCouch.values()) {
            seconds += (Collections.max(gantries) - Collections.min(gantries)) / speeds.gantrySpeedDegPerS();
        }
        return seconds + COUCH_TURN_S * Math.max(0, gantriesByCouch.size() - 1);
    }

    /** "412 MU a fraction (nominal), about 2.4 min to deliver". */
    public String summary() {
        return Decimals.fixed(mu(), 0) + " MU a fraction" + (machine.isCalibrated() ? "" : " (nominal)") + ", about "
                + (isArc() ? Decimals.fixed(seconds(), 0) + " s" : Decimals.fixed(seconds() / 60, 1) + " min")
                + " to deliver";
    }

    /** The summary on a machine, or why there is none. */
    public static String summary(Case patientCase, Plan plan, Machine machine) {
        try {
            return of(patientCase, plan, machine).summary();
        } catch (BadInputException e) {
            return "No monitor units: " + e.getMessage();
        }
    }
}
