package apertura.dose.engine;

import apertura.dose.delivery.Delivery;
import apertura.dose.delivery.Jaws;
import apertura.dose.delivery.TreatmentBeam;
import apertura.model.Arc;
import apertura.model.BadInputException;
import apertura.model.BeamAngle;
import apertura.model.BeamGeometry;
import apertura.model.Case;
import apertura.model.Machine;
import apertura.model.Plan;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;

/** The fields of a plan that the engine computes, with jaws and closed leaves where the machine would have them. */
public final class PlanFields {
    /** Bins of this size give an arc's dose well enough to steer a search. */
    public static final double ROUGH_BIN_DEG = 8;

    private PlanFields() {}

    /** Over the whole course. A plan that breaks the machine's limits is computed as if there were none. */
    public static List<TreatmentField> of(Case patientCase, Plan plan) {
        return of(patientCase, plan, ClinicFields.ARC_BIN_DEG);
    }

    /** With an arc's angles gathered in bins of this size. */
    public static List<TreatmentField> of(Case patientCase, Plan plan, double binDeg) {
        Machine machine = plan.requireMachine();
        Delivery delivery;
        try {
            delivery = Delivery.of(patientCase, plan, machine);
        } catch (BadInputException e) {
            delivery = Delivery.of(patientCase, plan, machine.withoutLimits());
        }
        List<TreatmentField> fields = new ArrayList<>();
        for (TreatmentBeam beam : delivery.beams()) {
            fields.addAll(of(delivery, beam, binDeg));
        }
        return fields;
    }

    /** Over the whole course: one for a static beam, and one for each bin of an arc's angles. */
    public static List<TreatmentField> of(Delivery delivery, TreatmentBeam beam) {
        return of(delivery, beam, ClinicFields.ARC_BIN_DEG);
    }

    private static List<TreatmentField> of(Delivery delivery, TreatmentBeam beam, double binDeg) {
        BeamGeometry at = beam.geometry();
        if (!beam.isArc()) {
            return List.of(new TreatmentField(
                    at,
                    beam.segments().stream()
                            .map(s -> exposure(delivery, s.jaws(), s.weight(), s.leftMm(), s.rightMm()))
                            .toList()));
        }
        Map<Double, List<Arc.Step>> bins = beam.arc(delivery.bank()).steps().stream()
                .collect(Collectors.groupingBy(
                        step -> Math.floor(step.gantryDeg() / binDeg), TreeMap::new, Collectors.toList()));
        Jaws jaws = beam.jaws();
        return bins.values().stream()
                .map(steps -> new TreatmentField(
                        at.at(
                                new BeamAngle(
                                        steps.stream()
                                                        .mapToDouble(s -> s.weight() * s.gantryDeg())
                                                        .sum()
                                                / steps.stream()
                                                        .mapToDouble(Arc.Step::weight)
                                                        .sum(),
                                        at.angle().couchDeg()),
                                at.collimatorDeg()),
                        steps.stream()
                                .map(s -> exposure(delivery, jaws, s.weight(), s.leftMm(), s.rightMm()))
                                .toList()))
                .toList();
    }

    private static Exposure exposure(Delivery delivery, Jaws jaws, double weight, double[] leftMm, double[] rightMm) {
        Machine machine = delivery.machine();
        double[] jawsMm = {jaws.x1Mm(), jaws.x2Mm(), jaws.y1Mm(), jaws.y2Mm()};
        if (!machine.limits().xJaws()) {
            jawsMm[0] = Double.NEGATIVE_INFINITY;
            jawsMm[1] = Double.POSITIVE_INFINITY;
        }

        return Exposure.ofLeaves(
                weight * delivery.muPerWeight(),
                jawsMm,
                delivery.bank().boundariesMm(),
                leftMm,
                rightMm,
                machine.dosimetry().leafGapMm());
    }
}
