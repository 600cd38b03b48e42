package apertura.solver;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.random.RandomGenerator;

/**
 * Dynamic stochastic approximation for convex multistage programmes (Zhou's thesis, Algorithms 6 to 8). Each stage takes
 * primal-dual steps, and for each of them draws the next stage and solves it the same way: Bᵀȳ of that is a subgradient of
 * the future's cost. So the work is the product of the stages' counts. A stage starts where its last visit ended.
 */
public final class Dsa implements Solver {
    private final List<Steps> steps;
    private final RandomGenerator random;
    private final Map<Integer, Visit> lastVisits = new HashMap<>();
    private final Visit first;

    /** A stage's number of steps N, and the weights τ and η of its primal and dual proximal terms. */
    public record Steps(int count, double tau, double eta) {
        public Steps {
            if (count < 1 || !(tau > 0) || !(eta > 0)) {
                throw new IllegalArgumentException("a stage needs at least one step, and positive weights");
            }
        }

        /** Corollary 30, from ‖A‖, the size M of the subgradients and the diameter Ω of the stage's set. */
        public static Steps published(int count, double linkNorm, double slope, double diameter) {
            double eta = Math.sqrt(2) * linkNorm;
            return new Steps(count, Math.max(slope * Math.sqrt(3.0 * count) / diameter, eta), eta);
        }
    }

    /** {@code steps} has an entry for each stage. */
    public Dsa(Stage stage, List<Steps> steps, long seed) {
        this.steps = List.copyOf(steps);
        random = new SplittableRandom(seed);
        first = new Visit(0, stage, new double[0]);
    }

    /** One step of the first stage. Gives the mean of its decisions, with that stage's own cost and its link's violation. */
    @Override
    public Iterate step() {
        first.step();
        Stage stage = first.stage;
        double[] x = first.meanX;
        return Iterate.of(
                first.k,
                x,
                stage.cost().value(x) + stage.simple().value(x),
                Vectors.norm(stage.link().dualCone().nearest(first.gap(x))));
    }

    @Override
    public boolean finished() {
        return first.k >= steps.get(0).count();
    }

    /** Algorithm 7 on one drawn stage. */
    private final class Visit {
        private final int depth;
        private final Stage stage;
        /** b + Bu. */
        private final double[] demand;

        private double[] x;
        private double[] y;
        private double[] yBefore;
        private double[] meanX;
        private double[] meanY;
        private int k;

        Visit(int depth, Stage stage, double[] u) {
            if (depth >= steps.size()) {
                throw new IllegalArgumentException("there are more stages than entries in steps");
            }
            this.depth = depth;
            this.stage = stage;
            demand = Vectors.sum(
                    1, stage.link().offset(), 1, stage.link().earlier().apply(u));
            Visit last = lastVisits.get(depth);
            boolean fits = last != null && last.x.length == stage.start().length && last.y.length == demand.length;
            x = last != null && fits ? last.x : stage.start();
            y = last != null && fits ? last.y : new double[demand.length];
            yBefore = y;
            meanX = x;
            meanY = y;
        }

        /** The stochastic primal-dual transformation, equations 4.19 to 4.21, with θ = 1. */
        void step() {
            Steps own = steps.get(depth);
            double[] slope = new double[x.length];
            stage.cost().evaluate(x, 0, slope);
            if (stage.next() != null) {
                slope = Vectors.sum(1, slope, 1, futureSlope(stage.next().apply(random)));
            }
            double[] ahead = Vectors.sum(2, y, -1, yBefore);
            slope = Vectors.minus(slope, stage.link().own().adjoint(ahead));
            x = stage.simple().prox(Vectors.sum(1, x, -1 / own.tau(), slope), 1 / own.tau());
            yBefore = y;
            y = stage.link().dualCone().nearest(Vectors.sum(1, y, 1 / own.eta(), gap(x)));
            k++;
            meanX = Vectors.mix(meanX, x, 1.0 / k);
            meanY = Vectors.mix(meanY, y, 1.0 / k);
        }

        private double[] futureSlope(Stage drawn) {
            Visit next = new Visit(depth + 1, drawn, x);
            while (next.k < steps.get(next.depth).count()) {
                next.step();
            }
            lastVisits.put(next.depth, next);
            return drawn.link().earlier().adjoint(next.meanY);
        }

        double[] gap(double[] at) {
            return Vectors.minus(demand, stage.link().own().apply(at));
        }
    }
}
