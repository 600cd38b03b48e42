package apertura.planning.published;

import apertura.model.Addition;
import apertura.solver.CorrectiveSolver;
import apertura.solver.Dncg;
import apertura.solver.StepRule;

/** The direct nonconvex conditional gradient method on the nonconvex model. */
public final class DncgMethod extends PublishedMethod {
    /** The budget's factor without corrective steps, and with them. */
    private static final double BUDGET = 0.11;

    private static final double CORRECTIVE_BUDGET = 0.18;

    public DncgMethod() {
        super("dncg", "DNCG");
    }

    @Override
    CorrectiveSolver solver(PublishedModel model, double[] x, int done, int horizon) {
        return new Dncg(
                model.nonconvex(model.isCorrective() ? CORRECTIVE_BUDGET : BUDGET),
                model.set(),
                x,
                model.scaled(1, StrictMath.pow(horizon, -0.25)),
                model.uses(Addition.LINE_SEARCH) && !model.isCorrective()
                        ? StepRule.LINE_SEARCH
                        : StepRule.constant(1 / Math.sqrt(horizon)));
    }
}
