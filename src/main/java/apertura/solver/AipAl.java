package apertura.solver;

import org.jspecify.annotations.Nullable;

/**
 * The accelerated inexact proximal augmented Lagrangian method (Kong's thesis, Algorithm 4.2.2, with σ = θ² in
 * the inner test), for a smooth nonconvex objective under smooth convex inequalities on a convex set. Curvatures are found
 * by backtracking, and λ is halved where a subproblem proves nonconvex.
 */
public final class AipAl implements Solver {
    private static final double THETA = Math.sqrt(0.5);

    private final Problem problem;
    private final ConvexSet set;
    private final double tolerance;
    private final Linearisation model;
    private double lambda;
    private double penalty;
    private double curvature;
    /** Index 0 is unused, so that the multipliers line up with the functions. */
    private double[] multipliers;

    private double[] z;
    private double[] refined;
    private double residual = Double.POSITIVE_INFINITY;
    private double cycleStart;
    private int cycleLength;
    private int k;

    /**
     * @param lambda the proximal step, 1/2m for an objective of lower curvature m
     * @param penalty the first c; it doubles when progress stalls
     * @param tolerance asked of the stationarity and the feasibility residual alike
     */
    public AipAl(Problem problem, ConvexSet set, double[] start, double lambda, double penalty, double tolerance) {
        this.problem = problem;
        this.set = set;
        this.lambda = lambda;
        this.penalty = penalty;
        this.tolerance = tolerance;
        model = new Linearisation(problem.functions(), start);
        multipliers = new double[problem.functions().size()];
        z = start;
        refined = start;
    }

    public AipAl(Problem problem, Box box, double[] start, double lambda, double penalty, double tolerance) {
        this(problem, (ConvexSet) box, start, lambda, penalty, tolerance);
    }

    @Override
    public Iterate step() {
        Acg acg = new Acg(this::lagrangian, set, z, lambda, curvature / 2);
        boolean solved =
                acg.solve(at -> at.squaredSubgradient() + 2 * at.eta() <= THETA * THETA * at.squaredProgress());
        curvature = acg.curvatureOfF();
        if (solved) {
            Acg.Refined candidate = acg.refine();
            refined = candidate.point();
            double[] change = Vectors.minus(updated(Problem.values(problem.functions(), refined, 1)), multipliers);
            residual = Math.max(candidate.residual(), Math.sqrt(Vectors.squaredNorm(change)) / penalty);
            z = acg.point();
            multipliers = updated(Problem.values(problem.functions(), z, 1));
            doublePenaltyIfStalled();
        } else {
            lambda /= 2;
        }
        return Iterate.of(++k, refined, problem);
    }

    private void doublePenaltyIfStalled() {
        double value = lagrangian(z, 1, null);
        if (cycleLength++ == 0) {
            cycleStart = value;
        } else if ((cycleStart - value) / cycleLength <= lambda * (1 - THETA) * tolerance * tolerance / 36) {
            penalty *= 2;
            cycleLength = 0;
        }
    }

    /** [p + c·g]₊. */
    private double[] updated(double[] values) {
        double[] next = Vectors.positivePart(Vectors.sum(1, multipliers, penalty, values));
        next[0] = 0;
        return next;
    }

    private double lagrangian(double[] x, double smoothing, double @Nullable [] gradient) {
        if (gradient != null) {
            model.at(x, 1);
        }
        double[] values = gradient != null ? model.values() : Problem.values(problem.functions(), x, smoothing);
        double[] weights = updated(values);
        double value = values[0] + (Vectors.squaredNorm(weights) - Vectors.squaredNorm(multipliers)) / (2 * penalty);
        if (gradient != null) {
            weights[0] = 1;
            System.arraycopy(model.gradient(weights), 0, gradient, 0, x.length);
        }
        return value;
    }

    /** The larger of the stationarity and the feasibility residual at the last iterate; 0 at a KKT point. */
    public double residual() {
        return residual;
    }

    @Override
    public boolean finished() {
        return residual <= tolerance;
    }
}
