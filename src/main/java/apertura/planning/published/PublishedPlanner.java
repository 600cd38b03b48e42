package apertura.planning.published;

import apertura.model.Addition;
import apertura.model.Settings;
import apertura.planning.aperture.WeightedAperture;
import apertura.planning.goals.FullDoseCheck;
import apertura.planning.goals.Rescaling;
import apertura.planning.problem.PlanningProblem;
import apertura.planning.run.Convergence;
import apertura.planning.run.Outcome;
import apertura.planning.run.RunLog;
import apertura.planning.sample.DoseScales;
import apertura.planning.sample.SampledProblem;
import apertura.solver.Iterate;
import apertura.solver.Solver;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Runs a published method on its model without corrective steps, and keeps the best plan that it passes through. */
public final class PublishedPlanner {
    /** The papers' bound on a clinical plan. */
    static final int DEFAULT_APERTURES = 100;
    /** Iterations that pick the origin add no aperture, so a run is allowed this many for each. */
    private static final int ITERATIONS_PER_APERTURE = 3;

    private static final int CHECK_EVERY = 30;
    private static final int LEAST_BETWEEN_CHECKS = 3;

    private final PlanningProblem problem;
    private final RunLog log;
    private final Settings settings;
    private final boolean fixedLength;
    private final int maxApertures;
    private final int maxIterations;
    private final ApertureSet set;
    private final PublishedModel published;
    private SampledProblem model;
    private double[] x;
    private @Nullable FullDoseCheck best;
    private List<WeightedAperture> promising = List.of();
    private double promisingMiss = Double.POSITIVE_INFINITY;
    private List<WeightedAperture> rescaled = List.of();
    private double rescaledMiss = Double.POSITIVE_INFINITY;
    private int lastCheck;

    /** The iterations that gave {@link #promising}, {@link #rescaled} and {@link #best}. */
    private int promisingAt;

    private int rescaledAt;
    private int bestAt;

    PublishedPlanner(PlanningProblem problem, RunLog log) {
        this.problem = problem;
        this.log = log;
        settings = problem.settings();
        Integer iterations = settings.iterations();
        fixedLength = iterations != null;
        maxApertures = Objects.requireNonNullElse(
                settings.maxApertures(), fixedLength ? Integer.MAX_VALUE : DEFAULT_APERTURES);
        maxIterations = iterations != null
                ? iterations
                : (int) Math.min(Integer.MAX_VALUE, (long) ITERATIONS_PER_APERTURE * maxApertures);
        model = problem.model();
        log.prepare(IntStream.range(0, problem.candidates().size()).boxed().toList(), model::pricing);
        List<WeightedAperture> start = problem.start(maxApertures);
        DoseScales scales = settings.uses(Addition.PILOT_RUN)
                ? problem.scales().withSimplexWeight(PilotRun.simplexWeight(problem, log))
                : problem.scales();
        log.rescale(scales);
        set = new ApertureSet(problem, scales.simplexWeight(), start, maxApertures, maxIterations);
        published = new PublishedModel(problem, set, null);
        x = set.start();
        if (!start.isEmpty()) {
            check(start);
        }
    }

    Outcome plan(PublishedMethod method) {
        iterate(new LcgMethod(), method.firstPhase());
        iterate(method, 1);
        if (!promising.isEmpty()) {
            check(promising);
        }
        judgeRescaled();
        if (best == null) {
            throw log.nothingFound();
        }
        return Outcome.of(problem, log, best, stopReason(), settings.effectivePhi(), bestAt);
    }

    private String stopReason() {
        if (log.stopRequested()) {
            return RunLog.STOPPED;
        }
        if (fixedLength) {
            return "the " + maxIterations + " iterations asked for are done";
        }
        if (best != null && best.met()) {
            return RunLog.MET;
        }
        return set.apertureCount() >= maxApertures
                ? "the limit of " + maxApertures + " apertures is reached"
                : "the limit of " + maxIterations + " iterations is reached";
    }

