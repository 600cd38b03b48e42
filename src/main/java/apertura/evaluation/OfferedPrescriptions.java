package apertura.evaluation;

import apertura.dose.Dose;
import apertura.model.Case;
import apertura.model.ClinicPlan;
import apertura.model.DoseGrid;
import apertura.model.Prescription;
import apertura.model.Structure;
import apertura.model.Unit;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Collectors;

/** A clinic's prescriptions as goals. An RT Plan seldom names their structures, so those are a guess for the user to confirm. */
public final class OfferedPrescriptions {
    private OfferedPrescriptions() {}

    /** Each dose goes to the target whose D95 in the clinic's dose is nearest to it or, without a dose, to the largest. */
    public static List<Prescription> of(Case patientCase, ClinicPlan plan) {
        List<Structure> targets = patientCase.structures().stream()
                .filter(structure -> structure.size() > 0
                        && (structure.isNamedAsTarget()
                                || structure.traits().type().matches("[PCG]TV")))
                .collect(Collectors.toCollection(ArrayList::new));
        DoseGrid stored = plan.dose();
        Dose dose = stored == null ? null : Dose.stored(patientCase.withoutBeams(), stored);
        List<Prescription> offered = new ArrayList<>();
        for (double gy : plan.prescriptionsGy().stream()
                .filter(own -> own > 0)
                .distinct()
                .toList()) {
            targets.stream()
                    .min(Comparator.comparingDouble(target -> dose == null
                            ? -target.size()
                            : Math.abs(dose.in(target)
                                            .map(doses -> doses.leastGyWithin(95, Unit.PERCENT))
                                            .orElse(0.0)
                                    - gy)))
                    .ifPresent(target -> {
                        offered.add(new Prescription(target.name(), gy));
                        targets.remove(target);
                    });
        }
        return offered;
    }
}
