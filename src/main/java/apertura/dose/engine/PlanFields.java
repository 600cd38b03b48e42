package apertura.dose.engine;

import apertura.dose.delivery.Delivery;
import apertura.dose.delivery.Jaws;
import apertura.dose.delivery.Segment;
import apertura.dose.delivery.TreatmentBeam;
import apertura.model.BadInputException;
import apertura.model.Case;
import apertura.model.Machine;
import apertura.model.Plan;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/** The fields of a plan that the engine computes, with jaws and closed leaves where the machine would have them. */
public final class PlanFields {
    private PlanFields() {}

    /** Over the whole course. A plan that breaks the machine's limits is computed as if there were none. */
    public static List<TreatmentField> of(Case patientCase, Plan plan) {
        Machine machine = plan.requireMachine();
        Delivery delivery;
        try {
            delivery = Delivery.of(patientCase, plan, machine);
        } catch (BadInputException e) {
            delivery = Delivery.of(patientCase, plan, machine.withoutLimits());
        }
        List<TreatmentField> fields = new ArrayList<>();
        for (TreatmentBeam beam : delivery.beams()) {
            fields.add(of(delivery, beam));
        }
        return fields;
    }

    /** Over the whole course. */
    public static TreatmentField of(Delivery delivery, TreatmentBeam beam) {
        double[] boundaries = IntStream.rangeClosed(0, delivery.bank().pairCount())
                .mapToDouble(delivery.bank()::boundaryMm)
                .toArray();
        Machine machine = delivery.machine();
        List<Exposure> exposures = new ArrayList<>();
        for (Segment segment : beam.segments()) {
            Jaws jaws = segment.jaws();
            double[] jawsMm = {jaws.x1Mm(), jaws.x2Mm(), jaws.y1Mm(), jaws.y2Mm()};
            if (!machine.limits().xJaws()) {
                jawsMm[0] = Double.NEGATIVE_INFINITY;
                jawsMm[1] = Double.POSITIVE_INFINITY;
            }
            exposures.add(Exposure.ofLeaves(
                    segment.weight() * delivery.muPerWeight(),
                    jawsMm,
                    boundaries,
                    segment.leftMm(),
                    segment.rightMm(),
                    machine.dosimetry().leafGapMm()));
        }
        return new TreatmentField(beam.geometry(), exposures);
    }
}
