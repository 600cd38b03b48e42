package apertura.workflow;

import apertura.dose.Dose;
import apertura.model.BadInputException;
import apertura.model.Case;
import apertura.model.Decimals;
import apertura.model.Metric;
import apertura.model.Plan;
import apertura.model.Progress;
import apertura.model.RunSummary;
import apertura.model.SavedPlan;
import apertura.model.Settings;
import apertura.model.Unit;
import apertura.model.Vec3;

/** Scales a plan so that a dose figure of a structure takes a given value. */
public final class Normalise {
    /** Keeps a goal that is met exactly from being missed by a rounding error. */
    private static final double NUDGE = 1e-9;

    private Normalise() {}

    /** So that this point of the patient gets the dose. */
    public static OpenPlan at(OpenPlan from, Vec3 pointMm, double doseGy, Progress progress) {
        from.plan().requireWholeCourse();
        double nowGy = from.course(progress).planned().between(pointMm.x(), pointMm.y(), pointMm.z());
        if (!(doseGy > 0 && nowGy > 0)) {
            throw new BadInputException(
                    doseGy > 0
                            ? "the plan has no dose " + pointMm.asPlace() + ", which no scaling can change"
                            : "a plan is normalised to a dose above 0 Gy");
        }
        return from.with(scaled(from.saved(), doseGy / nowGy));
    }

    /** Of the plan's first beam. */
    public static Vec3 isocenterMm(Plan plan, Case patientCase) {
        return plan.beams().stream()
                .findFirst()
                .orElseThrow(() -> new BadInputException("the plan has no beam"))
                .geometryIn(patientCase)
                .isocenterMm();
    }

    /** The metric must be one in Gy. */
    public static OpenPlan to(OpenPlan from, String structure, Metric metric, double doseGy, Progress progress) {
        from.plan().requireWholeCourse();
        if (metric.unit() != Unit.GY || !(doseGy > 0)) {
            throw new BadInputException("a plan is normalised to a dose above 0 Gy, such as D95% or Dmean");
        }
        Dose dose = from.course(progress).planned();
        double nowGy = dose.in(dose.patientCase().dosedStructure(structure))
                .map(doses -> doses.value(metric))
                .orElse(0.0);
        if (!(nowGy > 0)) {
            throw new BadInputException(structure + " has a " + metric
                    + " of 0 Gy, which no scaling can change; choose another structure or figure");
        }
        // An engine sums in single precision, so its dose follows the monitor units less exactly.
        double nudge = from.plan().isComputed() ? 1e3 * NUDGE : NUDGE;
        return from.with(
                scaled(from.saved(), doseGy / nowGy * (metric == Metric.Statistic.MAX ? 1 - nudge : 1 + nudge)));
    }

    private static SavedPlan scaled(SavedPlan from, double factor) {
        Plan plan = from.plan().scaled(factor);
        Settings settings = from.settings();
        double least = settings == null ? 0 : settings.rules().minWeight();
        if (plan.beams().stream().flatMap(beam -> beam.apertures().stream()).anyMatch(a -> a.weight() < least)) {
            throw new BadInputException(
                    "scaling by " + Decimals.fixed(factor, 4) + " would take an aperture below the least weight of "
                            + Decimals.plain(least) + "; change the goals and reweight instead");
        }
        RunSummary run = from.summary();
        return from.with(plan).with(run == null ? null : run.scaled(factor));
    }
}
