package apertura.planning.published;

import apertura.solver.CorrectiveSolver;
import apertura.solver.Lcg;

/** The level conditional gradient method on the convex model. */
public final class LcgMethod extends PublishedMethod {
    public LcgMethod() {
        super("lcg", "LCG");
    }

    @Override
    CorrectiveSolver solver(PublishedModel model, double[] x, int done, int horizon) {
        return new Lcg(
                model.convex(PublishedModel.LEVEL_BUDGET), model.set(), x, model.levels(done), model.firstLevel());
    }
}
