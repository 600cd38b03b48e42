package apertura.solver;

import java.util.SplittableRandom;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.random.RandomGenerator;
import org.jspecify.annotations.Nullable;

/**
 * Cooperative stochastic parameter approximation (Zhou's thesis, Algorithm 2). It minimises E Φ(x, y, ζ) over y, while it
 * learns parameters x that satisfy E G(x, ω) ≤ 0. A step moves x while the running mean of G is above its tolerance, and
 * y otherwise.
 */
public final class Cspa implements Solver {
    private final Parameters parameters;
    private final BiFunction<double[], RandomGenerator, ScalarFunction> objective;
    private final ConvexSet set;
    private final Schedule schedule;
    private final RandomGenerator random;
    /** τ(k), the number of parameter vectors so far. */
    private int tau;

    private double[] x;
    private double[] slopeOfG;
    private double[] meanX;
    private double meanG;
    private double meanWeight;
    private double[] y;
    private @Nullable Pair chosen;
    private double chosenWeight;
    private int k;

    /** What is known of x: a draw of G(·, ω), its set, and where to start. */
    public record Parameters(Function<RandomGenerator, ScalarFunction> constraint, ConvexSet set, double[] start) {}

    /** Parameters, and the decision that goes with them. */
    public record Pair(double[] parameters, double[] decision) {}

    /** {@code objective} draws a ζ, and gives Φ(x, ·, ζ) for the parameters x. */
    public Cspa(
            Parameters parameters,
            BiFunction<double[], RandomGenerator, ScalarFunction> objective,
            ConvexSet set,
            double[] start,
            Schedule schedule) {
        this.parameters = parameters;
        this.objective = objective;
        this.set = set;
        this.schedule = schedule;
        random = new SplittableRandom(schedule.seed());
        x = parameters.start();
        meanX = x;
        y = start;
        slopeOfG = sampleConstraint();
    }

    /** Takes the newest x into the running means, and returns G′ there. */
    private double[] sampleConstraint() {
        double[] slope = new double[x.length];
        double value = parameters.constraint().apply(random).evaluate(x, 0, slope);
        meanWeight += schedule.gamma(++tau);
        meanG += schedule.gamma(tau) / meanWeight * (value - meanG);
        meanX = Vectors.mix(meanX, x, schedule.gamma(tau) / meanWeight);
        return slope;
    }

    /** Gives y with the running mean of G and, after a step of y, the sample's Φ before it; NaN after a step of x. */
    @Override
    public Iterate step() {
        k++;
        double value = Double.NaN;
        if (meanG <= schedule.eta(k)) {
            if (schedule.counts(k)) {
                // Leaves each pair chosen with a probability in proportion to its step (equation 2.3).
                chosenWeight += schedule.gamma(k);
                chosen = random.nextDouble() * chosenWeight < schedule.gamma(k) ? last() : chosen;
            }
            double[] slope = new double[y.length];
            value = objective.apply(meanX, random).evaluate(y, 0, slope);
            y = set.nearest(Vectors.sum(1, y, -schedule.gamma(k), slope));
        } else {
            x = parameters.set().nearest(Vectors.sum(1, x, -schedule.gamma(tau), slopeOfG));
            slopeOfG = sampleConstraint();
        }
        return Iterate.of(k, y, value, Math.max(0, meanG));
    }

    /** The running mean of x, and the latest y. */
    public Pair last() {
        return new Pair(meanX, y);
    }

    /** A random one of the pairs of the second half that passed the test. */
    public Pair result() {
        if (chosen == null) {
            throw new IllegalStateException("no parameters have met the constraint within the tolerance");
        }
        return chosen;
    }

    @Override
    public boolean finished() {
        return k >= schedule.iterations();
    }
}
