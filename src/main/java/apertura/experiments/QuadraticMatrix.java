package apertura.experiments;

import apertura.model.Decimals;
import apertura.solver.AipAl;
import apertura.solver.AipQp;
import apertura.solver.Box;
import apertura.solver.ConvexSet;
import apertura.solver.LinearConstraint;
import apertura.solver.LinearMap;
import apertura.solver.Problem;
import apertura.solver.ScalarFunction;
import apertura.solver.Solver;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;

/** Kong, section 5.5.2.1: a nonconvex quadratic over the spectraplex, under ten equalities. */
final class QuadraticMatrix {
    private static final double LOWER = 10;
    private static final double TOLERANCE = 1e-4;
    private static final int EQUALITIES = 10;
    private static final int MOST_ITERATIONS = 20_000;

    private QuadraticMatrix() {}

    static Findings run(long seed, boolean quick) {
        double[] uppers = {1e2, 1e4, 1e6};
        List<List<String>> published =
                List.of(List.of("2211", "366"), List.of("1906", "644"), List.of("2222", "13831"));
        int size = quick ? 12 : 50;
        double share = quick ? 0.1 : 0.01;
        List<List<String>> rows = new ArrayList<>();
        for (int row = 0; row < (quick ? 1 : uppers.length); row++) {
            Random random = new Random(seed);
            ScalarFunction f = new Indefinite(
                    symmetric(EQUALITIES, size, share, random),
                    symmetric(size, size, share, random),
                    random,
                    LOWER,
                    uppers[row]);
            double[][] equalities = symmetric(EQUALITIES, size, share, random);
            LinearMap map = LinearMap.of(size * size, equalities);
            double[] b = map.apply(point(size, random));
            double[] start = point(size, random);
            LinearConstraint constraint = new LinearConstraint(map, new Box(b, b));
            double rho = TOLERANCE * (1 + Numbers.norm(Numbers.gradient(f, start)));
            double eta = TOLERANCE * (1 + Numbers.norm(constraint.excess(start)));
            ConvexSet spectraplex = ConvexSet.spectral(Spectra.eigen(size), ConvexSet.simplex());

            Counted first = new Counted(spectraplex);
            Solver penalty =
                    new AipQp(f, constraint, first, start, new AipQp.Options(1 / LOWER, uppers[row], rho, eta));
            first.run(penalty, MOST_ITERATIONS);
            List<String> cells = new ArrayList<>(List.of(
                    Decimals.plain(uppers[row]),
                    first.count(penalty),
                    published.get(row).get(0),
                    first.time()));

            // AIP.AL takes inequalities, and one tolerance: each equality is two of them, scaled to match.
            List<ScalarFunction> sides = IntStream.range(0, 2 * EQUALITIES)
                    .mapToObj(i -> {
                        double scale = (i % 2 == 0 ? rho : -rho) / eta;
                        return ScalarFunction.affine(
                                Arrays.stream(equalities[i / 2])
                                        .map(v -> scale * v)
                                        .toArray(),
                                -scale * b[i / 2]);
                    })
                    .toList();
            Counted second = new Counted(spectraplex);
            Solver lagrangian = new AipAl(
                    new Problem(f, sides),
                    second,
                    start,
                    1 / (2 * LOWER),
                    uppers[row] / Math.pow(map.norm(size * size) * rho / eta, 2),
                    rho);
            second.run(lagrangian, MOST_ITERATIONS);
            cells.addAll(List.of(second.count(lagrangian), published.get(row).get(1), second.time()));
            rows.add(cells);
        }
        return new Findings(
                "AIP.QP: a quadratic over the " + size + " x " + size + " spectraplex (Kong, Table 5.5)",
                List.of("M", "AIP.QP", "Published", "Time", "AIP.AL", "Published", "Time"),
                rows,
                "Iterations are projections. The tolerances are relative to the start's residuals, and b is met by a random point: the thesis's uniform b seldom can be.");
    }

    /** Only a matrix's symmetric part acts on a symmetric one. */
    private static double[][] symmetric(int count, int size, double share, Random random) {
        return Arrays.stream(Indefinite.sparse(count, size * size, share, random))
                .map(m -> IntStream.range(0, m.length)
                        .mapToDouble(i -> (m[i] + m[i % size * size + i / size]) / 2)
                        .toArray())
                .toArray(double[][]::new);
    }

    /** Of rank 3 and trace 1. */
    private static double[] point(int size, Random random) {
        double[] shares = random.doubles(3).toArray();
        double[] matrix = new double[size * size];
        for (double share : shares) {
            double[] v = random.doubles(size).toArray();
            double weight = share / Arrays.stream(shares).sum() / Numbers.dot(v, v);
            for (int i = 0; i < matrix.length; i++) {
                matrix[i] += weight * v[i / size] * v[i % size];
            }
        }
        return matrix;
    }
}
