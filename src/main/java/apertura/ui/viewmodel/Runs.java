package apertura.ui.viewmodel;

import apertura.dose.Dose;
import apertura.dose.Evaluation;
import apertura.dose.quality.Change;
import apertura.model.BadInputException;
import apertura.model.Case;
import apertura.model.Decimals;
import apertura.model.GoalResult;
import apertura.model.GoalSet;
import apertura.model.Metric;
import apertura.model.Plan;
import apertura.model.RunSummary;
import apertura.model.SavedPlan;
import apertura.model.Settings;
import apertura.model.Structure;
import apertura.planning.Planner;
import apertura.planning.Sparing;
import apertura.planning.Sweep;
import apertura.planning.refit.IdealFluence;
import apertura.planning.refit.Reweighting;
import apertura.planning.run.Monitor;
import apertura.planning.run.Outcome;
import apertura.planning.run.Request;
import apertura.planning.run.Snapshot;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.stream.Collectors;
import javafx.application.Platform;
import org.jspecify.annotations.Nullable;

/** Everything that makes a plan, or a reference dose, from the view-model's goals and settings. */
public final class Runs {
    /** Keeps a goal that normalising meets exactly from being missed by a rounding error. */
    private static final double NUDGE = 1e-9;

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

    public void optimise() {
        run("optimise", viewModel.freeName("Plan", true), null, Planner::plan);
    }

    public void continueSelected() {
        run(
                "continue the plan",
                derivedName("continued"),
                viewModel.selectedPlan().plan(),
                Planner::plan);
    }

    public void reweightSelected() {
        if (!viewModel.selectedPlan().plan().delivered().isEmpty()) {
            new Refits(viewModel, jobs).forShift(0);
            return;
        }
        run(
                "reweight the plan",
                derivedName("reweighted"),
                viewModel.selectedPlan().plan(),
                Reweighting::run);
    }

    private void run(String verb, String name, @Nullable Plan start, BiFunction<Request, Monitor, Outcome> planner) {
        Settings asked = viewModel.settings();
        if (!viewModel.patientCase().isPlannable()) {
            // As a job, so that the refusal reaches the user like any other.
            jobs.start(verb, control -> request(start), request -> {});
            return;
        }
        Request request = request(start);
        long began = System.nanoTime();
        jobs.start(verb, control -> planner.apply(request, new Watch(control, began)), outcome -> {
            keep(name, outcome, asked);
            jobs.status()
                    .set(name + ": stopped because " + outcome.summary().stopReason() + " · "
                            + Decimals.count(outcome.summary().iterations(), "iteration") + " · " + since(began));
        });
    }

    /** Plans again from the selected plan with the organ spared a step more or less, and compares the two. */
    public void spare(Structure organ, int steps) {
        PlanEntry from = viewModel.selectedPlan();
        Case patientCase = viewModel.patientCase();
        GoalSet goals = viewModel.goals();
        Settings asked = viewModel.settings();
        String name = viewModel.freeName(organ.name() + (steps > 0 ? " spared more" : " spared less"), false);
        long began = System.nanoTime();
        record Result(Outcome outcome, List<Change> changes) {}
        jobs.start(
                "spare " + organ.name(),
                control -> {
                    Outcome outcome = Planner.plan(
                            Sparing.request(patientCase, from.saved(), goals, Map.of(organ.name(), steps)),
                            new Watch(control, began));
                    return new Result(
                            outcome,
                            Change.between(Evaluation.of(patientCase, from.plan(), goals), outcome.evaluation()));
                },
                result -> {
                    Settings.Builder kept = asked.toBuilder();
                    asked.sparing().forEach((other, count) -> kept.spare(other, -count));
                    result.outcome.settings().sparing().forEach(kept::spare);
                    viewModel.editor().changeSettings(settings -> kept);
                    keep(name, result.outcome, kept.build());
                    viewModel.compare(from);
                    jobs.status()
                            .set(result.changes.stream()
                                            .filter(change -> change.unit().isEmpty()
                                                    || change.what().equals(organ.name() + " mean")
                                                    || Math.abs(change.difference()) >= NOTED_GY)
                                            .map(change -> change.what() + " " + change.differenceText())
                                            .collect(Collectors.joining(" · "))
                                    + " · " + since(began));
                });
    }

    /** One core is left for drawing. The plan is the same on any number of threads. */
    private Request request(@Nullable Plan start) {
        int threads = Math.max(1, Runtime.getRuntime().availableProcessors() - 1);
        return new Request(
                viewModel.patientCase(),
                viewModel.goals(),
                viewModel.settings().toBuilder().threads(threads).build(),
                start);
    }

