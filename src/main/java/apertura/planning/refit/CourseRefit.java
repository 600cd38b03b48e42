package apertura.planning.refit;

import apertura.evaluation.scenario.Blur;
import apertura.evaluation.scenario.Chances;
import apertura.evaluation.scenario.Course;
import apertura.evaluation.scenario.PaddedGrid;
import apertura.evaluation.scenario.SetupErrors;
import apertura.evaluation.scenario.Shift;
import apertura.planning.goals.FullDoseCheck;
import apertura.planning.goals.Rescaling;
import apertura.planning.goals.StructureGoal;
import apertura.planning.run.Convergence;
import apertura.planning.run.Monitor;
import apertura.planning.run.Outcome;
import apertura.planning.run.RunLog;
import apertura.solver.ConvexSet;
import apertura.solver.Csa;
import apertura.solver.Iterate;
import apertura.solver.Problem;
import apertura.solver.ScalarFunction;
import apertura.solver.Schedule;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.concurrent.CancellationException;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Refits a plan's weights so that each goal holds in nine courses of ten, by CSA. A goal's constraint is the CVaR of its
 * convex miss m over courses, τ + E[m − τ]₊/0.1 ≤ 0. That only stands in for the chance, so between rounds m is moved until
 * it agrees with courses that are judged on every voxel. The variables are the weights, then a τ for each goal.
 */
public final class CourseRefit {
    private static final int ROUNDS = 8;
    private static final int STEPS = 400;
    /** J, the courses of one step. */
    private static final int BATCH = 6;

    private static final int CHECKED_COURSES = 400;
    private static final long SEED = Chances.REPORT_SEED + 1;
    private static final int SAMPLE = 1500;
    private static final double TAIL = 1 - Chances.ENOUGH;
    /** The share of the checked courses that is aimed at, and the one that will do: their count is itself uncertain. */
    private static final double AIM = 0.96;

    private static final double SAFE = 0.94;
    /** τ keeps within this share of the highest prescription below 0. */
    private static final double MOST_ROOM = 0.03;

    private static final double MOST_BIAS = 0.003;
    private static final double LEARNING = 0.7;
    private static final double SMOOTHING = 0.002;
    private static final double STEP = 0.002;
    private static final double TOLERANCE = 0.01;
    /** Of the objective, against the constraints: it only chooses among the weights that meet them. */
    private static final double PENALTY = 0.3;

    private final Refit refit;
    private final SetupErrors errors;
    private final Monitor monitor;
    private final List<RefitGoal> refitGoals;
    private final PaddedGrid grid;
    private final Blur still;
    /** By how much each goal is tightened. A noisy test leaves CSA inside some limits and outside others; this learns how far. */
    private final double[] biases;

    private final List<Convergence> history = new ArrayList<>();

    /** Weights judged on every voxel of the checked courses. */
    private record Check(double[] weights, Course course, List<Chances.Chance> chances, double badness) {}

    /** A goal's convex miss, as a function of its sample's dose. A nominal goal has no noise, and keeps its smoothed quantile. */
    private record Miss(GoalSample sample, ScalarFunction convex, double offset) {
        boolean isNominal() {
            return sample.refitGoal().goal().nominal();
        }
    }

    private CourseRefit(Refit refit, SetupErrors errors, Monitor monitor) {
        this.refit = refit;
        this.errors = errors;
        this.monitor = monitor;
        refitGoals = refit.refitGoals();
        biases = new double[refitGoals.size()];
        grid = new PaddedGrid(refit.start().planned(), errors.reachMm());
        still = grid.blur(List.of(Shift.NONE.mm()));
    }

    public static Outcome run(Refit refit, SetupErrors errors, Monitor monitor) {
        return new CourseRefit(refit, errors, monitor).run();
    }

    private Outcome run() {
        Check last = judge(refit.withinTotal(refit.weights()));
        Check best = last;
        try {
            for (int round = 0; round < ROUNDS && best.badness > 0; round++) {
                monitor.preparing("Refitting the weights over courses", (double) round / ROUNDS);
                last = judge(refit.withinTotal(solve(last, round)));
                best = Stream.concat(Stream.of(best, last), rescaled(last, best.badness).stream())
                        .min(Comparator.comparingDouble(Check::badness))
                        .orElseThrow();
            }
        } catch (CancellationException stopped) {
            return refit.outcome(best.weights, best.course, RunLog.STOPPED, history);
        }
        return refit.outcome(
                best.weights,
                best.course,
                best.chances.stream().allMatch(Chances.Chance::met)
                        ? "every goal held in enough of the courses that it drew"
                        : "CSA found no better weights for these shapes",
                history);
    }

