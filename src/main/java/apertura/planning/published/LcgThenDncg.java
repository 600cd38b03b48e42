package apertura.planning.published;

import apertura.solver.CorrectiveSolver;

/** DNCG from LCG's plan, the papers' best recipe. */
public final class LcgThenDncg extends PublishedMethod {
    private final DncgMethod second = new DncgMethod();

    public LcgThenDncg() {
        super("lcg+dncg", "LCG, then DNCG");
    }

    @Override
    double firstPhase() {
        return 0.4;
    }

    @Override
    String phase() {
        return second.phase();
    }

    @Override
    CorrectiveSolver solver(PublishedModel model, double[] x, int done, int horizon) {
        return second.solver(model, x, done, horizon);
    }
}
