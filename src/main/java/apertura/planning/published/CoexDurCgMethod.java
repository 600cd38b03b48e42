package apertura.planning.published;

import apertura.solver.CoexCg;
import apertura.solver.CorrectiveSolver;
import java.util.List;

/** Constraint extrapolation with a regularised dual, on the convex model. */
public final class CoexDurCgMethod extends PublishedMethod {
    public CoexDurCgMethod() {
        super("coexdurcg", "CoexDurCG");
    }

    @Override
    CorrectiveSolver solver(PublishedModel model, double[] x, int done, int horizon) {
        return new CoexCg(model.convex(1), List.of(), model.set(), x, new CoexCg.DualRegularised(model.beta()), done);
    }
}
