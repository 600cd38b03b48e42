package apertura.planning.published;

import apertura.solver.Lcg;
import apertura.solver.Solver;

/** The level conditional gradient method on the convex model. */
public final class LcgMethod extends PublishedMethod {
    public LcgMethod() {
        super("lcg", "LCG");
    }

    @Override
    Solver solver(PublishedModel model, double[] x, int done, int horizon) {
        return new Lcg(model.convex(PublishedModel.LEVEL_BUDGET), model.set(), x, model.levels(done), 0);
    }
}
