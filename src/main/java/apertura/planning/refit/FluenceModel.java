package apertura.planning.refit;

import apertura.dose.Dose;
import apertura.evaluation.Evaluation;
import apertura.model.Goal;
import apertura.model.GoalSet;
import apertura.planning.aperture.WeightedAperture;
import apertura.planning.goals.ConvexStandIn;
import apertura.planning.goals.FullDoseCheck;
import apertura.planning.objective.DoseObjective;
import apertura.planning.problem.PlanningProblem;
import apertura.planning.run.Monitor;
import apertura.planning.sample.SampledProblem;
import apertura.solver.Box;
import apertura.solver.Problem;
import apertura.solver.ScalarFunction;
import apertura.solver.Solver;
import apertura.solver.VirtualQueue;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.CancellationException;
import java.util.stream.IntStream;

/**
 * The convex model without Φ over the free, bounded beamlet weights of a plan's angles, solved by the virtual-queue
 * method from the plan's own fluence.
 */
final class FluenceModel {
    /** Between stages each CVaR bound is calibrated against the true DVH. */
    private static final int STAGES = 6;

    private static final int ITERATIONS_PER_STAGE = 100;
    /** CVaR's smoothing, as a share of the highest prescription. */
    private static final double ETA = 0.01;

    private static final double WANTED_ROOM = 0.004;
    /** A beamlet's weight is at most this many times the plan's largest. */
    private static final double HEADROOM = 2;

    private final PlanningProblem problem;
    private final FullDoseCheck planned;
    private final SampledProblem model;
    private final List<Integer> beams;
    /** Where each beam's beamlets begin among the variables, which are weights in open fields. */
    private final int[] first;

    private final double[] start;
    private final LinearDose linear;

    FluenceModel(PlanningProblem problem) {
        this.problem = problem;
        planned = problem.judge(problem.start(Integer.MAX_VALUE));
        model = problem.sampled(1.5).calibrated(planned, true);
        beams = planned.segments().stream()
                .map(WeightedAperture::beam)
                .distinct()
                .sorted()
                .toList();
        first = new int[beams.size() + 1];
        for (int b = 0; b < beams.size(); b++) {
            first[b + 1] = first[b] + model.matrix(beams.get(b)).columnCount();
        }
        start = new double[first[beams.size()]];
        for (WeightedAperture segment : planned.segments()) {
            for (int j : problem.candidates().get(segment.beam()).open(segment.shape())) {
                start[first[beams.indexOf(segment.beam())] + j] +=
                        segment.weight() / problem.scales().openFieldWeight();
            }
        }
        linear = new LinearDose(
                model.rowCount(),
                start.length,
                this::column,
                problem.scales().openFieldWeight() / problem.scales().topGy());
    }

    private float[] column(int variable) {
        int b = IntStream.range(0, beams.size())
                .filter(i -> variable < first[i + 1])
                .findFirst()
                .orElseThrow();
        float[] dose = new float[model.rowCount()];
        model.matrix(beams.get(b)).addColumn(variable - first[b], 1, dose);
        return dose;
    }

    /** The result is judged by {@code goals}, which may be stricter than the run's. */
    IdealFluence solve(GoalSet goals, Monitor monitor) {
        Map<Integer, ConvexStandIn> tails =
                model.convexStandIns(problem.scales().topGy(), ETA);
        ScalarFunction objective =
                linear.compose(new DoseObjective(model, problem.scales().topGy(), false)::convex);
        Problem convex = new Problem(
                objective,
                tails.values().stream()
                        .map(tail -> linear.compose((x, smoothing, gradient) -> tail.evaluate(x, 1, gradient)))
                        .toList());
        Box box = Box.uniform(
                start.length, 0, HEADROOM * Arrays.stream(start).max().orElseThrow());
        double step = 1 / curvature(convex);
        double[] fluence = start;

        IdealFluence best = null;
        double leastMiss = Double.POSITIVE_INFINITY;
        double[] reached = planned.decidingGy();
        for (int stage = 0; stage < STAGES; stage++) {
            double[] decidingGy = reached;
            double[] reduced = linear.dose(fluence);
            tails.forEach((g, tail) -> tail.calibrate(reduced, 1, beyondLimit(g, decidingGy[g]), 1));
            Solver solver = new VirtualQueue(convex, box, fluence, step);
            for (int k = 0; k < ITERATIONS_PER_STAGE; k++) {
                if (monitor.stopRequested()) {
                    throw new CancellationException("stopped");
                }
                monitor.preparing("Optimising the ideal fluence", (stage + (double) k / ITERATIONS_PER_STAGE) / STAGES);
                fluence = solver.step().x();
            }
            Dose dose = exactDose(fluence);
            reached = problem.decidingGy(dose);
            // Stages that miss no more than the plan are equally good, and the last of them has the least objective.
            double miss = Math.max(planned.miss(), FullDoseCheck.miss(problem.structureGoals(), reached, 1, 0));
            if (miss <= leastMiss) {
                leastMiss = miss;
                best = new IdealFluence(
                        Evaluation.of(dose, goals),
                        objective.value(fluence),
                        objective.value(start),
                        convex.violation(fluence));
            }
        }
        return Objects.requireNonNull(best);
    }

    /** How far a deciding dose lies beyond the goal's limit less a margin. */
    private double beyondLimit(int g, double decidingGy) {
        Goal goal = problem.structureGoals().get(g).goal();
        int sign = goal.sense().sign();
        return (sign * (decidingGy - goal.doseGy()) + WANTED_ROOM * goal.doseGy())
                / problem.scales().topGy();
    }

    private Dose exactDose(double[] fluence) {
        double[] weights = Arrays.stream(fluence)
                .map(y -> y * problem.scales().openFieldWeight())
                .toArray();
        return problem.source()
                .calculator()
                .dose(
                        beams.stream()
                                .map(b -> problem.candidates().get(b).beam())
                                .toList(),
                        IntStream.range(0, beams.size())
                                .mapToObj(b -> Arrays.copyOfRange(weights, first[b], first[b + 1]))
                                .toList());
    }

    /** β² + L_f of the step rule, measured at the start: L_f by power iteration on differences of the gradient. */
    private double curvature(Problem convex) {
        double[] base = gradient(convex.objective(), start);
        double[] direction =
                Arrays.stream(start).map(y -> 1 / Math.sqrt(start.length)).toArray();
        double largest = 0;
        for (int k = 0; k < 10; k++) {
            double[] unit = direction;
            double[] moved = gradient(
                    convex.objective(),
                    IntStream.range(0, start.length)
                            .mapToDouble(j -> start[j] + 0.1 * unit[j])
                            .toArray());
            double[] change = IntStream.range(0, start.length)
                    .mapToDouble(j -> (moved[j] - base[j]) / 0.1)
                    .toArray();
            double norm = Math.sqrt(squaredNorm(change)) + Double.MIN_NORMAL;
            largest = Math.max(largest, norm);
            direction = Arrays.stream(change).map(c -> c / norm).toArray();
        }
        return largest
                + convex.inequalities().stream()
                        .mapToDouble(h -> squaredNorm(gradient(h, start)))
                        .sum();
    }

    private static double[] gradient(ScalarFunction function, double[] x) {
        double[] gradient = new double[x.length];
        function.evaluate(x, 1, gradient);
        return gradient;
    }

    private static double squaredNorm(double[] x) {
        return Arrays.stream(x).map(v -> v * v).sum();
    }
}
