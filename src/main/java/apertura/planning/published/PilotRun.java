package apertura.planning.published;

import apertura.planning.aperture.WeightedAperture;
import apertura.planning.objective.DoseObjective;
import apertura.planning.problem.PlanningProblem;
import apertura.planning.run.RunLog;
import apertura.planning.sample.DoseScales;
import apertura.solver.Dncg;
import apertura.solver.Problem;
import apertura.solver.Solver;
import apertura.solver.StepRule;
import java.util.List;

/**
 * Finds R, which the papers do not give. Fixed steps spend nearly all of Σy ≤ 1, so too large an R forces dose into the
 * patient that no goal wants. A line search spends only what helps, and a few such steps show how much that is.
 */
final class PilotRun {
    private static final int ITERATIONS = 10;

    private PilotRun() {}

    static double simplexWeight(PlanningProblem problem, RunLog log) {
        DoseScales scales = problem.scales();
        ApertureSet set = new ApertureSet(problem, scales.simplexWeight(), List.of(), ITERATIONS, ITERATIONS);
        DoseObjective objective = new DoseObjective(problem.model(), scales.topGy(), false);
        double[] x = set.start();
        Solver solver = new Dncg(new Problem(objective::convex, List.of()), set, x, 1, StepRule.LINE_SEARCH);
        for (int k = 0; k < ITERATIONS && !log.stopRequested(); k++) {
            x = solver.step().x();
            set.moved(x);
        }
        double total =
                set.segments(x).stream().mapToDouble(WeightedAperture::weight).sum();
        return Math.max(total, scales.openFieldWeight());
    }
}
