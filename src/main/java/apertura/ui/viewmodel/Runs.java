package apertura.ui.viewmodel;

import apertura.evaluation.Evaluation;
import apertura.evaluation.quality.Change;
import apertura.evaluation.quality.Futility;
import apertura.model.Case;
import apertura.model.Decimals;
import apertura.model.GoalResult;
import apertura.model.GoalSet;
import apertura.model.Leaf;
import apertura.model.Metric;
import apertura.model.Progress;
import apertura.model.RunSummary;
import apertura.model.Settings;
import apertura.model.Structure;
import apertura.model.Vec3;
import apertura.planning.Sweep;
import apertura.planning.run.Monitor;
import apertura.planning.run.Snapshot;
import apertura.workflow.EditSegment;
import apertura.workflow.Normalise;
import apertura.workflow.OpenPlan;
import apertura.workflow.Optimise;
import apertura.workflow.Planned;
import apertura.workflow.Reweight;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import javafx.application.Platform;
import org.jspecify.annotations.Nullable;

/** Everything that makes a plan, or a reference dose, from the view-model's goals and settings. */
public final class Runs {

    /** A mean dose that a trade-off changes by less is not mentioned. */
    private static final double NOTED_GY = 0.2;

    private final CaseViewModel viewModel;
    private final Jobs jobs;

    public Runs(CaseViewModel viewModel, Jobs jobs) {
        this.viewModel = viewModel;
        this.jobs = jobs;
        // After the result has been handled: only a run that gave no plan is still on display by then.
        jobs.busy().addListener((property, before, busy) -> {
            if (!busy) {
                Platform.runLater(viewModel::endLive);
            }
        });
    }

    /** A plan for the list, with the dose that judging it has computed. */
    record Judged(PlanEntry entry, OpenPlan plan) {
        static Judged of(String name, OpenPlan plan, Progress progress) {
            return new Judged(PlanEntry.judged(name, plan, progress), plan);
        }
    }

    public void optimise() {
        Case patientCase = viewModel.patientCase();
        run(
                "optimise",
                viewModel.freeName("Plan", true),
                (inputs, monitor) -> Optimise.afresh(patientCase, inputs.goals(), inputs.settings())
                        .run(monitor));
    }

    public void continueSelected() {
        Supplier<OpenPlan> from = viewModel.openSelected();
        run(
                "continue the plan",
                derivedName("continued"),
                (inputs, monitor) -> Optimise.from(from.get(), inputs.goals(), inputs.settings())
                        .run(monitor));
    }

    public void reweightSelected() {
        Supplier<OpenPlan> from = viewModel.openSelected();
        run(
                "reweight the plan",
                derivedName("reweighted"),
                (inputs, monitor) -> Reweight.nominal(
                        from.get(), inputs.goals(), inputs.settings(), Double.POSITIVE_INFINITY, monitor));
    }

    private void run(String verb, String name, BiFunction<Inputs, Monitor, Planned> planner) {
        Settings asked = viewModel.settings();
        Inputs inputs = inputs();
        long began = System.nanoTime();
        jobs.start(verb, control -> planner.apply(inputs, new Watch(control)), planned -> {
            keep(name, planned, asked);
            RunSummary summary = planned.outcome().summary();
            jobs.status()
                    .set(name + ": " + summary.stopReason() + " · "
                            + Decimals.count(summary.iterations(), "iteration") + " · " + since(began)
                            + Optimise.warnings(asked).stream()
                                    .map(note -> " · " + note)
                                    .collect(Collectors.joining()));
        });
    }

    /** Plans again from the selected plan with the organ spared a step more or less, and compares the two. */
    public void spare(Structure organ, int steps) {
        PlanEntry from = viewModel.selectedPlan();
        Supplier<OpenPlan> opening = viewModel.openSelected();
        GoalSet goals = viewModel.goals();
        Settings asked = viewModel.settings();
        String name = viewModel.freeName(organ.name() + (steps > 0 ? " spared more" : " spared less"), false);
        long began = System.nanoTime();
        record Result(Planned planned, List<Change> changes, Optional<String> futility) {}
        jobs.start(
                "spare " + organ.name(),
                control -> {
                    OpenPlan before = opening.get();
                    Planned after = Optimise.sparing(before, goals, Map.of(organ.name(), steps))
                            .run(new Watch(control));
                    Evaluation earlier = before.evaluate(goals, Progress.NONE);
                    return new Result(
                            after,
                            Change.between(earlier, after.evaluation()),
                            steps > 0 ? Futility.of(organ.name(), earlier, after.evaluation()) : Optional.empty());
                },
                result -> {
                    Settings.Builder kept = asked.toBuilder();
                    asked.sparing().forEach((other, count) -> kept.spare(other, -count));
                    result.planned.outcome().settings().sparing().forEach(kept::spare);
                    viewModel.editor().changeSettings(settings -> kept);
                    keep(name, result.planned, kept.build());
                    viewModel.compare(from);
                    jobs.status()
                            .set(
                                    result.futility.isPresent()
                                            ? result.futility.get()
                                            : result.changes.stream()
                                                            .filter(change -> change.unit()
                                                                            .isEmpty()
                                                                    || change.what()
                                                                            .equals(organ.name() + " mean")
                                                                    || Math.abs(change.difference()) >= NOTED_GY)
                                                            .map(change ->
                                                                    change.what() + " " + change.differenceText())
                                                            .collect(Collectors.joining(" · "))
                                                    + " · " + since(began));
                });
    }