    /** Plans once for each Φ; each plan joins the list as soon as it is ready. */
    public void sweep() {
        Settings asked = viewModel.settings();
        Request request = request(null);
        long began = System.nanoTime();
        jobs.start(
                "run the Φ sweep",
                control -> Sweep.run(
                                request,
                                Sweep.DEFAULT_PHIS,
                                new Watch(control, began),
                                outcome -> Platform.runLater(() -> {
                                    double phi = outcome.summary().phi();
                                    keep(
                                            viewModel.freeName("Φ " + Decimals.plain(phi), false),
                                            outcome,
                                            asked.toBuilder().phi(phi).build());
                                }))
                        .size(),
                count -> jobs.status()
                        .set("The sweep made " + Decimals.count(count, "plan") + " in " + since(began)
                                + ". Pick one in the Trade-off chart."));
    }

    /** Kept with the settings as they were asked for, so that a later change to them can be told. */
    private void keep(String name, Outcome outcome, Settings asked) {
        SavedPlan saved = new SavedPlan(outcome.plan(), outcome.goals(), asked, outcome.summary());
        viewModel.add(
                new PlanEntry(name, saved, outcome.evaluation(), outcome.conflicts(), outcome.history()),
                outcome.evaluation().dose());
    }

    /** Compares the selected plan with what free beamlet weights reach on its angles. */
    public void showIdeal() {
        Case patientCase = viewModel.patientCase();
        PlanEntry entry = viewModel.selectedPlan();
        GoalSet goals = viewModel.goals();
        jobs.start(
                "compute the ideal fluence",
                control -> IdealFluence.of(patientCase, entry.plan(), goals, new Monitor() {
                            @Override
                            public void preparing(String task, double fraction) {
                                control.show(task, fraction, () -> {});
                            }

                            @Override
                            public boolean stopRequested() {
                                return control.stopRequested();
                            }
                        })
                        .evaluation(),
                ideal -> {
                    if (entry.equals(viewModel.selected().get()) && goals.equals(viewModel.goals())) {
                        viewModel.showIdeal(ideal);
                        jobs.status().set("Dashed: free beamlet weights on the plan's angles. It cannot be delivered.");
                    }
                });
    }

    /** Scales the selected plan, as a new one, so that a dose figure of the structure takes the given value. */
    public void normalise(Structure structure, Metric metric, double doseGy) {
        Case patientCase = viewModel.patientCase();
        SavedPlan from = viewModel.selectedPlan().saved();
        String name = derivedName("normalised");
        jobs.start(
                "normalise the plan",
                control -> {
                    from.plan().requireWholeCourse();
                    double nowGy = Dose.of(patientCase, from.plan())
                            .in(structure)
                            .orElseThrow()
                            .value(metric);
                    if (!(nowGy > 0)) {
                        throw new BadInputException(structure.name() + " has a " + metric
                                + " of 0 Gy, which no scaling can change; choose another structure or figure");
                    }
                    double factor = doseGy / nowGy * (metric == Metric.Statistic.MAX ? 1 - NUDGE : 1 + NUDGE);
                    return PlanEntry.judged(name, scaled(from, factor), patientCase);
                },
                entry -> {
                    viewModel.add(entry, null);
                    double factor = entry.plan().totalWeight() / from.plan().totalWeight();
                    jobs.status().set(name + ": every weight multiplied by " + Decimals.fixed(factor, 4));
                });
    }

    private static SavedPlan scaled(SavedPlan from, double factor) {
        Plan plan = from.plan().scaled(factor);
        Settings settings = from.settings();
        double least = settings == null ? 0 : settings.rules().minWeight();
        if (plan.beams().stream().flatMap(beam -> beam.apertures().stream()).anyMatch(a -> a.weight() < least)) {
            throw new BadInputException("scaling by " + Decimals.fixed(factor, 4)
                    + " would take an aperture below the least weight of " + Decimals.plain(least)
                    + "; change the goals and use Reweight instead");
        }
        RunSummary run = from.summary();
        return new SavedPlan(
                plan,
                from.goals(),
                settings,
                run == null
                        ? null
                        : new RunSummary(
                                run.stopReason(),
                                run.iterations(),
                                run.phi(),
                                run.sumMaxY() * factor,
                                run.fractionsAssumed()));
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
        private final long beganNanos;

        Watch(Jobs.Control control, long beganNanos) {
            this.control = control;
            this.beganNanos = beganNanos;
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
                    "about " + met + "/" + snapshot.estimates().size() + " goals",
                    since(beganNanos));
            control.show(text, Double.NaN, () -> viewModel.showLive(snapshot));
        }

        @Override
        public boolean stopRequested() {
            return control.stopRequested();
        }
    }
}
