package apertura.experiments;

import apertura.model.Decimals;
import apertura.solver.Aicg;
import apertura.solver.ConvexSet;
import apertura.solver.Daicg;
import apertura.solver.Regulariser;
import apertura.solver.ScalarFunction;
import apertura.solver.SpectralProblem;
import apertura.solver.Spectrum;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** Kong, section 7.6.2: fill in a block matrix of ratings, under a nonconvex penalty on each block's singular values. */
final class MatrixCompletion {
    private static final double BETA = 20;
    private static final int MOST_RATING = 10;

    private final int blocks;
    private final double[] ratings;
    private final double[] start;
    private final double radius;
    private final Spectrum spectrum;

    private MatrixCompletion(int blocks, int rows, int columns, Random random) {
        this.blocks = blocks;
        double[] chances = random.doubles(blocks).toArray();
        ratings = IntStream.range(0, blocks * rows * columns)
                .mapToDouble(i -> random.nextDouble() < 0.25 ? binomial(chances[i / (rows * columns)], random) : 0)
                .toArray();
        double mean =
                Arrays.stream(ratings).filter(rating -> rating != 0).average().orElseThrow();
        start = DoubleStream.generate(() -> binomial(mean / MOST_RATING, random))
                .limit(ratings.length)
                .toArray();
        radius = Math.sqrt(ratings.length) * MOST_RATING;
        spectrum = Spectra.blocks(blocks, Spectra.singular(rows, columns));
    }

    private static double binomial(double chance, Random random) {
        return (double) random.doubles(MOST_RATING).filter(u -> u < chance).count();
    }

    static Findings run(long seed, boolean quick) {
        MatrixCompletion data = quick
                ? new MatrixCompletion(2, 10, 20, new Random(seed))
                : new MatrixCompletion(25, 50, 100, new Random(seed));
        int steps = quick ? 30 : 100;
        double[] alphas = {1, 10, 100};
        List<String> published =
                List.of("2.13e+04, 1.61e+04, 2.20e+03", "2.15e+05, 2.19e+04, 7.98e+03", "2.17e+06, 9.82e+04, 2.92e+04");
        List<List<String>> rows = new ArrayList<>();
        for (int row = 0; row < (quick ? 1 : alphas.length); row++) {
            SpectralProblem problem = data.problem(alphas[row], alphas[row] / 5);
            long startNs = System.nanoTime();
            double doubly = new Daicg(problem, ConvexSet.ball(data.radius), data.start, 0)
                    .run(steps)
                    .objective();
            long allowedNs = System.nanoTime() - startNs;
            String time = Numbers.since(startNs);
            Aicg aicg = new Aicg(problem, data.start, 0);
            double singly;
            long endNs = System.nanoTime() + allowedNs;
            do {
                singly = aicg.step().objective();
            } while (System.nanoTime() < endNs);
            double plain = data.compositeGradient(problem, 1 / (1 + alphas[row] * BETA), System.nanoTime() + allowedNs);
            rows.add(List.of(
                    Decimals.plain(alphas[row] * BETA),
                    Numbers.scientific(plain),
                    Numbers.scientific(singly),
                    Numbers.scientific(doubly),
                    published.get(row),
                    time));
        }
        return new Findings(
                "AICG and D.AICG: matrix completion in " + data.blocks + " blocks (Kong, Table 7.2)",
                List.of("M₂", "CG", "AICG", "D.AICG", "Published", "Time of each"),
                rows,
                "Last values after equal times; the published runs had 7200 s. The table's first column is read as (α, μ), which alone gives its M₂.");
    }

    private SpectralProblem problem(double alpha, double mu) {
        ScalarFunction fit = (u, smoothing, gradient) -> {
            double sum = 0;
            for (int i = 0; i < u.length; i++) {
                double miss = ratings[i] == 0 ? 0 : u[i] - ratings[i];
                sum += miss * miss / 2;
                if (gradient != null) {
                    gradient[i] = miss;
                }
            }
            return sum;
        };
        // κ_μ less its part μβ‖·‖₁, and τ_α, with θ = 1.
        ScalarFunction concave = (z, smoothing, gradient) -> {
            int each = z.length / blocks;
            double sum = 0;
            for (int block = 0; block < blocks; block++) {
                double[] values = Spectra.part(z, block, blocks);
                double bell = alpha * BETA * Math.exp(-Numbers.dot(values, values) / 2);
                sum += alpha * BETA - bell;
                for (int i = 0; i < each; i++) {
                    double size = Math.abs(values[i]);
                    sum += mu * BETA * (Math.log1p(size) - size);
                    if (gradient != null) {
                        gradient[block * each + i] = values[i] * (bell - mu * BETA / (1 + size));
                    }
                }
            }
            return sum;
        };
        return new SpectralProblem(fit, 1, concave, Regulariser.absoluteSum(mu * BETA, radius), spectrum);
    }

    /** The yardstick, Algorithm 2.2.1. Each step's SVD also gives the next one its gradient of f₂. */
    private double compositeGradient(SpectralProblem problem, double step, long endNs) {
        double[] u = start;
        Spectrum.Factors factors = spectrum.of(u);
        double[] values = factors.values();
        do {
            double[] fit = Numbers.gradient(problem.smooth(), u);
            double[] penalty = factors.compose(Numbers.gradient(problem.spectral(), values));
            double[] from = u;
            factors = spectrum.of(IntStream.range(0, u.length)
                    .mapToDouble(i -> from[i] - step * (fit[i] + penalty[i]))
                    .toArray());
            values = problem.simple().prox(factors.values(), step);
            u = factors.compose(values);
        } while (System.nanoTime() < endNs);
        return problem.value(u);
    }
}
