package apertura.workflow;

import apertura.dose.DoseCalculator;
import apertura.evaluation.scenario.Course;
import apertura.evaluation.scenario.SetupErrors;
import apertura.model.GoalSet;
import apertura.model.Plan;
import apertura.model.Progress;
import apertura.model.RunSummary;
import apertura.model.Setting;
import apertura.model.Settings;
import apertura.model.Vec3;
import apertura.planning.refit.CourseRefit;
import apertura.planning.refit.Refit;
import apertura.planning.refit.WorstCaseRefit;
import apertura.planning.run.Monitor;
import apertura.planning.run.Outcome;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;

/** New weights for a plan's shapes: for the goals as they stand, under set-up errors, or for the rest of a course. */
public final class Reweight {
    private final OpenPlan from;
    private final GoalSet goals;
    private final Settings settings;
    private final Refit.Limits limits;

    /** Of the settings, only the least weight, the least monitor units and the machine steer it. */
    public Reweight(OpenPlan from, GoalSet goals, Settings settings, Refit.Limits limits) {
        this.from = from;
        from.plan().requireStatic("reweighting");
        this.goals = goals;
        this.settings = settings;
        this.limits = limits;
    }

    /** The plan that is left, unchanged, after a fraction with each of these shifts. */
    public static OpenPlan rest(OpenPlan plan, List<Vec3> shiftsMm) {
        return plan.with(plan.saved().with(plan.plan().after(shiftsMm)).with((RunSummary) null));
    }

    /** The goals must hold under the 15 set-up errors of this length. A shift of 0 fits the nominal dose alone. */
    public Planned forShift(double shiftMm, Monitor monitor) {
        return run(refit -> WorstCaseRefit.run(refit, shiftMm, monitor), monitor);
    }

    /** The goals must hold in most courses with these errors. */
    public Planned forCourses(SetupErrors errors, Monitor monitor) {
        return run(refit -> CourseRefit.run(refit, errors, monitor), monitor);
    }

    /** Without set-up errors. The shapes stay, and so do the settings that made them, but for the least weights. */
    public static Planned nominal(
            OpenPlan from, GoalSet goals, Settings settings, double maxTotalWeight, Monitor monitor) {
        Settings kept = Objects.requireNonNullElse(from.saved().settings(), Settings.DEFAULT).toBuilder()
                .set(Setting.MIN_WEIGHT, settings.get(Setting.MIN_WEIGHT))
                .set(Setting.MIN_MU, settings.get(Setting.MIN_MU))
                .set(Setting.SHIFT, null)
                .build();
        return new Reweight(from, goals, kept, new Refit.Limits(maxTotalWeight, null)).forShift(0, monitor);
    }

    /** The angles are still those that Φ gave. */
    private Outcome withPhi(Outcome refitted) {
        RunSummary before = from.saved().summary();
        RunSummary run = refitted.summary();
        return before == null
                ? refitted
                : refitted.with(new RunSummary(
                                run.stopReason(),
                                run.iterations(),
                                before.phi(),
                                before.sumMaxY(),
                                before.fractionsAssumed())
                        .scaled(refitted.plan().sumOfMaxima() / from.plan().sumOfMaxima()));
    }

    /** The apertures of a Monte Carlo plan get their doses from the corrected pencil beam. */
    private Planned run(Function<Refit, Outcome> method, Monitor monitor) {
        Plan plan = from.plan();
        MonteCarloPlanning planning = from.monteCarloPlanning(settings, monitor).orElse(null);
        if (planning == null) {
            Outcome outcome = method.andThen(this::withPhi)
                    .apply(new Refit(from.calculator(), plan, from.course(Progress.NONE), goals, settings, limits));
            return new Planned(
                    OpenPlan.of(outcome, from.saved().calculation(), from.present(), from.engines()), outcome);
        }
        DoseCalculator corrected = DoseCalculator.of(
                from.patientCase(), plan, planning.correctedFor(plan).engines(), Engines.allCores());
        return planning.finished(method.andThen(this::withPhi)
                .apply(new Refit(corrected, plan, Course.of(corrected, plan, Progress.NONE), goals, settings, limits)));
    }
}
