package apertura.solver;

import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * The relaxed accelerated composite gradient method (Kong's thesis, Algorithms 2.2.2 and 5.2.1) on the proximal
 * subproblem ψ = λf + λh + ‖· − centre‖²/2. It finds the curvature by backtracking.
 */
final class Acg {
    /** ψ's strong convexity when λ is small enough for f's negative curvature. */
    private static final double MU = 0.5;

    private static final double ROUNDING = 1e-12;
    private static final int MOST_ITERATIONS = 10_000;

    private final ScalarFunction f;
    private final Regulariser h;
    private final double lambda;
    private final double[] centre;
    private final double atCentre;
    private double curvature;
    private double total;
    private double[] x;
    private double[] y;
    private double atY;
    private double[] r;
    private double eta;
    /** The lower model Γ(u) = constant + ⟨slope, u − centre⟩ + μ‖u − centre‖²/2. */
    private double[] slope;

    private double constant;

    /** {@code curvatureOfF} is a first guess, which may be too low. */
    Acg(ScalarFunction f, Regulariser h, double[] centre, double lambda, double curvatureOfF) {
        this.f = f;
        this.h = h;
        this.lambda = lambda;
        this.centre = centre;
        curvature = lambda * curvatureOfF + 1;
        x = centre;
        y = centre;
        atCentre = psi(centre, null) + lambda * h.value(centre);
        r = new double[centre.length];
        slope = r;
    }

    /** Iterates until the test passes. False if ψ shows that it is not convex enough, or the test never passes. */
    boolean solve(Predicate<Acg> test) {
        for (int k = 0; k < MOST_ITERATIONS; k++) {
            step();
            double slack = ROUNDING * Math.abs(atCentre);
            double[] moved = Vectors.minus(y, centre);
            if (test.test(this) || Vectors.squaredNorm(moved) <= slack * ROUNDING) {
                return true;
            }
            // Inequalities 5.20 and 5.21.
            if (Vectors.squaredNorm(Vectors.sum(total, r, 1, moved)) + 2 * total * (eta - slack)
                            > Vectors.squaredNorm(moved) * (1 + ROUNDING)
                    || atCentre < atY - Vectors.dot(r, moved) - eta - slack) {
                return false;
            }
        }
        return false;
    }

    private void step() {
        while (true) {
            double tau = (1 + MU * total) / curvature;
            double a = (tau + Math.sqrt(tau * tau + 4 * tau * total)) / 2;
            double[] probe = Vectors.mix(y, x, a / (total + a));
            double[] gradient = new double[x.length];
            double atProbe = psi(probe, gradient);
            double[] next = descend(probe, 1 / (curvature + MU), gradient);
            double[] move = Vectors.minus(next, probe);
            double linear = atProbe + Vectors.dot(gradient, move);
            double atNext = psi(next, null);
            if (!(atNext - linear > curvature / 2 * Vectors.squaredNorm(move) + ROUNDING * Math.abs(atProbe))) {
                double simple = lambda * h.value(next);
                accept(a, next, move, linear + simple + MU / 2 * Vectors.squaredNorm(move), atNext + simple);
                return;
            }
            curvature *= 2;
        }
    }

    private void accept(double a, double[] next, double[] move, double modelAtNext, double atNext) {
        total += a;
        y = next;
        atY = atNext;
        double[] offset = Vectors.minus(y, centre);
        double newConstant = modelAtNext + curvature * Vectors.dot(move, offset) + MU / 2 * Vectors.squaredNorm(offset);
        constant += a / total * (newConstant - constant);
        slope = Vectors.mix(slope, Vectors.sum(-curvature, move, -MU, offset), a / total);
        x = Vectors.sum(1, centre, -total / (1 + MU * total), slope);
        double[] reach = Vectors.minus(x, centre);
        r = Vectors.sum(1 / total, centre, -1 / total, x);
        double lowerAtX = constant + Vectors.dot(slope, reach) + MU / 2 * Vectors.squaredNorm(reach);
        eta = Math.max(0, atY - lowerAtX - Vectors.dot(r, Vectors.minus(y, x)) - ROUNDING * Math.abs(atY));
    }

    private double[] descend(double[] from, double step, double[] direction) {
        return h.prox(Vectors.sum(1, from, -step, direction), lambda * step);
    }

    /** Without h. */
    private double psi(double[] u, double @Nullable [] gradient) {
        double value = lambda * f.evaluate(u, 1, gradient);
        for (int i = 0; i < u.length; i++) {
            value += (u[i] - centre[i]) * (u[i] - centre[i]) / 2;
            if (gradient != null) {
                gradient[i] = lambda * gradient[i] + u[i] - centre[i];
            }
        }
        return value;
    }

    double[] point() {
        return y;
    }

    /** r is an η-subgradient of ψ at the point. */
    double eta() {
        return eta;
    }

    double[] subgradient() {
        return r;
    }

    double squaredSubgradient() {
        return Vectors.squaredNorm(r);
    }

    /** ‖centre − y + r‖², which the stopping tests are relative to. */
    double squaredProgress() {
        return Vectors.squaredNorm(Vectors.sum(1, Vectors.minus(centre, y), 1, r));
    }

    /** λ (f(centre) − f(y)). */
    double decrease() {
        return atCentre - atY + Vectors.squaredNorm(Vectors.minus(y, centre)) / 2;
    }

    double curvature() {
        return curvature;
    }

    double curvatureOfF() {
        return (curvature - 1) / lambda;
    }

    /** A refined point, an element of ∇f + ∂h there with its norm, and the refinement's gain ε. */
    record Refined(double[] point, double[] slope, double residual, double gain) {}

    /** The proximal refinement of Algorithm 5.1.1. */
    Refined refine() {
        double[] before = new double[y.length];
        psi(y, before);
        double[] refined = descend(y, 1 / curvature, Vectors.minus(before, r));
        double[] after = new double[y.length];
        double atRefined = psi(refined, after) + lambda * h.value(refined);
        double[] back = Vectors.minus(y, refined);
        // λv = r + centre − y + L(y − refined) + λ(∇f(refined) − ∇f(y)), with λ∇f = ∇ψ − (· − centre).
        double[] scaled = Vectors.sum(
                1,
                Vectors.sum(1, r, 1, Vectors.minus(centre, y)),
                1,
                Vectors.sum(curvature + 1, back, 1, Vectors.minus(after, before)));
        return new Refined(
                refined,
                Vectors.times(1 / lambda, scaled),
                Math.sqrt(Vectors.squaredNorm(scaled)) / lambda,
                atY - atRefined - Vectors.dot(r, back) - ROUNDING * Math.abs(atY));
    }
}
