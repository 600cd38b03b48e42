package apertura.delivery;

import apertura.model.Arc;
import apertura.model.BadInputException;
import apertura.model.Beam;
import apertura.model.BeamAngle;
import apertura.model.BeamGeometry;
import apertura.model.Beamlet;
import apertura.model.Case;
import apertura.model.ControlPoint;
import apertura.model.Decimals;
import apertura.model.DoseMatrix;
import apertura.model.Machine;
import apertura.model.Plan;
import apertura.model.PlanBeam;
import apertura.model.Rectangle;
import apertura.model.RowMap;
import apertura.model.Travel;
import apertura.model.TreatmentBeam;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A plan as a machine delivers it, one fraction at a time.
 *
 * @param muPerWeight the machine's calibration or, without one, the case's nominal factor
 * @param calibrated the monitor units rest on the user's own calibration or beam model, not on the shipped beam or a guess
 * @param beams numbered from 1. A step-and-shoot segment has two control points, between which nothing moves
 * @param apertures see {@link #aperture}
 */
public record Delivery(
        Machine machine,
        double muPerWeight,
        boolean calibrated,
        List<TreatmentBeam> beams,
        List<List<Integer>> apertures) {
    public static final double USUAL_ENERGY_MV = 6;
    private static final double COUCH_TURN_S = 30;
    private static final double MU_PER_GY = 100;

    /**
     * Refuses a plan that the machine cannot deliver, naming the aperture and the rule. One that only its {@link Travel} forbids is formed as if that were free, for {@link TravelCheck} to warn of. */
    public static Delivery of(Case patientCase, Plan given, Machine named) {
        Plan plan = given.on(named);
        Machine machine = plan.isComputed() ? plan.requireMachine() : named;
        try {
            return of(patientCase, plan, machine, machine);
        } catch (BadInputException e) {
            return of(patientCase, plan, machine, machine.with(Travel.FREE));
        }
    }

    /** @param head the machine with the limits that are kept to */
    private static Delivery of(Case patientCase, Plan plan, Machine machine, Machine head) {
        LeafBank bank = LeafBank.of(machine, patientCase);
        double muPerWeight = muPerWeight(patientCase, machine);
        Sequencer sequencer = new Sequencer(head, bank, muPerWeight, plan.fractions());
        List<Sequenced> sequenced = new ArrayList<>();
        for (Arc arc : plan.arcs()) {
            sequenced.add(new Sequenced(
                    arc.geometryIn(patientCase),
                    new ArcSequencer(head, bank, muPerWeight, plan.fractions()).segments(arc),
                    arc));
        }
        for (PlanBeam planned : plan.isArc() ? List.<PlanBeam>of() : plan.beams()) {
            for (List<Segment> segments :
                    sequencer.fields(planned, aperture -> plan.opening(patientCase, planned, aperture))) {
                sequenced.add(new Sequenced(planned.geometryIn(patientCase), segments, null));
            }
        }
        return new Delivery(
                machine,
                muPerWeight,
                plan.isComputed()
                        ? sequenced.stream()
                                .noneMatch(
                                        beam -> machine.beamFor(beam.geometry).isShipped())
                        : machine.hasMuPerWeight(),
                IntStream.range(0, sequenced.size())
                        .mapToObj(b -> sequenced.get(b).beam(b + 1, machine, bank, plan.fractions()))
                        .toList(),
                sequenced.stream()
                        .map(beam ->
                                beam.segments.stream().map(Segment::aperture).toList())
                        .toList());
    }

    /** As {@link #of}, but a plan that breaks the machine's limits is formed as if there were none. */
    public static Delivery regardless(Case patientCase, Plan plan, Machine machine) {
        try {
            return of(patientCase, plan, machine);
        } catch (BadInputException e) {
            return of(patientCase, plan, machine.withoutLimits());
        }
    }

    /** A beam's segments in order. An arc has one for each control point, with the monitor units that follow it. */
    private record Sequenced(
            BeamGeometry geometry,
            List<Segment> segments,
            @Nullable Arc arc) {
        TreatmentBeam beam(int number, Machine machine, LeafBank bank, int fractions) {
            double totalMu = 0;
            for (Segment segment : segments) {
                totalMu += segment.mu();
            }
            List<ControlPoint> points = new ArrayList<>();
            double mu = 0;
            for (int s = 0; s < segments.size(); s++) {
                ControlPoint shape = onHead(segments.get(s).shape(), machine);
                double gantryDeg =
                        (arc == null ? geometry.angle() : arc.points().get(s).angle()).gantryDeg();
                points.add(shape.at(mu / totalMu, gantryDeg));
                mu += segments.get(s).mu();
                if (arc == null) {
                    points.add(shape.at(mu / totalMu, gantryDeg));
                }
            }
            return new TreatmentBeam(
                    number,
                    "",
                    machine.holdsAmongSeveral(geometry.quality())
                            ? geometry
                            : geometry.withEnergy(
                                    energyMv(geometry, machine), geometry.unflattened() || machine.unflattened()),
                    totalMu,
                    fractions,
                    List.of(),
                    bank.boundariesMm(),
                    false,
                    points);
        }

        /** On a head without X jaws, nothing but the leaves bounds the field in x. */
        private static ControlPoint onHead(ControlPoint shape, Machine machine) {
            return machine.limits().xJaws()
                    ? shape
                    : new ControlPoint(
                            0,
                            0,
                            new Rectangle(
                                    Double.NEGATIVE_INFINITY,
                                    Double.POSITIVE_INFINITY,
                                    shape.jaws().y1Mm(),
                                    shape.jaws().y2Mm()),
                            shape.leftMm(),
                            shape.rightMm());
        }
    }

    /** Which of the plan's apertures at the beam's angle one of its {@link TreatmentBeam#shapes} forms, from 1. */
    public int aperture(TreatmentBeam beam, int shape) {
        return apertures.get(beam.number() - 1).get(shape);
    }

    /** Over the whole course, from one of a beam's control points to the next. */
    public double weightAfter(TreatmentBeam beam, int point) {
        return beam.muAfter(point) * beam.fractions() / muPerWeight;
    }

    /** The weight that each beamlet gets from a step-and-shoot beam over the whole course. */
    public double[] fluence(TreatmentBeam beam, List<Beamlet> beamlets) {
        double[] fluence = new double[beamlets.size()];
        for (int point : beam.shapes()) {
            for (Rectangle open : beam.opening(beam.points().get(point))) {
                for (int j = 0; j < fluence.length; j++) {
                    Beamlet beamlet = beamlets.get(j);
                    // A beamlet may be as high as several leaves, of which the lowest stands for all.
                    boolean lit = open.spans(beamlet.yMm() - beamlet.heightMm() / 2 + 3 * Beamlet.TOLERANCE_MM)
                            && open.x1Mm() < beamlet.xMm()
                            && beamlet.xMm() < open.x2Mm();
                    fluence[j] += lit ? weightAfter(beam, point) : 0;
                }
            }
        }
        return fluence;
    }

    public static double muPerWeight(Case patientCase, Machine machine) {
        return machine.hasMuPerWeight() ? machine.muPerWeight() : nominalMuPerWeight(patientCase);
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
        if (machine.energyMv() > 0
                && Math.abs(machine.energyMv() - beam.energyMv()) > 1e-3
                && !machine.holdsAmongSeveral(beam.quality())) {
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
        return beams.stream().mapToInt(beam -> beam.shapes().length).sum();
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
            seconds += beam.shapes().length * speeds.pauseS();
            for (int p = 1; p < beam.points().size(); p++) {
                seconds += beam.points().get(p).leafMoveMm(beam.points().get(p - 1)) / speeds.leafSpeedMmPerS();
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
        return Decimals.fixed(mu(), 0) + " MU a fraction" + (calibrated ? "" : " (nominal)") + ", about "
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
