package apertura.planning.refit;

import apertura.dose.Dose;
import apertura.evaluation.scenario.Blur;
import apertura.evaluation.scenario.Course;
import apertura.evaluation.scenario.PaddedGrid;
import apertura.evaluation.scenario.Shift;
import apertura.model.Metric;
import apertura.model.Vec3;
import apertura.planning.goals.FullDoseCheck;
import apertura.planning.run.Convergence;
import apertura.planning.run.Monitor;
import apertura.planning.run.Outcome;
import apertura.planning.run.RunLog;
import apertura.solver.AipQp;
import apertura.solver.AipQpS;
import apertura.solver.AippS;
import apertura.solver.Box;
import apertura.solver.Iterate;
import apertura.solver.LinearConstraint;
import apertura.solver.MinMax;
import apertura.solver.Raipp;
import apertura.solver.ScalarFunction;
import apertura.solver.Solver;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Refits a plan's weights so that its goals hold under each of the 15 shifts. The objective is the sum, over goals, of
 * each one's greatest squared miss. Upper limits on a maximum or a mean are constraints. Without any, AIPP.S does the work, and with them AIP.QP.S. If all other goals are nominal, R.AIPP and AIP.QP do.
 */
public final class WorstCaseRefit {
    private static final int ROUNDS = 8;
    private static final int EVALUATIONS_PER_ROUND = 600;
    private static final int SAMPLE = 1500;
    /** Misses are measured in this share of the highest prescription, which brings the solvers' constants near 1. */
    private static final double MISS_UNIT = 0.01;
    /** The cost of a round's change of dose, beside a miss of the same size. It keeps what no goal asks about as it was. */
    private static final double INERTIA = 0.05;

    private static final double FIRST_LAMBDA = 0.3;
    private static final double FIRST_PENALTY = 2;
    private static final double STATIONARITY = 0.1;
    private static final double FEASIBILITY = 0.05;
    private static final double RHO_Y = 1;

    private final Refit refit;
    private final double shiftMm;
    private final Monitor monitor;
    private final List<RefitGoal> refitGoals;
    private final PaddedGrid grid;
    private final List<Blur> blurs;
    private final List<Convergence> history = new ArrayList<>();
    private final boolean[] mustHold;
    /** How far inside its limit each goal is aimed, beside the margin. */
    private final double[] pushes;

    private String method = "";
    private int evaluations;

    /** Weights judged on every voxel, with each goal's worst miss. */
    private record Check(double[] weights, Course course, double[] missesGy, double badness) {}

    private WorstCaseRefit(Refit refit, double shiftMm, Monitor monitor) {
        this.refit = refit;
        this.shiftMm = shiftMm;
        this.monitor = monitor;
        refitGoals = refit.refitGoals();
        List<Shift> shifts = Shift.scenarios(shiftMm).stream()
                .limit(shiftMm > 0 ? Long.MAX_VALUE : 1)
                .toList();
        grid = new PaddedGrid(refit.start().planned(), new Vec3(shiftMm, shiftMm, shiftMm));
        blurs = shifts.stream().map(shift -> grid.blur(List.of(shift.mm()))).toList();
        // A limit that the dose so far has all but used up can only be a goal like the others.
        Dose given = refit.start().given();
        pushes = new double[refitGoals.size()];
        mustHold = new boolean[refitGoals.size()];
        for (int g = 0; g < mustHold.length; g++) {
            RefitGoal refitGoal = refitGoals.get(g);
            mustHold[g] = refitGoal.isLinear()
                    && (given == null
                            || !refitGoal.ofCourse()
                            || refitGoal.missGy(given).orElseThrow()
                                    < -0.5 * refitGoal.goal().limit() * ownShare());
        }
    }

    /** A shift of 0 fits the nominal dose alone. */
    public static Outcome run(Refit refit, double shiftMm, Monitor monitor) {
        return new WorstCaseRefit(refit, shiftMm, monitor).run();
    }

    private double ownShare() {
        return (double) refit.fractions() / refit.courseFractions();
    }

