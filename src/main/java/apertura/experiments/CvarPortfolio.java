package apertura.experiments;

import apertura.model.Decimals;
import apertura.solver.ConvexSet;
import apertura.solver.Csa;
import apertura.solver.Problem;
import apertura.solver.ScalarFunction;
import apertura.solver.Schedule;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Zhou, section 2.4.1: the greatest mean return whose CVaR of loss at 5 % is at most 0. Returns follow a factor model after
 * Goldfarb and Iyengar, with means from 1 to 5. The variables are the holdings and, last, τ.
 */
final class CvarPortfolio {
    private static final double BETA = 0.05;
    private static final int SAMPLE = 100;
    private static final int TEST_SAMPLE = 50_000;
    /** τ is held in this unit, which makes its slopes about as large as the holdings'. */
    private static final double TAU_UNIT = 10;

    private final double[] means;
    private final double[][] loadings;
    private final double[] ownRisks;

    private CvarPortfolio(int assets, Random random) {
        means = random.doubles(assets, 1, 5).toArray();
        loadings = Stream.generate(() -> Numbers.gaussians(assets, random))
                .limit(assets / 10)
                .toArray(double[][]::new);
        ownRisks = IntStream.range(0, assets)
                .mapToDouble(i -> 0.1
                        * Arrays.stream(loadings)
                                .mapToDouble(row -> row[i] * row[i])
                                .sum())
                .toArray();
    }

    static Findings run(long seed, boolean quick) {
        int assets = quick ? 50 : 500;
        CvarPortfolio market = new CvarPortfolio(assets, new Random(seed));
        int[] counts = {500, 1000, 2000, 5000};
        List<List<String>> published = List.of(
                List.of("-4.883", "5.330"),
                List.of("-4.870", "4.096"),
                List.of("-4.953", "5.167"),
                List.of("-4.984", "2.859"));
        ConvexSet set = x -> {
            double[] nearest = Arrays.copyOf(ConvexSet.simplex().nearest(Arrays.copyOf(x, assets)), assets + 1);
            nearest[assets] = Math.max(-5 / TAU_UNIT, Math.min(0, x[assets]));
            return nearest;
        };
        List<List<String>> rows = new ArrayList<>();
        for (int row = 0; row < (quick ? 1 : counts.length); row++) {
            long startNs = System.nanoTime();
            Csa csa = new Csa(
                    market::draw,
                    1,
                    set,
                    set.nearest(new double[assets + 1]),
                    new Schedule(counts[row], 0.01, 10, seed));
            csa.run(counts[row]);
            String time = Numbers.since(startNs);
            double[] x = csa.result();
            double constraint = market.cvar(Numbers.gaussians(TEST_SAMPLE, new Random(seed + 1)))
                    .value(x);
            rows.add(List.of(
                    "" + counts[row],
                    Decimals.fixed(-Numbers.dot(market.means, x), 3),
                    published.get(row).get(0),
                    Decimals.fixed(constraint, 3),
                    published.get(row).get(1),
                    time));
        }
        return new Findings(
                "CSA: a portfolio of " + assets + " assets under a CVaR constraint (Zhou, Table 2.2)",
                List.of("N", "Objective", "Published", "Constraint", "Published", "Time"),
                rows,
                "The constraint asks for 0 or less, and is judged on 50 000 fresh returns.");
    }

    /** As in the thesis, the J samples are of the portfolio's own return, which has one dimension. */
    private Problem draw(RandomGenerator random) {
        double[] costs = Arrays.copyOf(Arrays.stream(means).map(mean -> -mean).toArray(), means.length + 1);
        return new Problem(ScalarFunction.affine(costs, 0), List.of(cvar(Numbers.gaussians(SAMPLE, random))));
    }

    /** τ + the mean of [loss − τ]₊/β, where a loss lies so many deviations above its mean. */
    private ScalarFunction cvar(double[] deviations) {
        int assets = means.length;
        return (x, smoothing, gradient) -> {
            double[] covariance = IntStream.range(0, assets)
                    .mapToDouble(i -> ownRisks[i] * x[i])
                    .toArray();
            for (double[] row : loadings) {
                double exposure = Numbers.dot(row, x);
                Arrays.setAll(covariance, i -> covariance[i] + exposure * row[i]);
            }
            double risk = Math.sqrt(Numbers.dot(covariance, x));
            double tau = TAU_UNIT * x[assets];
            double room = Numbers.dot(means, x) + tau;
            double[] tail =
                    Arrays.stream(deviations).filter(z -> risk * z > room).toArray();
            double share = tail.length / (BETA * deviations.length);
            double depth = Arrays.stream(tail).sum() / (BETA * deviations.length);
            if (gradient != null) {
                Arrays.setAll(
                        gradient,
                        i -> i == assets ? TAU_UNIT * (1 - share) : depth * covariance[i] / risk - share * means[i]);
            }
            return tau + depth * risk - share * room;
        };
    }
}