    private double progress() {
        return Math.max(
                (double) log.iterations() / maxIterations,
                fixedLength ? 0 : (double) set.apertureCount() / maxApertures);
    }

    private boolean goesOn(double until) {
        return progress() < until && !log.stopRequested() && (fixedLength || best == null || !best.met());
    }

    private void iterate(PublishedMethod method, double until) {
        if (!goesOn(until)) {
            return;
        }
        int horizon = Math.max(1, (fixedLength ? maxIterations : maxApertures) - log.iterations());
        Solver solver =
                method.solver(published, x, settings.uses(Addition.WARM_START) ? set.apertureCount() : 0, horizon);
        while (goesOn(until)) {
            Iterate at = solver.step();
            x = at.x();
            set.moved(x);
            int k = log.iterations() + 1;
            float[] dose = set.doseGy(x);
            List<WeightedAperture> segments = set.segments(x);
            log.report(method.phase(), Convergence.of(k, at), model, () -> segments, dose);

            double[] deciding = model.sampledGoals().stream()
                    .mapToDouble(c -> c.decidingGy(dose) + c.offsetGy())
                    .toArray();
            double[] missGy = IntStream.range(0, deciding.length)
                    .mapToDouble(g -> model.sampledGoals().get(g).sign()
                            * (deciding[g] - model.sampledGoals().get(g).goal().doseGy()))
                    .toArray();
            published.adapt(x, k, missGy, progress());
            published.moveLevel(solver, k);
            consider(segments, deciding, k);
        }
    }

    /** Remembers the iterate with the best estimate, and judges it on every voxel now and then. */
    private void consider(List<WeightedAperture> segments, double[] decidingGy, int k) {
        double factor = factor(decidingGy);
        double miss = FullDoseCheck.miss(problem.structureGoals(), decidingGy, factor);
        if (miss <= promisingMiss && !segments.isEmpty()) {
            promisingMiss = miss;
            promisingAt = k;
            promising = Rescaling.apply(segments, factor);
        }
        if (!promising.isEmpty()
                && k - lastCheck >= (promisingMiss == 0 && !fixedLength ? LEAST_BETWEEN_CHECKS : CHECK_EVERY)) {
            check(promising);
            promising = List.of();
            promisingMiss = Double.POSITIVE_INFINITY;
            lastCheck = k;
        }
    }

    private double factor(double[] decidingGy) {
        return settings.uses(Addition.RESCALING) ? Rescaling.factor(problem.structureGoals(), decidingGy) : 1;
    }

    private void check(List<WeightedAperture> segments) {
        FullDoseCheck fullCheck = problem.judge(problem.limits().deliverable(segments));
        model = model.calibrated(fullCheck, false);
        keep(fullCheck, promisingAt);
        double factor = factor(fullCheck.decidingGy());
        double miss = FullDoseCheck.miss(problem.structureGoals(), fullCheck.decidingGy(), factor);
        if (factor != 1 && miss <= rescaledMiss) {
            rescaled = Rescaling.apply(fullCheck.segments(), factor);
            rescaledMiss = miss;
            rescaledAt = promisingAt;
        }
        if (rescaledMiss == 0 && !fixedLength) {
            judgeRescaled();
        }
    }

    /** Its miss is known without a dose of its own, so that is put off until the plan could end the run. */
    private void judgeRescaled() {
        if (best != null && rescaledMiss <= best.miss()) {
            keep(problem.judge(problem.limits().deliverable(rescaled)), rescaledAt);
        }
        rescaledMiss = Double.POSITIVE_INFINITY;
    }

    /** Of plans that miss equally, the latest has the lowest objective. */
    private void keep(FullDoseCheck fullCheck, int iteration) {
        if (fullCheck.miss() <= rescaledMiss) {
            rescaledMiss = Double.POSITIVE_INFINITY;
        }
        if (best == null || fullCheck.miss() <= best.miss()) {
            best = fullCheck;
            bestAt = iteration;
        }
    }
}
