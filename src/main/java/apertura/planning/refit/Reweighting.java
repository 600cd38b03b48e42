package apertura.planning.refit;

import apertura.delivery.Reach;
import apertura.model.BadInputException;
import apertura.model.Beam;
import apertura.model.Case;
import apertura.model.Goal;
import apertura.model.Machine;
import apertura.model.MachineRules;
import apertura.model.Metric;
import apertura.model.Plan;
import apertura.model.PlanBeam;
import apertura.model.Sense;
import apertura.model.Setting;
import apertura.model.Settings;
import apertura.planning.aperture.MlcRules;
import apertura.planning.aperture.WeightedAperture;
import apertura.planning.goals.FullDoseCheck;
import apertura.planning.goals.Rescaling;
import apertura.planning.goals.SampledGoal;
import apertura.planning.problem.PlanningProblem;
import apertura.planning.run.Convergence;
import apertura.planning.run.Monitor;
import apertura.planning.run.Outcome;
import apertura.planning.run.Request;
import apertura.planning.run.RunLog;
import apertura.planning.sample.SampledProblem;
import apertura.solver.AipAl;
import apertura.solver.Box;
import apertura.solver.Iterate;
import apertura.solver.Problem;
import apertura.solver.Raipp;
import apertura.solver.ScalarFunction;
import apertura.solver.Solver;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.CancellationException;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Keeps a plan's shapes and re-optimises only its weights. The dose-volume goals form a nonconvex objective, which
 * R.AIPP minimises. Upper limits on a maximum, a mean or the total weight are convex and must hold; with any of them
 * AIP.AL takes over.
 */
public final class Reweighting {
    private static final int ROUNDS = 8;
    private static final int STEPS_PER_ROUND = 25;
    /** Misses are measured in this share of the highest prescription, which brings the solvers' constants near 1. */
    private static final double MISS_UNIT = 0.01;

    private static final double FIRST_LAMBDA = 0.001;
    private static final double TOLERANCE = 0.01;

    private final PlanningProblem problem;
    private final RunLog log;
    private final List<WeightedAperture> shapes;
    private final double maxTotalWeight;
    private SampledProblem model;

    private Reweighting(PlanningProblem problem, RunLog log, double maxTotalWeight) {
        this.problem = problem;
        this.log = log;
        this.maxTotalWeight = maxTotalWeight;
        shapes = problem.start(Integer.MAX_VALUE);
        model = problem.model();
    }

    /** Of the request's settings only the least weight, the fractions and the threads steer the run. */
    public static Outcome run(Request request, Monitor monitor) {
        return run(request, Double.POSITIVE_INFINITY, monitor);
    }

    public static Outcome run(Request request, double maxTotalWeight, Monitor monitor) {
        Plan plan = Objects.requireNonNull(request.start(), "reweighting needs a plan");
        plan.requireStatic("reweighting");
        Settings given = request.settings();
        if (!(maxTotalWeight > given.rules().minWeight() * plan.apertureCount())) {
            throw new BadInputException(
                    "the limit on the total weight must exceed the least weight times the number of apertures");
        }
        if (plan.beams().isEmpty()) {
            throw new BadInputException("the plan has no apertures to reweight");
        }

        Settings settings = Settings.DEFAULT.toBuilder()
                .method(given.method())
                .phi(given.phi())
                .threads(given.threads())
                .machine(stillReached(request.patientCase(), plan, given.machine()))
                .set(Setting.MIN_MU, given.get(Setting.MIN_MU))
                .fractions(Objects.requireNonNullElse(given.fractions(), plan.fractions()))
                .rules(stillObeyed(request.patientCase(), plan, given.rules()))
                .build();
        return request.with(settings.toBuilder())
                .solve(monitor, (problem, log) -> new Reweighting(problem, log, maxTotalWeight).reweight());
    }

    /** The machine, if its leaves can form the plan's shapes as they are. */
    private static @Nullable Machine stillReached(Case patientCase, Plan plan, @Nullable Machine machine) {
        if (machine == null) {
            return null;
        }
        Reach reach = new Reach(patientCase, machine);
        return plan.beams().stream().allMatch(planned -> {
                    Beam beam = patientCase.beam(planned.angle());
                    return planned.apertures().stream()
                            .allMatch(aperture -> reach.forms(beam, beam.openBeamlets(aperture)));
                })
                ? machine
                : null;
    }

    /** The shapes do not change, so the result can claim the rules on shapes only if the plan obeys them already. */
    private static MachineRules stillObeyed(Case patientCase, Plan plan, MachineRules rules) {
        MachineRules anyShape = new MachineRules(0, rules.minWeight(), false);
        for (PlanBeam planned : plan.beams()) {
            MlcRules bound = new MlcRules(patientCase.beam(planned.angle()), rules);
            MlcRules free = new MlcRules(bound.beam(), anyShape);
            if (planned.apertures().stream().anyMatch(a -> !bound.allows(free.nearest(a.leaves())))) {
                return anyShape;
            }
        }
        return rules;
    }

