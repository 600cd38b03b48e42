package apertura.planning.corrective;

import apertura.Plans;
import apertura.dose.Kernels;
import apertura.io.cases.CaseFiles;
import apertura.io.goals.GoalFiles;
import apertura.model.Plan;
import apertura.model.Progress;
import apertura.model.Settings;
import apertura.planning.Planner;
import apertura.planning.aperture.ShapePrice;
import apertura.planning.aperture.WeightedAperture;
import apertura.planning.objective.PenaltyWeights;
import apertura.planning.problem.PlanningProblem;
import apertura.planning.run.Monitor;
import apertura.planning.run.Request;
import apertura.planning.threads.Workers;
import apertura.solver.Box;
import apertura.solver.Iterate;
import apertura.solver.Raipp;
import apertura.solver.ScalarFunction;
import apertura.solver.Solver;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Random;

/** {@code WeightStepBenchmark CASE GOALS}: Newton against R.AIPP on the default planner's weight problem. */
public final class WeightStepBenchmark {
    private WeightStepBenchmark() {}

    public static void main(String[] args) {
        Request request = Plans.request(
                CaseFiles.open(Path.of(args[0]), Progress.NONE), GoalFiles.read(Path.of(args[1])), Settings.DEFAULT);
        Plan plan = Planner.plan(request, Monitor.NONE).plan();
        try (Workers workers = new Workers(1)) {
            PlanningProblem problem =
                    Plans.problem(request.patientCase(), request.goals(), Settings.DEFAULT, plan, workers);
            Random random = new Random(1);
            System.out.println("Weights disturbed by up to 5 %; R.AIPP runs until it matches Newton's cost.");
            for (int trial = 0; trial < 8; trial++) {
                List<WeightedAperture> disturbed = problem.start(Integer.MAX_VALUE).stream()
                        .map(s -> s.withWeight(s.weight() * random.nextDouble(0.95, 1.05)))
                        .toList();
                WorkingPlan working = new WorkingPlan(
                        problem.model(),
                        disturbed,
                        PenaltyWeights.initial(
                                problem.model().sampledGoals(), problem.scales().topGy()),
                        ShapePrice.NONE);
                WorkingPlan newton = new WorkingPlan(working);
                long start = System.nanoTime();
                WeightStep.improve(newton, new double[working.size()], 10);
                long middle = System.nanoTime();
                double unit = problem.scales().openFieldWeight();
                Solver raipp = new Raipp(
                        cost(working, unit),
                        Box.uniform(working.size(), 0, Double.POSITIVE_INFINITY),
                        Arrays.stream(working.weights()).map(w -> w / unit).toArray(),
                        0.001,
                        0);
                Iterate at = raipp.step();
                while (at.objective() > 1.01 * newton.cost() && at.iteration() < 1000) {
                    at = raipp.step();
                }
                System.out.printf(
                        Locale.ROOT,
                        "Newton %.3f in %.1f ms, R.AIPP %.3f in %.1f ms%n",
                        newton.cost(),
                        (middle - start) / 1e6,
                        at.objective(),
                        (System.nanoTime() - middle) / 1e6);
            }
        }
    }

    private static ScalarFunction cost(WorkingPlan working, double unit) {
        return (y, smoothing, gradient) -> {
            float[] dose = working.combine(Arrays.stream(y).map(v -> v * unit).toArray());
            if (gradient != null) {
                float[] byRow = working.penalty().gradient(dose);
                Arrays.setAll(gradient, k -> unit * Kernels.BEST.dot(working.unitDose(k), byRow, byRow.length));
            }
            return working.penalty().value(dose);
        };
    }
}
