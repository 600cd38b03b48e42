package apertura.solver;

import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.Function;
import java.util.random.RandomGenerator;
import java.util.stream.Stream;

/**
 * Cooperative stochastic approximation, for min E F(x, ω) under E G(x, ω) ≤ 0 with convex F and G: Zhou, "Theory and
 * Applications of First-Order Methods for Convex Optimization with Function Constraints", Algorithm 1. A step follows F′
 * where the estimate of G is within its tolerance, and G′ where it is not. Of several constraints, G is the most violated.
 */
public final class Csa implements Solver {
    private final Function<RandomGenerator, Problem> sample;
    private final int sampleSize;
    private final ConvexSet set;
    private final Schedule schedule;
    private final RandomGenerator random;
    private double[] x;
    private double[] mean;
    private double meanWeight;
    private int k;

    /**
     * @param sample draws an ω, and gives F and each G at it
     * @param sampleSize J, the draws from which a step takes its estimate and its direction
     */
    public Csa(
            Function<RandomGenerator, Problem> sample,
            int sampleSize,
            ConvexSet set,
            double[] start,
            Schedule schedule) {
        if (sampleSize < 1) {
            throw new IllegalArgumentException("a step needs at least one sample");
        }
        this.sample = sample;
        this.sampleSize = sampleSize;
        this.set = set;
        this.schedule = schedule;
        random = new SplittableRandom(schedule.seed());
        x = start;
        mean = start;
    }

    /** Gives the point that was tested, with the sample's estimates there. The method's answer is {@link #result}. */
    @Override
    public Iterate step() {
        k++;
        List<List<ScalarFunction>> draws = Stream.generate(
                        () -> sample.apply(random).functions())
                .limit(sampleSize)
                .toList();
        double[] estimates = new double[draws.get(0).size()];
        for (List<ScalarFunction> draw : draws) {
            estimates = Vectors.sum(1, estimates, 1.0 / sampleSize, Problem.values(draw, x, 0));
        }
        // Index 0 is the objective.
        int followed = 0;
        double greatest = schedule.eta(k);
        for (int i = 1; i < estimates.length; i++) {
            if (estimates[i] > greatest) {
                followed = i;
                greatest = estimates[i];
            }
        }
        if (followed == 0 && schedule.counts(k)) {
            meanWeight += schedule.gamma(k);
            mean = Vectors.mix(mean, x, schedule.gamma(k) / meanWeight);
        }
        Iterate tested = Iterate.of(
                k, x, estimates[0], Vectors.positiveNorm(Arrays.copyOfRange(estimates, 1, estimates.length)));
        double[] next = x;
        for (List<ScalarFunction> draw : draws) {
            double[] gradient = new double[x.length];
            draw.get(followed).evaluate(x, 0, gradient);
            next = Vectors.sum(1, next, -schedule.gamma(k) / sampleSize, gradient);
        }
        x = set.nearest(next);
        return tested;
    }

    /** Whether any iterate of the second half has passed the test. */
    public boolean hasResult() {
        return meanWeight > 0;
    }

    /** The mean of those iterates, weighted by their steps (equation 2.6). */
    public double[] result() {
        if (!hasResult()) {
            throw new IllegalStateException("no iterate has met the constraints within the tolerance");
        }
        return mean;
    }

    @Override
    public boolean finished() {
        return k >= schedule.iterations();
    }
}
