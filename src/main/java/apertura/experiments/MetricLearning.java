package apertura.experiments;

import apertura.model.Decimals;
import apertura.solver.ConvexSet;
import apertura.solver.Cspa;
import apertura.solver.ScalarFunction;
import apertura.solver.Schedule;
import apertura.solver.Spectrum;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.random.RandomGenerator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/**
 * Zhou, section 2.4.2: learn a metric A from distances between pairs, and a hinge-loss classifier of the points under it.
 * The thesis does not give its data. Ours are two Gaussian classes, with distances from a hidden metric plus noise.
 */
final class MetricLearning {
    private static final double RIDGE = 0.01;
    private static final double NOISE = 3;

    /** Misfits are counted in this unit, which brings their slopes near 1. */
    private static final double MISFIT_UNIT = 100;

    private final int size;
    private final double[] centre;
    /** The hidden metric's diagonal, whose trace is the limit C. */
    private final double[] hidden;

    private double[] lastMetric = new double[0];
    private double[] lastRoot = new double[0];

    private MetricLearning(int size, Random random) {
        this.size = size;
        centre = Arrays.stream(Numbers.gaussians(size, random))
                .map(v -> 2 * v / Math.sqrt(size))
                .toArray();
        hidden = random.doubles(size, 0, 1).toArray();
    }

    static Findings run(long seed, boolean quick) {
        int size = quick ? 20 : 100;
        MetricLearning data = new MetricLearning(size, new Random(seed));
        int[] counts = {100, 200, 600, 800, 1000};
        List<List<String>> published = List.of(
                List.of("1.042", "3.068"),
                List.of("0.811", "3.006"),
                List.of("0.157", "3.104"),
                List.of("0.126", "3.102"),
                List.of("0.102", "3.082"));
        double trace = Arrays.stream(data.hidden).sum();
        ConvexSet metrics = ConvexSet.spectral(Spectra.eigen(size), values -> {
            double[] kept = Arrays.stream(values).map(v -> Math.max(0, v)).toArray();
            return Arrays.stream(kept).sum() <= trace
                    ? kept
                    : Arrays.stream(ConvexSet.simplex()
                                    .nearest(Arrays.stream(values)
                                            .map(v -> v / trace)
                                            .toArray()))
                            .map(v -> v * trace)
                            .toArray();
        });
        double[] start = IntStream.range(0, size * size)
                .mapToDouble(i -> i % (size + 1) == 0 ? trace / size : 0)
                .toArray();
        List<List<String>> rows = new ArrayList<>();
        for (int row = 0; row < (quick ? 1 : counts.length); row++) {
            long startNs = System.nanoTime();
            Cspa cspa = new Cspa(
                    new Cspa.Parameters(data::pair, metrics, start),
                    data::point,
                    ConvexSet.ball(10),
                    new double[size],
                    new Schedule(counts[row], 0.1, 2, seed));
            cspa.run(counts[row]);
            Cspa.Pair pair = cspa.result();
            String time = Numbers.since(startNs);
            Random test = new Random(seed + 1);
            double loss = DoubleStream.generate(
                            () -> data.point(pair.parameters(), test).value(pair.decision()))
                    .limit(10_000)
                    .average()
                    .orElseThrow();
            double misfit = DoubleStream.generate(() -> data.pair(test).value(pair.parameters()))
                    .limit(10_000)
                    .average()
                    .orElseThrow();
            rows.add(List.of(
                    "" + counts[row],
                    Decimals.fixed(loss, 3),
                    published.get(row).get(0),
                    Decimals.fixed(MISFIT_UNIT * misfit, 3),
                    published.get(row).get(1),
                    time));
        }
        return new Findings(
                "CSPA: a classifier under a learnt metric in " + size + " dimensions (Zhou, Table 2.6)",
                List.of("N", "Objective", "Published", "Constraint", "Published", "Time"),
                rows,
                "Both are means over 10 000 fresh samples. The data differ from the thesis's, so only the trends compare.");
    }

    /** |⟨u, Au⟩ − b| for the difference u of a pair. */
    private ScalarFunction pair(RandomGenerator random) {
        double[] u = Numbers.gaussians(size, random);
        double distance = Math.max(
                0,
                NOISE * random.nextGaussian()
                        + IntStream.range(0, size)
                                .mapToDouble(i -> hidden[i] * u[i] * u[i])
                                .sum());
        return (metric, smoothing, gradient) -> {
            double miss = Numbers.dot(u, times(metric, u)) - distance;
            if (gradient != null) {
                Arrays.setAll(gradient, i -> Math.signum(miss) * u[i / size] * u[i % size] / MISFIT_UNIT);
            }
            return Math.abs(miss) / MISFIT_UNIT;
        };
    }

    /** The hinge loss of one labelled point under the metric, with a ridge. */
    private ScalarFunction point(double[] metric, RandomGenerator random) {
        if (!Arrays.equals(metric, lastMetric)) {
            Spectrum.Factors factors = Spectra.eigen(size).of(metric);
            lastMetric = metric;
            lastRoot = factors.compose(Arrays.stream(factors.values())
                    .map(v -> Math.sqrt(Math.max(0, v)))
                    .toArray());
        }
        // The classes mirror each other, so a point times its label is one of the first class.
        double[] seen = times(
                lastRoot,
                Arrays.stream(centre).map(c -> c + random.nextGaussian()).toArray());
        return (w, smoothing, gradient) -> {
            double hinge = Math.max(0, 1 - Numbers.dot(w, seen));
            if (gradient != null) {
                Arrays.setAll(gradient, i -> RIDGE * w[i] - (hinge > 0 ? seen[i] : 0));
            }
            return hinge + RIDGE / 2 * Numbers.dot(w, w);
        };
    }

    private double[] times(double[] matrix, double[] u) {
        return CommonOps_DDRM.mult(DMatrixRMaj.wrap(size, size, matrix), DMatrixRMaj.wrap(size, 1, u), null).data;
    }
}
