package apertura.planning.auto;

import apertura.model.Plan;
import apertura.planning.problem.FullDoseCheck;
import apertura.planning.problem.JudgedPlan;
import apertura.planning.problem.PenaltyWeights;
import apertura.planning.problem.PlanningProblem;
import apertura.planning.problem.ProjectedDescent;
import apertura.planning.problem.SampledProblem;
import apertura.planning.run.AutoFigures;
import apertura.planning.run.RunLog;

/** The last step on the engine's beams: all leaves and weights move at once, and a leaf may stop inside a beamlet. */
final class LeafFinish {
    private static final int FIRST_ROUNDS = 12;
    private static final int REPAIR_ROUNDS = 6;
    private static final int CHECKS = 6;

    private final PlanningProblem problem;
    private final RunLog log;
    private SampledProblem model;
    private PenaltyWeights pressure;
    private FreeLeaves leaves;
    private float[] x;

    /** The draft's model must agree with its dose on every voxel. */
    LeafFinish(PlanningProblem problem, RunLog log, WorkingPlan draft) {
        this.problem = problem;
        this.log = log;
        model = draft.model();
        pressure = draft.pressure();
        leaves = new FreeLeaves(problem, model, draft.segments(), draft.shapePrice());
        x = leaves.start();
    }

    /** The plan that misses least, which may be the one it started from. */
    JudgedPlan from(JudgedPlan start) {
        JudgedPlan best = start;
        for (int check = 0; check < CHECKS && log.iterationsLeft() > 0; check++) {
            descend(check == 0 ? FIRST_ROUNDS : 1);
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

            double[] estimatedGy = model.missGy(model.decidingGy(leaves.dose(x)));
            model = model.calibrated(check == 0 ? judged : judged.wary(problem.demands(), estimatedGy), true);
            model = model.corrected(
                    model.rowsOf(judged.dose()), leaves.on(model).dose(x));
            leaves = leaves.on(model);
        }
        return best;
    }

    private void descend(int rounds) {
        double topGy = problem.scales().topGy();
        ProjectedDescent descent = new ProjectedDescent(leaves, x);
        float[] deciding = model.decidingGy(descent.dose());
        for (int k = 0;
                (k < rounds || (k < rounds + REPAIR_ROUNDS && model.miss(model.missGy(deciding)) > 0))
                        && log.iterationsLeft() > 0;
                k++) {
            descent.round(pressure.penalty(model, descent.dose(), deciding));
            x = descent.x();
            deciding = model.decidingGy(descent.dose());
            pressure = pressure.adapted(model, descent.dose(), deciding);
            log.reportPlan(
                    "Placing the leaves",
                    AutoFigures.of(
                            log.iterations() + 1,
                            AutoFigures.doseCost(model, descent.dose(), topGy),
                            model.missGy(deciding),
                            topGy),
                    model,
                    () -> leaves.plan(x),
                    descent.dose());
        }
    }
}