    private Outcome run() {
        Check last = judge(refit.withinTotal(refit.weights()));
        Check best = withinLimits(last);
        // A generous margin first; where goals are tight it cannot be had, and a smaller one splits the room better.
        double margin = 8 * FullDoseCheck.MARGIN;
        try {
            for (int round = 0; round < ROUNDS && best.badness > 0 && !monitor.stopRequested(); round++) {
                monitor.preparing("Refitting the weights", (double) round / ROUNDS);
                last = judge(refit.withinTotal(solve(last, margin)));
                push(last);
                Check limited = withinLimits(last);
                best = limited.badness < best.badness ? limited : best;
                margin = Math.max(0.6 * margin, 2 * FullDoseCheck.MARGIN);
            }
        } catch (CancellationException stopped) {
            return refit.outcome(best.weights, best.course, RunLog.STOPPED, history);
        }
        boolean met = Arrays.stream(best.missesGy).allMatch(miss -> miss <= 0);
        return refit.outcome(
                best.weights,
                best.course,
                monitor.stopRequested()
                        ? RunLog.STOPPED
                        : met
                                ? RunLog.MET + (shiftMm > 0 ? " in every scenario" : "")
                                : method + " found no better weights for these shapes",
                history);
    }

    /** A squared miss never quite reaches 0 while anything pulls against it. So the weightiest missed goals are aimed farther in. */
    private void push(Check check) {
        List<Integer> missed = IntStream.range(0, pushes.length)
                .filter(g -> !mustHold[g] && check.missesGy[g] > 0)
                .boxed()
                .toList();
        double weightiest = missed.stream()
                .mapToDouble(g -> refitGoals.get(g).importance())
                .max()
                .orElse(0);
        missed.stream()
                .filter(g -> refitGoals.get(g).importance() >= weightiest)
                .forEach(g -> pushes[g] =
                        Math.min(MISS_UNIT, pushes[g] + check.missesGy[g] / refit.topGy() + FullDoseCheck.MARGIN));
    }

    private Check judge(double[] weights) {
        Course course = refit.course(weights);
        List<Dose> doses = shiftMm > 0 ? course.scenarios(shiftMm).doses() : List.of(course.whole());
        double[] misses = refitGoals.stream()
                .mapToDouble(refitGoal -> (!refitGoal.ofCourse()
                                ? Stream.of(course.planned())
                                : refitGoal.goal().nominal() ? Stream.of(doses.get(0)) : doses.parallelStream())
                        .flatMapToDouble(dose -> refitGoal.missGy(dose).stream())
                        .max()
                        .orElseThrow())
                .toArray();
        return new Check(weights, course, misses, refit.badness(misses));
    }

    /** A penalty ends slightly infeasible, so the weights are scaled down until the limits hold in every scenario. */
    private Check withinLimits(Check check) {
        Check limited = check;
        for (int attempt = 0; attempt < 4; attempt++) {
            double factor = 1;
            for (int g = 0; g < refitGoals.size(); g++) {
                double ownGy = (refitGoals.get(g).goal().limit() + limited.missesGy[g])
                        * (refitGoals.get(g).ofCourse() ? ownShare() : 1);
                factor = mustHold[g] && limited.missesGy[g] > 0
                        ? Math.min(factor, Math.max(0.5, 1 - 1e-4 - limited.missesGy[g] / ownGy))
                        : factor;
            }
            if (factor == 1) {
                break;
            }
            limited = judge(refit.scaled(limited.weights, factor));
        }
        return limited;
    }