    private Outcome reweight() {
        FullDoseCheck last = problem.judge(problem.limits().deliverable(shapes));
        FullDoseCheck best = withinLimits(last);
        double[] y = shapes.stream()
                .mapToDouble(s -> s.weight() / problem.scales().openFieldWeight())
                .toArray();
        // A generous margin first; where goals are tight it cannot be had, and a smaller one splits the room better.
        double margin = 8 * FullDoseCheck.MARGIN;
        for (int round = 0;
                round < ROUNDS && !best.met() && !log.stopRequested();
                round++, margin = Math.max(0.6 * margin, 1.5 * FullDoseCheck.MARGIN)) {
            model = model.calibrated(last, true);
            try {
                y = solve(y, margin);
            } catch (CancellationException stopped) {
                break;
            }
            last = problem.judge(segments(y));
            FullDoseCheck limited = withinLimits(last);
            best = limited.miss() < best.miss() ? limited : best;
        }
        return Outcome.of(
                problem,
                log,
                best,
                log.stopRequested()
                        ? RunLog.STOPPED
                        : problem.meetsGoals(best) ? RunLog.MET : "no better weights were found for these shapes",
                problem.settings().effectivePhi());
    }

    private boolean mustHold(int g) {
        Goal goal = problem.structureGoals().get(g).goal();
        return problem.structureGoals().get(g).stated()
                && goal.sense() == Sense.AT_MOST
                && (goal.metric() == Metric.Statistic.MAX || goal.metric() == Metric.Statistic.MEAN)
                && goal.limit() > 0;
    }

    /** Scaled down until the convex limits hold on every voxel, as far as the least weight allows. */
    private FullDoseCheck withinLimits(FullDoseCheck fullCheck) {
        double factor = maxTotalWeight
                / fullCheck.segments().stream()
                        .mapToDouble(WeightedAperture::weight)
                        .sum();
        for (int g = 0; g < problem.structureGoals().size(); g++) {
            factor = mustHold(g)
                    ? Math.min(
                            factor,
                            problem.structureGoals().get(g).goal().limit()
                                    / fullCheck.decidingGy()[g])
                    : factor;
        }
        return factor >= 1
                ? fullCheck
                : problem.judge(
                        problem.limits().deliverable(Rescaling.apply(fullCheck.segments(), factor * (1 - 1e-6))));
    }

    private List<WeightedAperture> segments(double[] y) {
        return IntStream.range(0, y.length)
                .mapToObj(k -> shapes.get(k).withWeight(y[k] * problem.scales().openFieldWeight()))
                .toList();
    }

    private double[] solve(double[] start, double margin) {
        LinearDose linear = new LinearDose(
                model.rowCount(),
                shapes.size(),
                k -> model.dose(shapes.get(k).beam(), shapes.get(k).shape()),
                problem.scales().openFieldWeight() / problem.scales().topGy());
        float[] doseGy = model.dose(segments(start));
        Map<ScalarFunction, Double> goals = new LinkedHashMap<>();
        List<ScalarFunction> limits = new ArrayList<>();
        for (int g = 0; g < model.sampledGoals().size(); g++) {
            SampledGoal sampledGoal = model.sampledGoals().get(g);
            if (!sampledGoal.alwaysHolds()) {
                ScalarFunction smoothed = sampledGoal.smoothed();
                double shift = sampledGoal.missGy(doseGy) / problem.scales().topGy()
                        + margin
                        - smoothed.value(linear.dose(start));
                ScalarFunction miss =
                        linear.compose((x, smoothing, gradient) -> smoothed.evaluate(x, smoothing, gradient) + shift);
                if (mustHold(g)) {
                    limits.add(miss);
                } else {
                    goals.put(miss, sampledGoal.importance());
                }
            }
        }
        if (Double.isFinite(maxTotalWeight)) {
            limits.add(ScalarFunction.affine(
                    Arrays.stream(start)
                            .map(y -> problem.scales().openFieldWeight() / maxTotalWeight)
                            .toArray(),
                    margin - 1));
        }
        ScalarFunction objective = (y, smoothing, gradient) -> {
            // One step may take many evaluations, too many to wait for.
            if (log.stopRequested()) {
                throw new CancellationException("stopped");
            }

            return squaredMisses(goals, y, gradient);
        };
        Box box = Box.uniform(
                start.length,
                problem.limits().leastWeight() / problem.scales().openFieldWeight(),
                Double.POSITIVE_INFINITY);
        double[] inside =
                Arrays.stream(start).map(y -> Math.max(y, box.lower()[0])).toArray();
        Solver solver = limits.isEmpty()
                ? new Raipp(objective, box, inside, FIRST_LAMBDA, TOLERANCE)
                : new AipAl(
                        new Problem(objective, limits),
                        box,
                        inside,
                        FIRST_LAMBDA,
                        2 / (MISS_UNIT * MISS_UNIT),
                        TOLERANCE);
        double[] y = inside;
        for (int step = 0; step < STEPS_PER_ROUND && !solver.finished() && !log.stopRequested(); step++) {
            Iterate at = solver.step();
            y = at.x();

            log.report(
                    limits.isEmpty() ? "R.AIPP" : "AIP.AL",
                    Convergence.of(log.iterations() + 1, at),
                    model,
                    () -> segments(at.x()),
                    model.dose(segments(y)));
            if (Math.sqrt(at.objective()) * MISS_UNIT + at.violation() < margin / 2) {
                break;
            }
        }
        return y;
    }

    private static double squaredMisses(Map<ScalarFunction, Double> goals, double[] y, double @Nullable [] gradient) {
        double sum = 0;
        for (Map.Entry<ScalarFunction, Double> goal : goals.entrySet()) {
            double[] part = gradient == null ? null : new double[y.length];
            double miss = Math.max(0, goal.getKey().evaluate(y, 0, part)) / MISS_UNIT;
            sum += goal.getValue() * miss * miss;
            for (int k = 0; gradient != null && part != null && k < y.length; k++) {
                gradient[k] += 2 * goal.getValue() * miss / MISS_UNIT * part[k];
            }
        }
        return sum;
    }
}