    /** One core is left for drawing. The plan is the same on any number of threads. */
    private Inputs inputs() {
        int threads = Math.max(1, Runtime.getRuntime().availableProcessors() - 1);
        return new Inputs(
                viewModel.goals(),
                viewModel.settings().toBuilder().threads(threads).build());
    }

    /** Plans once for each Φ; each plan joins the list as soon as it is ready. */
    public void sweep() {
        Settings asked = viewModel.settings();
        Case patientCase = viewModel.patientCase();
        Inputs inputs = inputs();
        long began = System.nanoTime();
        jobs.start(
                "run the Φ sweep",
                control -> Optimise.afresh(patientCase, inputs.goals(), inputs.settings())
                        .sweep(
                                Sweep.DEFAULT_PHIS,
                                new Watch(control),
                                planned -> control.later(() -> {
                                    double phi = planned.outcome().summary().phi();
                                    keep(
                                            viewModel.freeName("Φ " + Decimals.plain(phi), false),
                                            planned,
                                            asked.toBuilder().phi(phi).build());
                                })),
                count -> jobs.status()
                        .set("The sweep made " + Decimals.count(count, "plan") + " in " + since(began)
                                + ". Pick one in the Trade-off chart."));
    }

    /** Kept with the settings as they were asked for, so that a later change to them can be told. */
    private void keep(String name, Planned planned, Settings asked) {
        OpenPlan plan = planned.plan().with(planned.plan().saved().with(asked));
        viewModel.add(PlanEntry.of(name, plan.saved(), planned.outcome()), plan);
    }

    /** Compares the selected plan with what free beamlet weights reach on its angles. */
    public void showIdeal() {
        Supplier<OpenPlan> plan = viewModel.openSelected();
        PlanEntry entry = viewModel.selectedPlan();
        GoalSet goals = viewModel.goals();
        jobs.start(
                "compute the ideal fluence",
                control -> plan.get().ideal(goals, control.monitor()).evaluation(),
                ideal -> {
                    if (entry.equals(viewModel.selected().get()) && goals.equals(viewModel.goals())) {
                        viewModel.showIdeal(ideal);
                        jobs.status().set("Dashed: free beamlet weights on the plan's angles. It cannot be delivered.");
                    }
                });
    }

    /** Scales the selected plan, as a new one, so that a dose figure of the structure takes the given value. */
    public void normalise(Structure structure, Metric metric, double doseGy) {
        normalise((plan, progress) -> Normalise.to(plan, structure.name(), metric, doseGy, progress));
    }

    /** The same for a point. */
    public void normalise(Vec3 pointMm, double doseGy) {
        normalise((plan, progress) -> Normalise.at(plan, pointMm, doseGy, progress));
    }

    /** Makes a new plan from the selected one; see {@link EditSegment#to}. */
    public void edit(int beam, int segment, @Nullable Double weightPerFraction, List<Leaf> leaves) {
        Supplier<OpenPlan> from = viewModel.openSelected();
        String name = derivedName("edited");
        jobs.start(
                "edit the plan",
                control -> Judged.of(
                        name, new EditSegment(from.get(), beam, segment).to(weightPerFraction, leaves), control),
                judged -> {
                    viewModel.add(judged.entry, judged.plan);
                    jobs.status().set(name + " is ready.");
                });
    }

    private void normalise(BiFunction<OpenPlan, Progress, OpenPlan> scaling) {
        Supplier<OpenPlan> from = viewModel.openSelected();
        double weight = viewModel.selectedPlan().plan().totalWeight();
        String name = derivedName("normalised");
        jobs.start(
                "normalise the plan",
                control -> Judged.of(name, scaling.apply(from.get(), control), control),
                judged -> {
                    viewModel.add(judged.entry, judged.plan);
                    jobs.status()
                            .set(name + ": every weight multiplied by "
                                    + Decimals.fixed(judged.plan.plan().totalWeight() / weight, 4));
                });
    }

    /** Gives the selected plan the case's present densities. */
    public void recomputeSelected() {
        PlanEntry old = viewModel.selectedPlan();
        Supplier<OpenPlan> from = viewModel.openSelected();
        String name = old.name().get();
        jobs.start("recompute " + name, control -> Judged.of(name, from.get().recomputed(), control), judged -> {
            viewModel.replace(old, judged.entry, judged.plan);
            jobs.status().set(name + " now has the case's densities.");
        });
    }

    private String derivedName(String how) {
        String name = viewModel.selectedPlan().name().get();
        return viewModel.freeName(name.endsWith(how) ? name : name + ", " + how, false);
    }

    private static String since(long beganNanos) {
        return Decimals.fixed((System.nanoTime() - beganNanos) / 1e9, 1) + " s";
    }

    /** Carries a run's progress to the window. */
    private final class Watch implements Monitor {
        private final Jobs.Control control;

        Watch(Jobs.Control control) {
            this.control = control;
        }

        @Override
        public void preparing(String task, double fraction) {
            control.show(task, fraction, () -> {});
        }

        @Override
        public void snapshot(Snapshot snapshot) {
            long met = snapshot.estimates().stream().filter(GoalResult::met).count();
            String text = String.join(
                    " · ",
                    Formats.sentence(snapshot.phase()),
                    "iteration " + snapshot.iteration(),
                    Formats.size(snapshot.plan()),
                    "about " + met + "/" + snapshot.estimates().size() + " goals");
            control.hasPlan();
            control.show(text, Double.NaN, () -> viewModel.showLive(snapshot));
        }

        @Override
        public boolean stopRequested() {
            return control.stopRequested();
        }
    }
}
