package apertura.planning.corrective;

import apertura.model.Plan;
import apertura.planning.goals.FullDoseCheck;
import apertura.planning.goals.JudgedPlan;
import apertura.planning.objective.PenaltyWeights;
import apertura.planning.problem.PlanningProblem;
import apertura.planning.run.GoalDescent;
import apertura.planning.run.RunLog;
import apertura.planning.sample.SampledProblem;

/** The last step on the engine's beams: all leaves and weights move at once, and a leaf may stop inside a beamlet. */
final class LeafFinish {
    private static final int FIRST_ROUNDS = 12;
    private static final int REPAIR_ROUNDS = 6;
    private static final int CHECKS = 6;

    private final PlanningProblem problem;
    private final RunLog log;
    private SampledProblem model;
    private PenaltyWeights penaltyWeights;
    private DirectApertures leaves;
    private float[] x;

    /** The working plan's model must agree with its dose on every voxel. */
    LeafFinish(PlanningProblem problem, RunLog log, WorkingPlan working) {
        this.problem = problem;
        this.log = log;
        model = working.model();
        penaltyWeights = working.penaltyWeights();
        leaves = new DirectApertures(problem, model, working.segments(), working.shapePrice());
        x = leaves.start();
    }

    /** The plan that misses least, which may be the one it started from. */
    JudgedPlan from(JudgedPlan start) {
        JudgedPlan best = start;
        for (int check = 0; check < CHECKS && log.iterationsLeft() > 0; check++) {
            GoalDescent descent = new GoalDescent(model, penaltyWeights, leaves, x);
            descent.run(check == 0 ? FIRST_ROUNDS : 1, REPAIR_ROUNDS, log, "Placing the leaves", leaves::plan);
            x = descent.x();
            penaltyWeights = descent.penaltyWeights();
            if (log.stopRequested()) {
                break;
            }
            Plan plan = leaves.plan(x);
            FullDoseCheck judged = problem.judge(plan, log.progress());
            if (judged.miss() <= best.check().miss()) {
                best = new JudgedPlan(plan, judged);
            }
            if (judged.met()) {
                break;
            }

            model = model.agreeing(
                    check == 0 ? judged : judged.pessimistic(problem.structureGoals(), descent.missGy()),
                    true,
                    rows -> leaves.on(rows).dose(x));
            leaves = leaves.on(model);
        }
        return best;
    }
}
