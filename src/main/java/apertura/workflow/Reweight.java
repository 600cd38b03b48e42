package apertura.workflow;

import apertura.evaluation.scenario.SetupErrors;
import apertura.model.GoalSet;
import apertura.model.Progress;
import apertura.model.RunSummary;
import apertura.model.Settings;
import apertura.model.Vec3;
import apertura.planning.refit.CourseRefit;
import apertura.planning.refit.Refit;
import apertura.planning.refit.Reweighting;
import apertura.planning.refit.WorstCaseRefit;
import apertura.planning.run.Monitor;
import apertura.planning.run.Outcome;
import apertura.planning.run.Request;
import java.util.List;

/** New weights for a plan's shapes: for the goals as they stand, under set-up errors, or for the rest of a course. */
public final class Reweight {
    private final OpenPlan from;
    private final Refit refit;

    /** Of the settings, only the least weight, the least monitor units and the machine steer it. */
    public Reweight(OpenPlan from, GoalSet goals, Settings settings, Refit.Limits limits) {
        this.from = from;
        from.plan().requireStatic("reweighting");
        refit = new Refit(from.calculator(), from.plan(), from.course(Progress.NONE), goals, settings, limits);
    }

    /** The plan that is left, unchanged, after a fraction with each of these shifts. */
    public static OpenPlan rest(OpenPlan plan, List<Vec3> shiftsMm) {
        return plan.with(plan.saved().with(plan.plan().after(shiftsMm)).with((RunSummary) null));
    }

    /** The goals must hold under the 15 set-up errors of this length. A shift of 0 fits the nominal dose alone. */
    public Planned forShift(double shiftMm, Monitor monitor) {
        return planned(WorstCaseRefit.run(refit, shiftMm, monitor));
    }

    /** The goals must hold in most courses with these errors. */
    public Planned forCourses(SetupErrors errors, Monitor monitor) {
        return planned(CourseRefit.run(refit, errors, monitor));
    }

    /** Without set-up errors. */
    public static Planned nominal(
            OpenPlan from, GoalSet goals, Settings settings, double maxTotalWeight, Monitor monitor) {
        if (from.plan().isComputed() || !from.plan().delivered().isEmpty()) {
            return new Reweight(from, goals, settings, new Refit.Limits(maxTotalWeight, null)).forShift(0, monitor);
        }
        Outcome outcome = Reweighting.run(
                new Request(from.patientCase(), goals, settings, from.plan(), from.engines()), maxTotalWeight, monitor);
        return new Planned(OpenPlan.of(outcome, from.present(), from.engines()), outcome);
    }

    private Planned planned(Outcome outcome) {
        return new Planned(OpenPlan.of(outcome, from.present(), from.engines()), outcome);
    }
}
