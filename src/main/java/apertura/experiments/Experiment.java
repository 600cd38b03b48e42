package apertura.experiments;

/** One published experiment for each of the solvers, but for AICG and D.AICG, which share theirs. */
public enum Experiment {
    AIPP_S("aipp.s", WorstQuadratic::unconstrained),
    AIP_QP("aip.qp", QuadraticMatrix::run),
    AIP_QP_S("aip.qp.s", WorstQuadratic::constrained),
    CSA("csa", CvarPortfolio::run),
    CSPA("cspa", MetricLearning::run),
    DSA("dsa", AssetAllocation::run),
    AICG("aicg", MatrixCompletion::run);

    /** An experiment's code. */
    @FunctionalInterface
    private interface Body {
        Findings run(long seed, boolean quick);
    }

    private final String id;

    @SuppressWarnings("ImmutableEnumChecker") // A reference to a static method has no state.
    private final Body body;

    Experiment(String id, Body body) {
        this.id = id;
        this.body = body;
    }

    public String id() {
        return id;
    }

    /** {@code quick} runs the first row alone, or a small instance. */
    public Findings run(long seed, boolean quick) {
        return body.run(seed, quick);
    }
}