    /** One round on samples that are drawn from the checked dose, and made to agree with it. */
    private double[] solve(Check from, double margin) {
        double[] field = grid.field(from.course.planned());
        List<GoalSample> samples = refitGoals.stream()
                .map(refitGoal -> GoalSample.of(
                        refitGoal,
                        from.course,
                        grid,
                        field,
                        blursOf(refitGoal),
                        refitGoal.goal().metric() == Metric.Statistic.MAX ? SAMPLE / 2 : SAMPLE))
                .toList();
        ShiftedDose dose = new ShiftedDose(refit, grid, samples, monitor);
        double[] start = dose.units(from.weights);
        LimitRows rows = new LimitRows(dose, start.length, 1 / MISS_UNIT);
        List<List<ScalarFunction>> groups = new ArrayList<>();
        for (int g = 0; g < refitGoals.size(); g++) {
            GoalSample sample = samples.get(g);
            double fall = from.missesGy[g] / refit.topGy() + margin + pushes[g];
            if (mustHold[g]) {
                rows.add(sample, blursOf(sample.refitGoal()), start, fall);
            } else if (sample.isMean()
                    || !sample.sampledGoal(refit.patientCase()).alwaysHolds()) {
                groups.add(squaredMisses(dose, sample, start, fall));
            }
        }
        if (Double.isFinite(refit.maxTotalWeight())) {
            rows.addTotal(dose.totalRow(refit.maxTotalWeight()), 1 - margin);
        }
        Solver solver = solver(
                new MinMax(inertia(dose.metric(samples), start), groups),
                rows.build(),
                dose.box(refit.leastWeight()),
                start);
        double[] u = start;
        evaluations = 0;
        try {
            while (!solver.finished() && evaluations < EVALUATIONS_PER_ROUND) {
                Iterate at = solver.step();
                u = at.x();
                history.add(Convergence.of(history.size() + 1, at));
            }
        } catch (OutOfEvaluations e) {
            return dose.weights(u);
        }
        return dose.weights(u);
    }

    private List<Blur> blursOf(RefitGoal refitGoal) {
        return refitGoal.goal().nominal() ? blurs.subList(0, 1) : blurs;
    }

    /** One for each scenario. The worst of them misses by {@code fall} at the start. */
    private List<ScalarFunction> squaredMisses(ShiftedDose dose, GoalSample sample, double[] start, double fall) {
        ScalarFunction deciding = sample.isMean()
                ? sample.mean()
                : sample.sampledGoal(refit.patientCase()).smoothed(refit.topGy());
        List<Blur> own = blursOf(sample.refitGoal());
        double aim = own.stream()
                        .mapToDouble(blur -> deciding.value(dose.wholeDose(start, sample, blur)))
                        .max()
                        .orElseThrow()
                - fall;
        double weight = sample.refitGoal().importance() / (MISS_UNIT * MISS_UNIT);
        ScalarFunction squared = (x, smoothing, gradient) -> {
            double miss = Math.max(0, deciding.evaluate(x, 0, gradient) - aim);
            for (int i = 0; gradient != null && i < gradient.length; i++) {
                gradient[i] *= 2 * weight * miss;
            }
            return weight * miss * miss;
        };
        return own.stream().map(blur -> dose.compose(sample, blur, squared)).toList();
    }

    /** Every evaluation passes here, so this is also where a round is cut short. */
    private ScalarFunction inertia(DoseMetric metric, double[] start) {
        return (u, smoothing, gradient) -> {
            if (monitor.stopRequested()) {
                throw new CancellationException("stopped");
            }
            if (++evaluations > 2 * EVALUATIONS_PER_ROUND) {
                throw new OutOfEvaluations();
            }
            return metric.squaredChange(start, u, INERTIA / (MISS_UNIT * MISS_UNIT), gradient);
        };
    }

    private Solver solver(MinMax objective, Optional<LinearConstraint> limits, Box box, double[] start) {
        double[] inside = box.nearest(start);
        // The maximum of one function is that function, however it is smoothed.
        boolean smooth = objective.groups().stream().allMatch(group -> group.size() == 1);
        if (limits.isEmpty() && smooth) {
            method = "R.AIPP";
            return new Raipp(objective.smoothed(1), box, inside, FIRST_LAMBDA, STATIONARITY);
        }
        if (limits.isEmpty()) {
            method = "AIPP.S";
            return new AippS(objective, box, inside, FIRST_LAMBDA, STATIONARITY, RHO_Y);
        }
        double norm = limits.get().map().norm(start.length);
        AipQp.Options options =
                new AipQp.Options(FIRST_LAMBDA, FIRST_PENALTY * Math.max(norm * norm, 1), STATIONARITY, FEASIBILITY);
        if (smooth) {
            method = "AIP.QP";
            return new AipQp(objective.smoothed(1), limits.get(), box, inside, options);
        }
        method = "AIP.QP.S";
        return new AipQpS(objective, limits.get(), box, inside, options, RHO_Y);
    }

    /** Ends a proximal step that has taken a whole round's work. */
    private static final class OutOfEvaluations extends RuntimeException {
        private static final long serialVersionUID = 1;
    }
}
