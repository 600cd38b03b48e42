package apertura.planning.published;

import apertura.solver.CorrectiveSolver;
import apertura.solver.Mlcg;

/** The level method that lowers its level from a feasible point, on the convex model. */
public final class MlcgMethod extends PublishedMethod {
    public MlcgMethod() {
        super("mlcg", "MLCG");
    }

    /** It needs a feasible start. */
    @Override
    double firstPhase() {
        return 0.2;
    }

    @Override
    CorrectiveSolver solver(PublishedModel model, double[] x, int done, int horizon) {
        return new Mlcg(
                PublishedModel.relaxed(model.convex(PublishedModel.LEVEL_BUDGET), x),
                model.set(),
                x,
                model.levels(done),
                0);
    }
}
