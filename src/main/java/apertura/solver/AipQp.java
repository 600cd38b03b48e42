package apertura.solver;

/**
 * The quadratic penalty method AIP.QP for a smooth nonconvex function under Bx ∈ S, in its relaxed, warm-started form
 * (Kong's thesis, Algorithms 4.1.1 and 5.4.1). R.AIPP minimises f + (c/2) dist²(Bx, S), and c doubles until the result is
 * nearly feasible. One iteration is one of R.AIPP.
 */
public final class AipQp implements Solver {
    private final ScalarFunction f;
    private final LinearConstraint constraint;
    private final ConvexSet set;
    private final Options options;
    private double penalty;
    private Raipp aipp;
    private boolean finished;
    private int k;

    /**
     * The method's constants.
     *
     * @param lambda the first proximal step, 1/m for a function of lower curvature m
     * @param curvature a guess of f's upper curvature M; the first c is M/‖B‖²
     * @param stationarity ρ̂, asked of the residual
     * @param feasibility η̂, asked of dist(Bx, S)
     */
    public record Options(double lambda, double curvature, double stationarity, double feasibility) {
        public Options {
            if (!(lambda > 0 && curvature > 0 && stationarity > 0 && feasibility > 0)) {
                throw new IllegalArgumentException("the options must all be positive");
            }
        }
    }

    public AipQp(ScalarFunction f, LinearConstraint constraint, ConvexSet set, double[] start, Options options) {
        this.f = f;
        this.constraint = constraint;
        this.set = set;
        this.options = options;
        double norm = constraint.map().norm(start.length);
        penalty = options.curvature() / (norm > 0 ? norm * norm : 1);
        aipp = Raipp.adaptive(constraint.penalised(f, penalty), set, start, options.lambda(), options.stationarity());
    }

    @Override
    public Iterate step() {
        double[] x = aipp.step().x();
        double distance = Vectors.norm(constraint.excess(x));
        finished = aipp.finished() && distance <= options.feasibility();
        if (aipp.finished() && !finished) {
            penalty *= 2;
            aipp = Raipp.adaptive(constraint.penalised(f, penalty), set, x, aipp.lambda(), options.stationarity());
        }
        return Iterate.of(++k, x, f.value(x), distance);
    }

    /** The Lagrange multipliers that go with the final x: c (Bx − Π(Bx)). */
    public double[] multipliers(double[] x) {
        return Vectors.times(penalty, constraint.excess(x));
    }

    @Override
    public boolean finished() {
        return finished;
    }
}
