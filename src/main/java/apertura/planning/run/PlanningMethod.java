package apertura.planning.run;

import apertura.model.Method;
import apertura.planning.problem.PlanningProblem;

/** A way to find a plan. {@code Planner} lists them all. */
public interface PlanningMethod {
    Method name();

    Outcome plan(PlanningProblem problem, RunLog log);
}
