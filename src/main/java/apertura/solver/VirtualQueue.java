package apertura.solver;

import java.util.Arrays;

/**
 * Yu and Neely, "A Primal-Dual Type Algorithm with the O(1/t) Convergence Rate for Large Scale Constrained Convex
 * Programs", Algorithm 3, for smooth functions on a box. Its iterates are the running averages.
 */
public final class VirtualQueue implements Solver {
    private final Problem problem;
    private final Box box;
    private final double gamma;
    private final Linearisation model;
    /** Index 0 is unused, so that the queues line up with the functions. */
    private final double[] queues;

    private double[] x;
    private double[] average;
    private int t;

    /** With linear constraints of Lipschitz constant β, a step γ ≤ 1/(β² + L_f) converges. */
    public VirtualQueue(Problem problem, Box box, double[] start, double gamma) {
        this.problem = problem;
        this.box = box;
        this.gamma = gamma;
        x = start;
        average = start;
        model = new Linearisation(problem.functions(), start);
        model.at(x, 1);
        queues = Arrays.stream(model.values()).map(g -> Math.max(0, -g)).toArray();
    }

    @Override
    public Iterate step() {
        double[] weights = Vectors.sum(1, queues, 1, model.values());
        weights[0] = 1;
        x = box.nearest(Vectors.sum(1, x, -gamma, model.gradient(weights)));
        model.at(x, 1);
        double[] g = model.values();
        for (int i = 1; i < queues.length; i++) {
            queues[i] = Math.max(-g[i], queues[i] + g[i]);
        }
        average = Vectors.mix(average, x, 1.0 / ++t);
        return Iterate.of(t, average, problem);
    }

    /** The method has no stopping rule. */
    @Override
    public boolean finished() {
        return false;
    }
}
