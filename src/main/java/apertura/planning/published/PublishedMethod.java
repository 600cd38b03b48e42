package apertura.planning.published;

import apertura.model.Method;
import apertura.planning.problem.PlanningProblem;
import apertura.planning.run.Outcome;
import apertura.planning.run.PlanningMethod;
import apertura.planning.run.RunLog;
import apertura.solver.CorrectiveSolver;

/** A published method: the solver that it puts to one of the {@link PublishedModel}s. */
abstract class PublishedMethod implements PlanningMethod {
    private final Method name;

    PublishedMethod(String id, String title) {
        name = new Method(id, title);
    }

    @Override
    public final Method name() {
        return name;
    }

    @Override
    public final Outcome plan(PlanningProblem problem, RunLog log) {
        return problem.settings().seeksBestDose()
                ? new CorrectivePlanner(problem, log, this).plan()
                : new PublishedPlanner(problem, log).plan(this);
    }

    /** The share of the run that LCG takes before this method's own solver. */
    double firstPhase() {
        return 0;
    }

    /** What the solver is called while it runs. */
    String phase() {
        return name.title();
    }

    /**
     * A solver that goes on from x.
     *
     * @param done how many steps x counts as
     * @param horizon how many iterations the solver should expect
     */
    abstract CorrectiveSolver solver(PublishedModel model, double[] x, int done, int horizon);
}
