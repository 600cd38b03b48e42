package apertura.experiments;

import apertura.model.Decimals;
import apertura.solver.ConvexSet;
import apertura.solver.Dsa;
import apertura.solver.Raipp;
import apertura.solver.ScalarFunction;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Zhou, section 4.5.2: DSA on the instances of Table 4.3, and on a tree that is small enough to solve whole. */
final class AssetAllocation {
    private static final int BRANCHES = 4;
    private static final int PATHS = 1000;

    private AssetAllocation() {}

    static Findings run(long seed, boolean quick) {
        Random random = new Random(seed);
        Market small = market(5, 3, 0.1, 0.05, random);
        double[][] branches = Stream.generate(() -> small.returns().apply(random))
                .limit(BRANCHES)
                .toArray(double[][]::new);
        Market tree = new Market(5, 3, 0.1, draw -> branches[draw.nextInt(BRANCHES)]);
        int steps = quick ? 30 : 100;
        List<List<String>> rows = new ArrayList<>();
        long startNs = System.nanoTime();
        double[] decision = solve(tree, steps, seed);
        rows.add(List.of(
                "5, on a 4 x 4 tree",
                Decimals.fixed(onTree(tree, branches, x -> tree.start()), 4),
                Decimals.fixed(onTree(tree, branches, x -> decision), 4),
                Decimals.fixed(onTree(tree, branches, tree.decisions(true)), 4),
                "",
                Numbers.since(startNs)));
        List<Market> markets =
                quick ? List.of() : List.of(small, market(200, 500, 1, 0.1, random), market(400, 1000, 1, 0.2, random));
        List<String> published = List.of("-4.0812 to -4.2352", "-665.79 to -675.80", "-1332.6 to -1349.3");
        for (int row = 0; row < markets.size(); row++) {
            Market market = markets.get(row);
            startNs = System.nanoTime();
            double[] found = solve(market, steps, seed);
            rows.add(List.of(
                    "" + market.assets(),
                    Decimals.fixed(onPaths(market, market.start(), seed), 4),
                    Decimals.fixed(onPaths(market, found, seed), 4),
                    "",
                    published.get(row),
                    Numbers.since(startNs)));
        }
        return new Findings(
                "DSA: asset allocation in three stages of " + steps + " steps (Zhou, Table 4.3)",
                List.of("Assets", "At the start", "DSA", "Exact", "Published (Table 4.2)", "Time"),
                rows,
                "A first decision is judged with the best later trades on the tree, and with none on 1000 paths. The published returns were fitted to commercial data.");
    }

    private static Market market(int assets, double wealth, double mostTrade, double deviation, Random random) {
        double[] means = random.doubles(assets, 0.8, 1.2).toArray();
        return new Market(
                assets,
                wealth,
                mostTrade,
                draw -> Arrays.stream(means)
                        .map(mean -> mean + deviation * draw.nextGaussian())
                        .toArray());
    }

    private static double[] solve(Market market, int steps, long seed) {
        // The utility's slopes are about a third, and differ between assets by a tenth of that.
        Dsa.Steps later = new Dsa.Steps(steps, 1.5 + (market.assets() + 1) / market.wealth(), Math.sqrt(2));
        Dsa.Steps first = Dsa.Steps.published(steps, 1e-3, 0.03, market.wealth());
        return new Dsa(market.firstStage(), List.of(first, later, later), seed)
                .run(steps)
                .x();
    }

    private static double onPaths(Market market, double[] decision, long seed) {
        Random random = new Random(seed + 1);
        double[] both = Arrays.copyOf(decision, market.size() + 2 * market.assets());
        return DoubleStream.generate(() -> market.pathLoss(
                        both, market.returns().apply(random), market.returns().apply(random), null))
                .limit(PATHS)
                .average()
                .orElseThrow();
    }

    /** The tree as one smooth convex problem: a first decision from the set, then each branch's trades. */
    private static double onTree(Market market, double[][] branches, ConvexSet first) {
        int size = market.size();
        int trades = 2 * market.assets();
        ScalarFunction expected = (x, smoothing, gradient) -> {
            double sum = 0;
            for (int path = 0; path < BRANCHES * BRANCHES; path++) {
                int offset = path / BRANCHES * trades;
                double[] both = IntStream.range(0, size + trades)
                        .mapToDouble(i -> x[i < size ? i : i + offset])
                        .toArray();
                double[] slope = new double[both.length];
                sum += market.pathLoss(both, branches[path / BRANCHES], branches[path % BRANCHES], slope);
                for (int i = 0; gradient != null && i < slope.length; i++) {
                    gradient[i < size ? i : i + offset] += slope[i] / (BRANCHES * BRANCHES);
                }
            }
            return sum / (BRANCHES * BRANCHES);
        };
        ConvexSet set = x -> DoubleStream.concat(
                        Arrays.stream(first.nearest(Arrays.copyOf(x, size))),
                        Arrays.stream(x, size, x.length).map(v -> Math.max(0, Math.min(market.mostTrade(), v))))
                .toArray();
        return new Raipp(expected, set, set.nearest(new double[size + BRANCHES * trades]), 100, 1e-6)
                .run(2000)
                .objective();
    }
}
