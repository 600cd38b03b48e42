package apertura.planning.run;

import apertura.model.BadInputException;
import apertura.model.Plan;
import apertura.model.Progress;
import apertura.planning.aperture.WeightedAperture;
import apertura.planning.goals.FullDoseCheck;
import apertura.planning.problem.PlanningProblem;
import apertura.planning.sample.DoseScales;
import apertura.planning.sample.SampledProblem;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CancellationException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.IntConsumer;
import java.util.function.Supplier;

/** A run's history, its snapshots for the monitor, and whether it should stop. */
public final class RunLog {
    public static final String STOPPED = "the run was ended by hand";
    public static final String MET = "every goal is met";

    private final PlanningProblem problem;
    private final Monitor monitor;
    private final List<Convergence> history = new ArrayList<>();
    private DoseScales scales;
    private long nextSnapshot = System.nanoTime();

    public RunLog(PlanningProblem problem, Monitor monitor) {
        this.problem = problem;
        this.monitor = monitor;
        scales = problem.scales();
    }

    /** Σ max y is reported on these scales from now on. */
    public void rescale(DoseScales newScales) {
        scales = newScales;
    }

    DoseScales scales() {
        return scales;
    }

    public boolean stopRequested() {
        return monitor.stopRequested();
    }

    /** For long work between two iterations. */
    public Progress progress() {
        return monitor::preparing;
    }

    public int iterations() {
        return history.size();
    }

    /** The last objective that was reported, or infinity. */
    public double lastObjective() {
        return history.isEmpty()
                ? Double.POSITIVE_INFINITY
                : history.get(history.size() - 1).objective();
    }

    /** How many more iterations the default planner may do. */
    public int iterationsLeft() {
        return stopRequested()
                ? 0
                : Objects.requireNonNullElse(problem.settings().iterations(), Integer.MAX_VALUE) - iterations();
    }

    List<Convergence> history() {
        return List.copyOf(history);
    }

    /** Reads these beams' matrices, by asking the model for something of each. */
    public void prepare(List<Integer> beams, IntConsumer build) {
        prepareUnlessStopped(beams, build);
        if (stopRequested()) {
            throw nothingFound();
        }
    }

    /** The same for a run that has a plan to keep. */
    public void prepareUnlessStopped(List<Integer> beams, IntConsumer build) {
        AtomicInteger done = new AtomicInteger();
        problem.workers().map(beams.size(), b -> {
            if (!stopRequested()) {
                monitor.preparing(
                        problem.isComputed() ? "Computing beams" : "Reading dose matrices",
                        done.getAndIncrement() / (double) beams.size());
                build.accept(beams.get(b));
            }
            return b;
        });
    }

    /** Records an iteration, and shows its plan unless one was shown a moment ago. */
    public void report(
            String phase,
            Convergence figures,
            SampledProblem on,
            Supplier<List<WeightedAperture>> apertures,
            float[] dose) {
        if (isDue(figures)) {
            List<WeightedAperture> segments = apertures.get();
            show(
                    phase,
                    problem.toPlan(segments),
                    new SampledDvhs(problem.patientCase(), on, dose),
                    scales.sumMaxY(segments));
        }
    }

    /** The same for a plan whose leaves are not on beamlet edges. */
    public void reportPlan(String phase, Convergence figures, SampledProblem on, Supplier<Plan> plan, float[] dose) {
        if (isDue(figures)) {
            show(phase, plan.get(), new SampledDvhs(problem.patientCase(), on, dose), Double.NaN);
        }
    }

    private boolean isDue(Convergence figures) {
        history.add(figures);
        return System.nanoTime() - nextSnapshot >= 0;
    }

    private void show(String phase, Plan plan, SampledDvhs estimates, double sumMaxY) {
        nextSnapshot = System.nanoTime() + TimeUnit.MILLISECONDS.toNanos(monitor.snapshotMillis());
        monitor.snapshot(new Snapshot(
                phase,
                iterations(),
                plan,
                estimates.goals(problem.goals().goals()),
                estimates.dvhs(),
                sumMaxY,
                List.copyOf(history)));
    }

    /** Why a search that goes on for as long as it gains has ended with this plan. */
    public String stopReason(FullDoseCheck best) {
        if (stopRequested()) {
            return STOPPED;
        }
        if (iterationsLeft() <= 0) {
            return "the limit of " + iterations() + " iterations is reached";
        }
        return problem.meetsGoals(best) ? MET : "no plan that misses less was found within the limits";
    }

    /** Why a run ends without a single aperture. */
    public RuntimeException nothingFound() {
        return stopRequested()
                ? new CancellationException("stopped before the first aperture")
                : new BadInputException(
                        "no aperture improves on giving no dose at all; check the goals and the machine rules");
    }
}
