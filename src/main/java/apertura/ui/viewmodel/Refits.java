package apertura.ui.viewmodel;

import apertura.evaluation.scenario.SetupErrors;
import apertura.model.Decimals;
import apertura.model.GoalSet;
import apertura.model.Settings;
import apertura.model.Vec3;
import apertura.planning.refit.Refit;
import apertura.planning.run.Monitor;
import apertura.workflow.OpenPlan;
import apertura.workflow.Planned;
import apertura.workflow.Reweight;
import java.util.List;
import java.util.Objects;
import java.util.function.BiFunction;
import java.util.function.Supplier;

/** Makes new plans from the selected one by refitting its weights for set-up errors. */
public final class Refits {
    private final CaseViewModel viewModel;
    private final Jobs jobs;

    public Refits(CaseViewModel viewModel, Jobs jobs) {
        this.viewModel = viewModel;
        this.jobs = jobs;
    }

    /** A shift of 0 fits the nominal dose alone. */
    public void forShift(double shiftMm) {
        run(
                shiftMm > 0 ? "refitted for " + Decimals.plain(shiftMm) + " mm" : "reweighted",
                List.of(),
                Refit.Limits.NONE,
                (reweight, monitor) -> reweight.forShift(shiftMm, monitor));
    }

    public void forCourses(SetupErrors errors) {
        run(
                "refitted for courses",
                List.of(),
                Refit.Limits.NONE,
                (reweight, monitor) -> reweight.forCourses(errors, monitor));
    }

    /** Adds the rest of the course twice, unchanged and refitted, and compares the two. */
    public void adapt(List<Vec3> shiftsMm, Refit.Limits limits) {
        run("adapted", shiftsMm, limits, (reweight, monitor) -> reweight.forShift(0, monitor));
    }

    /** {@code deliveredMm} has a shift for each fraction that has been given with the selected plan. */
    private void run(
            String how, List<Vec3> deliveredMm, Refit.Limits limits, BiFunction<Reweight, Monitor, Planned> method) {
        PlanEntry from = viewModel.selectedPlan();
        Supplier<OpenPlan> opening = viewModel.openSelected();
        GoalSet goals = viewModel.goals();
        Settings settings = Objects.requireNonNullElse(from.saved().settings(), viewModel.settings());
        String stem = from.name().get() + ", ";
        String unchanged = viewModel.freeName(
                stem + "unchanged after " + (from.plan().deliveredFractions() + deliveredMm.size()), false);
        record Result(PlanEntry before, Planned after) {}
        jobs.start(
                "refit the plan",
                control -> {
                    OpenPlan whole = opening.get();
                    OpenPlan plan = deliveredMm.isEmpty()
                            ? whole
                            : Reweight.rest(whole.with(whole.saved().with(goals).with(settings)), deliveredMm);
                    return new Result(
                            deliveredMm.isEmpty() ? from : PlanEntry.judged(unchanged, plan, control),
                            method.apply(new Reweight(plan, goals, settings, limits), control.monitor()));
                },
                result -> {
                    if (!deliveredMm.isEmpty()) {
                        viewModel.add(result.before, null);
                    }
                    String name = viewModel.freeName(stem + how, false);
                    viewModel.add(
                            PlanEntry.of(name, result.after.plan().saved(), result.after.outcome()),
                            result.after.plan());
                    viewModel.compare(result.before);
                    jobs.status()
                            .set(name + ": " + result.after.outcome().summary().stopReason());
                });
    }
}
