package apertura.planning.published;

import apertura.solver.CorrectiveSolver;
import apertura.solver.IppLcg;

/** Inexact proximal point steps, each by LCG, on the nonconvex model. */
public final class IppLcgMethod extends PublishedMethod {
    private static final int PROXIMAL_ITERATIONS = 10;

    public IppLcgMethod() {
        super("ipp-lcg", "IPP-LCG");
    }

    /** It needs a strictly feasible start. */
    @Override
    double firstPhase() {
        return 0.2;
    }

    @Override
    CorrectiveSolver solver(PublishedModel model, double[] x, int done, int horizon) {
        return new IppLcg(
                PublishedModel.relaxed(model.nonconvex(PublishedModel.LEVEL_BUDGET), x),
                model.set(),
                x,
                model.levels(done),
                new IppLcg.Proximal(model.lowerCurvatures(), 0, PROXIMAL_ITERATIONS));
    }
}
