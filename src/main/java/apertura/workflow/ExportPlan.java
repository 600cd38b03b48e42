package apertura.workflow;

import apertura.io.exportdata.ExportData;
import apertura.model.GoalSet;
import apertura.model.Machine;
import apertura.model.Progress;

/**
 * What an export of a plan is to hold.
 *
 * @param machine a computed plan gets a new dose on another machine than its own
 * @param copyAnatomy the CT and the structures are written although the clinic has them
 * @param shiftMm the set-up errors that the report shows, or 0
 * @param recompute the plan's engine computes the dose under those errors
 */
public record ExportPlan(Machine machine, boolean anonymise, boolean copyAnatomy, double shiftMm, boolean recompute) {
    /** The plan alone, attached to the clinic's files where there are any. */
    public static ExportPlan on(Machine machine) {
        return new ExportPlan(machine, false, false, 0, false);
    }

    /** Judged by these goals. A dose that the plan already has is not computed again. */
    public ExportData prepare(OpenPlan given, String name, GoalSet goals, Progress progress) {
        goals.check(given.dosedCase());
        OpenPlan plan = given.with(given.saved().with(goals).with(given.plan().on(machine)));
        return ExportData.of(
                        copyAnatomy ? plan.patientCase().detached() : plan.patientCase(),
                        name,
                        plan.saved(),
                        plan.calculator(),
                        () -> plan.course(progress).planned(),
                        machine,
                        anonymise)
                .shifted(shiftMm, recompute, progress);
    }
}