    /** CSA ends near its limits, on either side. All weights times one factor may mend that; empty unless it promises less badness than this. */
    private Optional<Check> rescaled(Check check, double badness) {
        double[] decidingGy = refit.decidingGy(check.chances.stream()
                .mapToDouble(chance -> chance.missGy(SAFE))
                .toArray());
        List<StructureGoal> goals = refitGoals.stream().map(RefitGoal::of).toList();
        double factor = Rescaling.factor(goals, decidingGy);
        return factor != 1 && FullDoseCheck.miss(goals, decidingGy, factor) < badness
                ? Optional.of(judge(refit.withinTotal(refit.scaled(check.weights, factor))))
                : Optional.empty();
    }

    private Check judge(double[] weights) {
        Course course = refit.course(weights);
        Chances courses = new Chances(course, errors, refit.fractions(), CHECKED_COURSES, SEED);
        List<Chances.Chance> chances = refitGoals.stream()
                .map(refitGoal -> refitGoal.ofCourse()
                        ? courses.judge(refitGoal.goal(), refitGoal.structure())
                        : new Chances.Chance(
                                refitGoal.goal(),
                                refitGoal.missGy(course.planned()).orElseThrow() <= 0 ? 1 : 0,
                                refitGoal.missGy(course.planned()).stream().toArray()))
                .toList();
        return new Check(
                weights,
                course,
                chances,
                refit.badness(chances.stream()
                        .mapToDouble(chance -> chance.missGy(SAFE))
                        .toArray()));
    }

    private List<Blur> draw(RandomGenerator random, int count) {
        return Stream.generate(() -> grid.blur(errors.draw(random, refit.fractions())))
                .limit(count)
                .toList();
    }

    private double[] solve(Check from, int round) {
        List<Blur> checked = draw(new SplittableRandom(SEED), CHECKED_COURSES);
        double[] field = grid.field(from.course.planned());
        List<GoalSample> samples = refitGoals.stream()
                .map(refitGoal -> GoalSample.of(
                        refitGoal,
                        from.course,
                        grid,
                        field,
                        refitGoal.goal().nominal() ? List.of() : checked.subList(0, 20),
                        SAMPLE))
                .toList();
        ShiftedDose dose = new ShiftedDose(refit, grid, samples, monitor);
        double[] u = dose.units(from.weights);
        List<Miss> misses = new ArrayList<>();
        for (int g = 0; g < samples.size(); g++) {
            GoalSample sample = samples.get(g);
            if (sample.isMean() || !sample.sampledGoal(refit.patientCase()).alwaysHolds()) {
                double trueMiss = from.chances.get(g).missGy(AIM) / refit.topGy() + 2 * FullDoseCheck.MARGIN;
                double spread =
                        (from.chances.get(g).missGy(AIM) - from.chances.get(g).missGy(0.5)) / refit.topGy();
                biases[g] = round == 0 ? 0 : Math.max(-spread, Math.min(MOST_BIAS, biases[g] + LEARNING * trueMiss));
                misses.add(calibrated(dose, sample, u, checked, trueMiss + biases[g]));
            }
        }
        DoseMetric metric = dose.metric(samples);
        double[] leastU = dose.box(refit.leastWeight()).lower();
        ConvexSet set = z -> {
            double[] nearest = IntStream.range(0, z.length)
                    .mapToDouble(i -> i < u.length ? z[i] : Math.max(-MOST_ROOM, Math.min(0, z[i])))
                    .toArray();
            metric.project(nearest, leastU);
            return nearest;
        };
        Schedule schedule = new Schedule(STEPS, STEP / (1 + round / 2.0), TOLERANCE, SEED + 1 + round);
        Csa csa = new Csa(
                random -> problem(dose, metric, misses, draw(random, BATCH)),
                1,
                set,
                Arrays.copyOf(metric.variables(u), u.length + misses.size()),
                schedule);
        double[] mean = new double[u.length];
        for (int k = 1; !csa.finished(); k++) {
            if (monitor.stopRequested()) {
                throw new CancellationException("stopped");
            }
            Iterate at = csa.step();
            history.add(Convergence.of(history.size() + 1, at));
            for (int i = 0; k > STEPS / 2 && i < mean.length; i++) {
                mean[i] += at.x()[i] / (STEPS / 2.0);
            }
        }
        // Where the goals conflict no iterate passes, and their mean is the compromise.
        return dose.weights(metric.units(csa.hasResult() ? csa.result() : mean));
    }

