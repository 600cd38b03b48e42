package apertura.ui.viewmodel;

import apertura.dose.Evaluation;
import apertura.dose.scenario.SetupErrors;
import apertura.model.Case;
import apertura.model.Decimals;
import apertura.model.GoalSet;
import apertura.model.Plan;
import apertura.model.SavedPlan;
import apertura.model.Settings;
import apertura.model.Vec3;
import apertura.planning.refit.CourseRefit;
import apertura.planning.refit.Refit;
import apertura.planning.refit.WorstCaseRefit;
import apertura.planning.run.Monitor;
import apertura.planning.run.Outcome;
import java.util.List;
import java.util.Objects;
import java.util.function.BiFunction;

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
                viewModel.selectedPlan().plan(),
                Refit.Limits.NONE,
                (refit, monitor) -> WorstCaseRefit.run(refit, shiftMm, monitor));
    }

    public void forCourses(SetupErrors errors) {
        run(
                "refitted for courses",
                viewModel.selectedPlan().plan(),
                Refit.Limits.NONE,
                (refit, monitor) -> CourseRefit.run(refit, errors, monitor));
    }

    /** Adds the rest of the course twice, unchanged and refitted, and compares the two. */
    public void adapt(List<Vec3> shiftsMm, Refit.Limits limits) {
        run(
                "adapted",
                viewModel.selectedPlan().plan().after(shiftsMm),
                limits,
                (refit, monitor) -> WorstCaseRefit.run(refit, 0, monitor));
    }

    private void run(String how, Plan plan, Refit.Limits limits, BiFunction<Refit, Monitor, Outcome> method) {
        PlanEntry from = viewModel.selectedPlan();
        Case patientCase = viewModel.patientCase();
        GoalSet goals = viewModel.goals();
        Settings settings = Objects.requireNonNullElse(from.saved().settings(), viewModel.settings());
        String stem = from.name().get() + ", ";
        record Result(Evaluation before, Outcome outcome) {}
        jobs.start(
                "refit the plan",
                control -> {
                    Refit refit = new Refit(patientCase, plan, goals, settings, limits);
                    return new Result(Evaluation.of(refit.start().whole(), goals), method.apply(refit, new Monitor() {
                        @Override
                        public void preparing(String task, double fraction) {
                            control.show(task, fraction, () -> {});
                        }

                        @Override
                        public boolean stopRequested() {
                            return control.stopRequested();
                        }
                    }));
                },
                result -> {
                    PlanEntry before = from;
                    if (!plan.equals(from.plan())) {
                        before = new PlanEntry(
                                viewModel.freeName(stem + "unchanged after " + plan.deliveredFractions(), false),
                                new SavedPlan(plan, goals, settings, null),
                                result.before,
                                List.of(),
                                List.of());
                        viewModel.add(before, null);
                    }
                    Outcome outcome = result.outcome;
                    String name = viewModel.freeName(stem + how, false);
                    viewModel.add(
                            new PlanEntry(name, outcome.saved(), outcome.evaluation(), List.of(), outcome.history()),
                            null);
                    viewModel.compare(before);
                    jobs.status()
                            .set(name + ": stopped because " + outcome.summary().stopReason());
                });
    }
}
