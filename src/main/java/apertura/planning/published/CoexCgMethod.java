package apertura.planning.published;

import apertura.solver.CoexCg;
import apertura.solver.CorrectiveSolver;
import java.util.List;

/** Constraint extrapolation for a number of iterations that is fixed beforehand, on the convex model. */
public final class CoexCgMethod extends PublishedMethod {
    /** Its τ starts far above CoexDurCG's for the same β. */
    private static final double SHARE_OF_BETA = 0.2;

    public CoexCgMethod() {
        super("coexcg", "CoexCG");
    }

    @Override
    CorrectiveSolver solver(PublishedModel model, double[] x, int done, int horizon) {
        double beta = model.scaled(SHARE_OF_BETA, 1) * model.beta();
        return new CoexCg(model.convex(1), List.of(), model.set(), x, new CoexCg.FixedHorizon(beta, horizon), done);
    }
}
