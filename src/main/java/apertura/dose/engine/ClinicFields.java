package apertura.dose.engine;

import apertura.model.BadInputException;
import apertura.model.BeamAngle;
import apertura.model.BeamGeometry;
import apertura.model.Case;
import apertura.model.ClinicBeam;
import apertura.model.ClinicPlan;
import apertura.model.ControlPoint;
import apertura.model.Machine;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;

/** The fields of a beam that is given by control points: static, step-and-shoot, sliding window or an arc. */
public final class ClinicFields {
    /** The gantry angle that one field of an arc stands for. */
    public static final double ARC_BIN_DEG = 2;

    private static final double LONGEST_MOVE_MM = 1;
    /** Further than this from the axis, a leaf or a jaw is out of any field. */
    private static final double OUT_MM = 500;

    private static final String UNFLATTENED = "unflattened";

    private ClinicFields() {}

    /** Over the whole course. Refuses what the engine has no model of, by name. */
    public static List<TreatmentField> of(Case patientCase, ClinicPlan plan, Machine machine) {
        if (plan.beams().isEmpty()) {
            throw new BadInputException("it has no treatment beams; the dose is computed from an RT Plan");
        }
        boolean outlinedBolus = patientCase.structures().stream()
                .anyMatch(s -> s.traits().type().equals(Tissue.BOLUS) && s.size() > 0);
        List<TreatmentField> fields = new ArrayList<>();
        for (ClinicBeam beam : plan.beams()) {
            String name = "beam " + beam.number() + (beam.name().isEmpty() ? "" : " (" + beam.name() + ")");
            List<String> unknown = beam.extras().stream()
                    .filter(extra -> !extra.startsWith(UNFLATTENED) && !(extra.equals("bolus") && outlinedBolus))
                    .toList();
            if (!unknown.isEmpty()) {
                throw new BadInputException(name + " uses: " + String.join(", ", unknown)
                        + "; the engine computes photon fields that only jaws and leaves shape");
            }
            if (!(beam.mu() >= 0)) {
                throw new BadInputException(name + " has no monitor units, so its dose cannot be computed");
            }
            double mu = beam.mu() * Math.max(1, beam.fractions());
            for (TreatmentField field : of(beam, mu, machine.dosimetry().leafGapMm(), ARC_BIN_DEG)) {
                BeamGeometry at = field.geometry()
                        .restated(plan.position(), patientCase.patient().position());
                boolean unflattened =
                        at.unflattened() || beam.extras().stream().anyMatch(e -> e.startsWith(UNFLATTENED));
                fields.add(new TreatmentField(
                        new BeamGeometry(
                                at.angle(),
                                at.collimatorDeg(),
                                at.sadMm(),
                                at.isocenterMm(),
                                at.energyMv(),
                                unflattened),
                        field.exposures()));
            }
        }
        return fields;
    }

    /** Leaves, jaws and gantry move evenly with the monitor units. An arc becomes a field for each bin of angles. */
    public static List<TreatmentField> of(ClinicBeam beam, double mu, double leafGapMm, double binDeg) {
        boolean arc = beam.technique() == ClinicBeam.Technique.ARC;
        Map<Long, Bin> bins = new TreeMap<>();
        for (int i = 1; i < beam.points().size(); i++) {
            ControlPoint from = beam.points().get(i - 1);
            ControlPoint to = beam.points().get(i);
            double turnDeg = Math.abs(Math.IEEEremainder(to.gantryDeg() - from.gantryDeg(), 360));
            double moveMm = Math.max(longestMm(from.leavesMm(), to.leavesMm()), longestMm(from.jawsMm(), to.jawsMm()));
            int parts = (int) Math.max(1, Math.ceil(Math.max(moveMm / LONGEST_MOVE_MM, 4 * turnDeg / binDeg)));
            double partMu = mu * (to.share() - from.share()) / parts;
            for (int part = 0; part < parts && partMu > 0; part++) {
                ControlPoint now = from.towards(to, (part + 0.5) / parts);
                double gantryDeg = now.gantryDeg() - 360 * Math.floor(now.gantryDeg() / 360);
                Bin bin = bins.computeIfAbsent((long) Math.floor(gantryDeg / (arc ? binDeg : 0.001)), key -> new Bin());
                bin.exposures.add(exposure(beam, now, partMu, leafGapMm));
                bin.mu += partMu;
                bin.muDeg += partMu * gantryDeg;
            }
        }
        BeamGeometry at = beam.geometry();
        return bins.values().stream()
                .map(bin -> new TreatmentField(
                        at.at(new BeamAngle(bin.muDeg / bin.mu, at.angle().couchDeg()), at.collimatorDeg()),
                        bin.exposures))
                .toList();
    }

    private static final class Bin {
        private final List<Exposure> exposures = new ArrayList<>();
        private double mu;
        private double muDeg;
    }

    private static double longestMm(double[] from, double[] to) {
        return IntStream.range(0, from.length)
                .mapToDouble(i -> Math.abs(to[i] - from[i]))
                .filter(Double::isFinite)
                .map(mm -> Math.min(mm, 2 * OUT_MM))
                .max()
                .orElse(0);
    }

    private static Exposure exposure(ClinicBeam beam, ControlPoint point, double mu, double leafGapMm) {
        int pairs = beam.leafPairs();
        if (pairs == 0) {
            return Exposure.ofJaws(mu, point.jawsMm());
        }
        Exposure exposure = Exposure.ofLeaves(
                mu,
                point.jawsMm(),
                beam.leafBoundariesMm(),
                Arrays.copyOf(point.leavesMm(), pairs),
                Arrays.copyOfRange(point.leavesMm(), pairs, 2 * pairs),
                leafGapMm);
        if (!beam.leavesAlongY()) {
            return exposure;
        }
        double[] turned = new double[4 * pairs];
        Arrays.setAll(turned, i -> exposure.gapsMm()[i ^ 2]);
        return new Exposure(mu, point.jawsMm(), turned);
    }
}
