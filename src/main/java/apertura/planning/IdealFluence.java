package apertura.planning;

import apertura.dose.Dose;
import apertura.dose.Evaluation;
import apertura.model.BadInputException;
import apertura.model.Case;
import apertura.model.GoalSet;
import apertura.model.Plan;
import apertura.model.Settings;
import apertura.solver.Box;
import apertura.solver.Iterate;
import apertura.solver.Problem;
import apertura.solver.ScalarFunction;
import apertura.solver.Solver;
import apertura.solver.VirtualQueue;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.stream.IntStream;

/**
 * What a plan's own angles could do if every beamlet had a free weight: the convex model without Φ, solved by the
 * virtual-queue method from the plan's fluence. It is a yardstick for the apertures and cannot be delivered.
 *
 * @param objective the convex model's objective for the ideal fluence, and {@code planObjective} for the plan
 * @param violation the norm of the ideal fluence's violated constraints, each relative to its limit
 */
public record IdealFluence(Evaluation evaluation, double objective, double planObjective, double violation) {
    private static final int ITERATIONS = 1500;
    /** CVaR's smoothing, as a share of the highest prescription. */
    private static final double ETA = 0.02;
    /** The method is not invariant to the constraints' scale; this one makes them as curved as the objective. */
    private static final double CONSTRAINT_SCALE = 1;
    /** A beamlet's weight is at most this many times the plan's largest. */
    private static final double HEADROOM = 2;

    /** Throws {@link CancellationException} if the monitor asks to stop. */
    public static IdealFluence of(Case patientCase, Plan plan, GoalSet goals, Monitor monitor) {
        if (plan.beams().isEmpty()) {
            throw new BadInputException("the plan has no apertures, so it has no angles for an ideal fluence");
        }
        try (Run run = new Run(new Request(patientCase, goals, Settings.DEFAULT, plan), monitor)) {
            return solve(run, monitor);
        }
    }

    private static IdealFluence solve(Run run, Monitor monitor) {
        List<Segment> segments = run.start(Integer.MAX_VALUE);
        Verdict verdict = run.judge(segments);
        ReducedModel model = run.sampled(2).calibrated(verdict, true);
        List<Integer> beams =
                segments.stream().map(Segment::beam).distinct().sorted().toList();
        int[] first = new int[beams.size() + 1];
        for (int b = 0; b < beams.size(); b++) {
            first[b + 1] = first[b] + model.matrix(beams.get(b)).columnCount();
        }
        double[] start = new double[first[beams.size()]];
        for (Segment segment : segments) {
            for (int j : run.candidates().get(segment.beam()).open(segment.shape())) {
                start[first[beams.indexOf(segment.beam())] + j] += segment.weight() / run.openFieldWeight();
            }
        }
        LinearDose linear = new LinearDose(
                model.rowCount(),
                start.length,
                column -> {
                    int b = IntStream.range(0, beams.size())
                            .filter(i -> column < first[i + 1])
                            .findFirst()
                            .orElseThrow();
                    float[] dose = new float[model.rowCount()];
                    model.matrix(beams.get(b)).addColumn(column - first[b], 1, dose);
                    return dose;
                },
                run.openFieldWeight() / run.topGy());
        Problem problem = problem(run, model, linear, linear.dose(start), model.rowsOf(verdict.dose()));
        Box box = Box.uniform(
                start.length, 0, HEADROOM * Arrays.stream(start).max().orElseThrow());
        Solver solver = new VirtualQueue(problem, box, start, 1 / curvature(problem, start));
        Iterate at = solver.step();
        while (at.iteration() < ITERATIONS) {
            if (monitor.stopRequested()) {
                throw new CancellationException("stopped");
            }
            monitor.preparing("Optimising the ideal fluence", (double) at.iteration() / ITERATIONS);
            at = solver.step();
        }
        double[] ideal =
                Arrays.stream(at.x()).map(y -> y * run.openFieldWeight()).toArray();
        Dose dose = Dose.ofFluence(
                run.request().patientCase(),
                beams.stream().map(b -> run.candidates().get(b).beam()).toList(),
                IntStream.range(0, beams.size())
                        .mapToObj(b -> Arrays.copyOfRange(ideal, first[b], first[b + 1]))
                        .toList());
        return new IdealFluence(
                Evaluation.of(dose, run.request().goals()),
                at.objective(),
                problem.objective().value(start),
                at.violation() / CONSTRAINT_SCALE);
    }

    /** Each bound is calibrated at the plan's dose, and relaxed to the plan's own value where the plan misses. */
    private static Problem problem(Run run, ReducedModel model, LinearDose linear, double[] planDose, float[] planGy) {
        List<ScalarFunction> constraints = new ArrayList<>();
        for (Criterion criterion :
                model.criteria().subList(0, run.request().goals().goals().size())) {
            if (criterion.allowedShare() < 1) {
                Cvar tail = new Cvar(criterion, run.topGy(), ETA);
                tail.calibrate(planDose, 1, Math.min(0, criterion.missGy(planGy) / run.topGy()), 1);
                ScalarFunction composed = linear.compose(tail);
                constraints.add((y, smoothing, gradient) -> {
                    double value = composed.evaluate(y, 1, gradient);
                    for (int j = 0; gradient != null && j < y.length; j++) {
                        gradient[j] *= CONSTRAINT_SCALE;
                    }
                    return CONSTRAINT_SCALE * value;
                });
            }
        }
        return new Problem(linear.compose(new DoseObjective(model, run.topGy())::convex), constraints);
    }

    /** β² + L_f of the step rule, measured at the start: L_f by power iteration on differences of the gradient. */
    private static double curvature(Problem problem, double[] start) {
        double[] base = gradient(problem.objective(), start);
        double[] direction =
                Arrays.stream(start).map(y -> 1 / Math.sqrt(start.length)).toArray();
        double largest = 0;
        for (int k = 0; k < 10; k++) {
            double[] unit = direction;
            double[] moved = gradient(
                    problem.objective(),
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
                + problem.inequalities().stream()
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
