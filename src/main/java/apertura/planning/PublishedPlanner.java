package apertura.planning;

import apertura.model.Addition;
import apertura.model.Method;
import apertura.model.Settings;
import apertura.solver.Iterate;
import apertura.solver.Solver;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Runs a published method on its model, and keeps the best plan that it passes through. */
final class PublishedPlanner {
    /** The papers' bound on a clinical plan. */
    private static final int DEFAULT_APERTURES = 100;
    /** Iterations that pick the origin add no aperture, so a run is allowed this many for each. */
    private static final int ITERATIONS_PER_APERTURE = 3;

    private static final int CHECK_EVERY = 30;
    private static final int LEAST_BETWEEN_CHECKS = 3;

    private final Run run;
    private final Settings settings;
    private final boolean fixedLength;
    private final int maxApertures;
    private final int maxIterations;
    private final ApertureSet set;
    private final PublishedModel published;
    private ReducedModel model;
    private double[] x;
    private @Nullable Verdict best;
    private List<Segment> promising = List.of();
    private double promisingMiss = Double.POSITIVE_INFINITY;
    private List<Segment> rescaled = List.of();
    private double rescaledMiss = Double.POSITIVE_INFINITY;
    private int lastCheck;

    PublishedPlanner(Run run) {
        this.run = run;
        settings = run.settings();
        Integer iterations = settings.iterations();
        fixedLength = iterations != null;
        maxApertures = Objects.requireNonNullElse(
                settings.maxApertures(), fixedLength ? Integer.MAX_VALUE : DEFAULT_APERTURES);
        maxIterations = iterations != null
                ? iterations
                : (int) Math.min(Integer.MAX_VALUE, (long) ITERATIONS_PER_APERTURE * maxApertures);
        model = run.model();
        run.prepare(IntStream.range(0, run.candidates().size()).boxed().toList(), model::pricing);
        List<Segment> start = run.start(maxApertures);
        set = new ApertureSet(run, start, maxApertures, maxIterations);
        published = new PublishedModel(run, set);
        x = set.start();
        if (!start.isEmpty()) {
            check(start);
        }
    }

    Outcome plan() {
        Method method = settings.method();
        // MLCG and IPP-LCG need a feasible start, which a first phase of LCG gives.
        double firstPhase = switch (method) {
            case LCG_DNCG -> 0.4;
            case MLCG, IPP_LCG -> 0.2;
            default -> 0;
        };
        iterate(Method.LCG, firstPhase);
        iterate(method == Method.LCG_DNCG ? Method.DNCG : method, 1);
        if (!promising.isEmpty()) {
            check(promising);
        }
        judgeRescaled();
        if (best == null) {
            throw run.nothingFound();
        }
        return run.finish(best, stopReason(), settings.effectivePhi());
    }

    private String stopReason() {
        if (run.stopRequested()) {
            return Run.STOPPED;
        }
        if (fixedLength) {
            return "the " + maxIterations + " iterations asked for are done";
        }
        if (best != null && best.met()) {
            return Run.MET;
        }
        return set.apertureCount() >= maxApertures
                ? "the limit of " + maxApertures + " apertures is reached"
                : "the limit of " + maxIterations + " iterations is reached";
    }

    private double progress() {
        return Math.max(
                (double) run.iterations() / maxIterations,
                fixedLength ? 0 : (double) set.apertureCount() / maxApertures);
    }

    private boolean goesOn(double until) {
        return progress() < until && !run.stopRequested() && (fixedLength || best == null || !best.met());
    }

    private void iterate(Method method, double until) {
        if (!goesOn(until)) {
            return;
        }
        int horizon = Math.max(1, (fixedLength ? maxIterations : maxApertures) - run.iterations());
        Solver solver = published.solver(method, x, set.apertureCount(), horizon);
        while (goesOn(until)) {
            Iterate at = solver.step();
            x = at.x();
            set.moved(x);
            int k = run.iterations() + 1;
            float[] dose = set.doseGy(x);
            List<Segment> segments = set.segments(x);
            run.report(method.title(), Convergence.of(k, at), model, segments, dose);
            double[] deciding = model.criteria().stream()
                    .mapToDouble(c -> c.decidingGy(dose) + c.offsetGy())
                    .toArray();
            double[] missGy = IntStream.range(0, deciding.length)
                    .mapToDouble(g -> model.criteria().get(g).sign()
                            * (deciding[g] - model.criteria().get(g).goal().doseGy()))
                    .toArray();
            published.adapt(x, k, missGy, progress());
            consider(segments, deciding, k);
        }
    }

    /** Remembers the iterate with the best estimate, and judges it on every voxel now and then. */
    private void consider(List<Segment> segments, double[] decidingGy, int k) {
        double factor = factor(decidingGy);
        double miss = Verdict.miss(run.demands(), decidingGy, factor);
        if (miss <= promisingMiss && !segments.isEmpty()) {
            promisingMiss = miss;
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
        return settings.uses(Addition.RESCALING) ? Rescaling.factor(run.demands(), decidingGy) : 1;
    }

    private void check(List<Segment> segments) {
        Verdict verdict = run.judge(run.deliverable(segments));
        model = model.calibrated(verdict, false);
        keep(verdict);
        double factor = factor(verdict.decidingGy());
        double miss = Verdict.miss(run.demands(), verdict.decidingGy(), factor);
        if (factor != 1 && miss <= rescaledMiss) {
            rescaled = Rescaling.apply(verdict.segments(), factor);
            rescaledMiss = miss;
        }
        if (rescaledMiss == 0 && !fixedLength) {
            judgeRescaled();
        }
    }

    /** Its miss is known without a dose of its own, so that is put off until the plan could end the run. */
    private void judgeRescaled() {
        if (best != null && rescaledMiss <= best.miss()) {
            keep(run.judge(run.deliverable(rescaled)));
        }
        rescaledMiss = Double.POSITIVE_INFINITY;
    }

    /** Of plans that miss equally, the latest has the lowest objective. */
    private void keep(Verdict verdict) {
        if (verdict.miss() <= rescaledMiss) {
            rescaledMiss = Double.POSITIVE_INFINITY;
        }
        if (best == null || verdict.miss() <= best.miss()) {
            best = verdict;
        }
    }
}
