package apertura.planning.published;

import apertura.model.Addition;
import apertura.solver.Dncg;
import apertura.solver.Solver;
import apertura.solver.StepRule;

/** The direct nonconvex conditional gradient method on the nonconvex model. */
public final class DncgMethod extends PublishedMethod {
    private static final double BUDGET = 0.11;

    public DncgMethod() {
        super("dncg", "DNCG");
    }

    @Override
    Solver solver(PublishedModel model, double[] x, int done, int horizon) {
        return new Dncg(
                model.nonconvex(BUDGET),
                model.set(),
                x,
                model.scaled(1, StrictMath.pow(horizon, -0.25)),
                model.uses(Addition.LINE_SEARCH) ? StepRule.LINE_SEARCH : StepRule.constant(1 / Math.sqrt(horizon)));
    }
}
