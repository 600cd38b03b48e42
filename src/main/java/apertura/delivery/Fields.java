package apertura.delivery;

import apertura.model.Arc;
import apertura.model.BadInputException;
import apertura.model.Case;
import apertura.model.ClinicPlan;
import apertura.model.ControlPoint;
import apertura.model.Machine;
import apertura.model.Plan;
import apertura.model.Strips;
import apertura.model.Traits;
import apertura.model.TreatmentBeam;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** Beams as a dose engine takes them: a field for each direction, with the exposures that are given from it. */
public final class Fields {
    /** The gantry angle that one field of an arc stands for. */
    public static final double ARC_BIN_DEG = 2;

    /** Bins of this size give an arc's dose well enough to steer a search. */
    public static final double ROUGH_BIN_DEG = 8;

    /** A clinic's leaves and jaws may sweep far between two control points, and are followed in steps of this. */
    private static final double CLINIC_STEP_MM = 1;

    /** A longer move than this has left every field. */
    private static final double LONGEST_MOVE_MM = 1000;

    private Fields() {}

    /** Of a plan that a dose engine computes, over the whole course, with an arc's angles gathered in bins of this size. */
    public static List<TreatmentField> of(Case patientCase, Plan plan, double binDeg) {
        return of(Delivery.regardless(patientCase, plan, plan.requireMachine()), binDeg);
    }

    public static List<TreatmentField> of(Delivery delivery, double binDeg) {
        return delivery.beams().stream()
                .flatMap(beam -> of(delivery, beam, binDeg).stream())
                .toList();
    }

    public static List<List<TreatmentField>> byBeam(Delivery delivery) {
        return delivery.beams().stream()
                .map(beam -> of(delivery, beam, ARC_BIN_DEG))
                .toList();
    }

    /** Of one of the delivery's beams. Our arcs are defined by their steps of {@link Arc#STEP_DEG} alone. */
    public static List<TreatmentField> of(Delivery delivery, TreatmentBeam beam, double binDeg) {
        return of(beam, delivery.machine().beamFor(beam.geometry()).leafGapMm(), binDeg, Double.POSITIVE_INFINITY);
    }

    /** Of another system's plan, over the whole course. Refuses what no engine has a model of, by name. */
    public static List<TreatmentField> of(Case patientCase, ClinicPlan plan, Machine machine) {
        return byBeam(patientCase, plan, machine).stream().flatMap(List::stream).toList();
    }

    public static List<List<TreatmentField>> byBeam(Case patientCase, ClinicPlan plan, Machine machine) {
        if (plan.beams().isEmpty()) {
            throw new BadInputException("it has no treatment beams; the dose is computed from an RT Plan");
        }
        boolean outlinedBolus = patientCase.structures().stream()
                .anyMatch(s -> s.traits().type().equals(Traits.BOLUS) && s.size() > 0);
        List<List<TreatmentField>> beams = new ArrayList<>();
        for (TreatmentBeam beam : plan.beams()) {
            String name = "beam " + beam.number() + (beam.name().isEmpty() ? "" : " (" + beam.name() + ")");
            List<String> unknown = new ArrayList<>(beam.extras());
            if (beam.setUp().bolus() && !outlinedBolus) {
                unknown.add("a bolus that no structure of the type BOLUS outlines");
            }
            if (!unknown.isEmpty()) {
                throw new BadInputException(name + " uses: " + String.join(", ", unknown)
                        + "; the engine computes photon fields that only jaws, leaves and cones shape");
            }
            if (!(beam.mu() >= 0)) {
                throw new BadInputException(name + " has no monitor units, so its dose cannot be computed");
            }
            List<TreatmentField> fields = new ArrayList<>();
            beams.add(fields);
            for (TreatmentField field :
                    of(beam, machine.beamFor(beam.geometry()).leafGapMm(), ARC_BIN_DEG, CLINIC_STEP_MM)) {
                fields.add(new TreatmentField(
                        plan.restated(
                                beam, field.geometry(), patientCase.patient().position()),
                        field.exposures()));
            }
        }
        return beams;
    }

    /** Leaves, jaws and gantry move evenly with the monitor units, and are followed in steps of at most {@link Arc#STEP_DEG} and
     * {@code stepMm}. An arc becomes a field for each bin of angles. */
    public static List<TreatmentField> of(TreatmentBeam beam, double leafGapMm, double binDeg, double stepMm) {
        boolean arc = beam.isArc();
        Map<Double, Bin> bins = new TreeMap<>();
        for (int i = 0; i + 1 < beam.points().size(); i++) {
            ControlPoint from = beam.points().get(i);
            ControlPoint to = beam.points().get(i + 1);
            int steps = (int) Math.max(
                    Math.max(1, Arc.stepsIn(from.turnDeg(to))),
                    Math.ceil(Math.min(from.moveMm(to), LONGEST_MOVE_MM) / stepMm));
            double stepMu = beam.muAfter(i) * Math.max(1, beam.fractions()) / steps;
            for (int step = 0; step < steps && stepMu > 0; step++) {
                ControlPoint now = from.towards(to, (step + 0.5) / steps);
                Bin bin = bins.computeIfAbsent(
                        arc ? Math.floor(now.gantryDeg() / binDeg) : from.gantryDeg(), key -> new Bin());
                bin.exposures.add(exposure(beam, now, stepMu, leafGapMm));
                bin.mu += stepMu;
                bin.muDeg += stepMu * now.gantryDeg();
            }
        }
        return bins.entrySet().stream()
                .map(bin -> new TreatmentField(
                        beam.geometryAt(arc ? bin.getValue().meanDeg() : bin.getKey()), bin.getValue().exposures))
                .toList();
    }

    /** The exposures from one direction, which is the mean of their gantry angles by monitor units. */
    private static final class Bin {
        private final List<Exposure> exposures = new ArrayList<>();
        private double mu;
        private double muDeg;

        double meanDeg() {
            return muDeg / mu - 360 * Math.floor(muDeg / mu / 360);
        }
    }

    private static Exposure exposure(TreatmentBeam beam, ControlPoint point, double mu, double leafGapMm) {
        double[] jawsMm = beam.frame(point).sidesMm();
        Strips strips = beam.strips(point, leafGapMm).orElse(null);
        if (strips == null) {
            return Exposure.ofJaws(mu, jawsMm);
        }
        Exposure alongX = Exposure.ofLeaves(mu, jawsMm, strips.boundariesMm(), strips.leftMm(), strips.rightMm(), 0);
        if (beam.leafPairs() == 0) {
            // The strips of a cone have neither tips nor tongues.
            return new Exposure(mu, jawsMm, alongX.gapsMm(), Exposure.Leaves.NONE);
        }
        if (!beam.leavesAlongY()) {
            return alongX;
        }
        // Each gap's x1, x2 change places with its y1, y2.
        double[] turned = new double[alongX.gapsMm().length];
        Arrays.setAll(turned, i -> alongX.gapsMm()[i ^ 2]);
        return new Exposure(mu, jawsMm, turned, Exposure.Leaves.ALONG_Y);
    }
}