    /** With its CVaR over the checked courses made equal to the true miss. */
    private Miss calibrated(ShiftedDose dose, GoalSample sample, double[] u, List<Blur> checked, double trueMiss) {
        ScalarFunction convex = sample.isMean()
                ? sample.mean()
                : sample.refitGoal().goal().nominal()
                        ? sample.sampledGoal(refit.patientCase()).smoothed(refit.topGy())
                        : inPrescriptions(sample);
        double[] values = (sample.refitGoal().goal().nominal() ? List.of(still) : checked)
                .stream()
                        .mapToDouble(blur -> convex.value(dose.wholeDose(u, sample, blur)))
                        .sorted()
                        .toArray();
        return new Miss(
                sample,
                convex,
                trueMiss
                        - Arrays.stream(values, (int) (values.length * Chances.ENOUGH), values.length)
                                .average()
                                .orElseThrow());
    }

    /** The stand-in counts in the goal's own dose. */
    private ScalarFunction inPrescriptions(GoalSample sample) {
        ScalarFunction standIn = sample.sampledGoal(refit.patientCase()).convexStandIn(refit.topGy(), SMOOTHING);
        double factor = Math.max(0.1, sample.refitGoal().goal().doseGy() / refit.topGy());
        return (x, smoothing, gradient) -> {
            double value = factor * standIn.evaluate(x, 1, gradient);
            for (int i = 0; gradient != null && i < gradient.length; i++) {
                gradient[i] *= factor;
            }
            return value;
        };
    }

    private Problem problem(ShiftedDose dose, DoseMetric metric, List<Miss> misses, List<Blur> courses) {
        List<ScalarFunction> constraints = IntStream.range(0, misses.size())
                .mapToObj(g -> risk(
                        dose,
                        metric,
                        misses.get(g),
                        misses.get(g).isNominal() ? List.of(still) : courses,
                        metric.size() + g))
                .toList();
        ScalarFunction penalty = (z, smoothing, gradient) -> {
            double[] u = metric.units(z);
            double sum = 0;
            for (Miss miss : misses) {
                Blur blur = miss.isNominal() ? still : courses.get(0);
                double[] x = dose.wholeDose(u, miss.sample, blur);
                // A target is drawn towards its goal's dose, and all else towards none.
                double wanted = miss.sample.refitGoal().sign() < 0
                        ? miss.sample.refitGoal().goal().doseGy() / refit.topGy()
                        : 0;
                for (int i = 0; i < x.length; i++) {
                    double off = x[i] - wanted;
                    x[i] = PENALTY / misses.size() * miss.sample.shares()[i] * off;
                    sum += x[i] * off / 2;
                }
                if (gradient != null) {
                    dose.push(miss.sample, blur, x, 1);
                }
            }
            if (gradient != null) {
                dose.collect(gradient);
                metric.pullBack(gradient);
            }
            return sum;
        };
        return new Problem(penalty, constraints);
    }

    /** τ + the mean of [m − τ]₊/0.1 over these courses, times the goal's importance to the power of ¼. */
    private ScalarFunction risk(ShiftedDose dose, DoseMetric metric, Miss miss, List<Blur> courses, int tauAt) {
        double scale = Math.pow(miss.sample.refitGoal().importance(), 0.25);
        double each = miss.isNominal() ? 2 : 1 / (TAIL * courses.size());
        return (z, smoothing, gradient) -> {
            double[] u = metric.units(z);
            double tau = miss.isNominal() ? 0 : z[tauAt];
            double sum = tau;
            double byTau = 1;
            for (Blur blur : courses) {
                double[] byDose = gradient == null ? null : new double[miss.sample.places().length];
                double excess =
                        miss.convex.evaluate(dose.wholeDose(u, miss.sample, blur), 0, byDose) + miss.offset - tau;
                if (excess > 0) {
                    sum += each * excess;
                    byTau -= each;
                    if (byDose != null) {
                        dose.push(miss.sample, blur, byDose, scale * each);
                    }
                }
            }
            if (gradient != null) {
                dose.collect(gradient);
                metric.pullBack(gradient);
                gradient[tauAt] = miss.isNominal() ? 0 : scale * byTau;
            }
            return scale * sum;
        };
    }
}
