package apertura.experiments;

import apertura.model.Decimals;
import apertura.solver.AipQp;
import apertura.solver.AipQpS;
import apertura.solver.AippS;
import apertura.solver.Box;
import apertura.solver.ConvexSet;
import apertura.solver.Iterate;
import apertura.solver.LinearConstraint;
import apertura.solver.LinearMap;
import apertura.solver.MinMax;
import apertura.solver.ScalarFunction;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Kong, section 6.5.1: the greatest of five nonconvex quadratics on the simplex. */
final class WorstQuadratic {
    private static final int SIZE = 200;
    private static final double LOWER = 10;
    private static final double RHO_X = 0.01;
    private static final double RHO_Y = 0.1;
    private static final double ETA = 1e-4;
    private static final int MOST_ITERATIONS = 20_000;
    private static final double[] UPPERS = {1e2, 1e3, 1e4};

    private final Random random;
    private final MinMax problem;
    private final double[] start = Numbers.filled(SIZE, 1.0 / SIZE);
    /** Relative to the first gradient, as in (6.53). */
    private final double tolerance;

    private WorstQuadratic(long seed, double upper) {
        random = new Random(seed);
        problem = MinMax.of(Stream.<ScalarFunction>generate(() -> new Indefinite(
                        Indefinite.sparse(10, SIZE, 0.05, random),
                        Indefinite.sparse(SIZE, SIZE, 0.05, random),
                        random,
                        LOWER,
                        upper))
                .limit(5)
                .toList());
        tolerance = RHO_X * (1 + Numbers.norm(Numbers.gradient(problem.smoothed(problem.xi(RHO_Y)), start)));
    }

    static Findings unconstrained(long seed, boolean quick) {
        List<List<String>> published = List.of(List.of("81", "1824"), List.of("267", "6280"), List.of("793", "28966"));
        List<List<String>> rows = new ArrayList<>();
        for (int row = 0; row < (quick ? 1 : UPPERS.length); row++) {
            WorstQuadratic instance = new WorstQuadratic(seed, UPPERS[row]);
            Counted simplex = new Counted(ConvexSet.simplex());
            AippS solver = new AippS(instance.problem, simplex, instance.start, 1 / LOWER, instance.tolerance, RHO_Y);
            Iterate end = simplex.run(solver, MOST_ITERATIONS);
            rows.add(List.of(
                    Decimals.plain(UPPERS[row]),
                    simplex.count(solver),
                    published.get(row).get(0),
                    published.get(row).get(1),
                    Decimals.fixed(instance.problem.value(instance.start), 2),
                    Decimals.fixed(end.objective(), 2),
                    simplex.time()));
        }
        return new Findings(
                "AIPP.S: the maximum of nonconvex quadratics (Kong, Table 6.3)",
                List.of("M", "Iterations", "Published", "Published AG.S", "First value", "Last value", "Time"),
                rows,
                "Our iterations are projections, which include those that backtracking throws away.");
    }

    /** The same under three equalities that a random point of the simplex meets. */
    static Findings constrained(long seed, boolean quick) {
        List<List<String>> rows = new ArrayList<>();
        for (int row = 0; row < (quick ? 1 : UPPERS.length); row++) {
            WorstQuadratic instance = new WorstQuadratic(seed, UPPERS[row]);
            LinearMap map = LinearMap.of(SIZE, Indefinite.sparse(3, SIZE, 0.05, instance.random));
            double[] b = map.apply(ConvexSet.simplex()
                    .nearest(instance.random.doubles(SIZE, 0, 0.02).toArray()));
            Counted simplex = new Counted(ConvexSet.simplex());
            AipQpS solver = new AipQpS(
                    instance.problem,
                    new LinearConstraint(map, new Box(b, b)),
                    simplex,
                    instance.start,
                    new AipQp.Options(1 / LOWER, UPPERS[row], instance.tolerance, ETA),
                    RHO_Y);
            Iterate end = simplex.run(solver, MOST_ITERATIONS);
            double[] slope = Numbers.gradient(instance.problem.smoothed(instance.problem.xi(RHO_Y)), end.x());
            double[] pull = map.adjoint(solver.multipliers(end.x()));
            // A projected gradient step moves no farther than any residual of (6.5) is long.
            double[] stepped = ConvexSet.simplex()
                    .nearest(IntStream.range(0, SIZE)
                            .mapToDouble(i -> end.x()[i] - 1e-6 * (slope[i] + pull[i]))
                            .toArray());
            double inX = 1e6
                    * Numbers.norm(IntStream.range(0, SIZE)
                            .mapToDouble(i -> stepped[i] - end.x()[i])
                            .toArray());
            double inY = Numbers.norm(Arrays.stream(solver.weights(end.x())[0])
                            .map(y -> y - 0.2)
                            .toArray())
                    / instance.problem.xi(RHO_Y);
            rows.add(List.of(
                    Decimals.plain(UPPERS[row]),
                    simplex.count(solver),
                    Numbers.scientific(RHO_X * inX / instance.tolerance),
                    Numbers.scientific(inY),
                    Numbers.scientific(end.violation()),
                    simplex.time()));
        }
        return new Findings(
                "AIP.QP.S: the same maximum under three equalities (residuals of Kong's equation 6.5)",
                List.of("M", "Iterations", "In x (0.01)", "In y (0.1)", "‖Ax − b‖ (0.0001)", "Time"),
                rows,
                "The thesis has no experiment for this method. Each residual's tolerance stands in brackets.");
    }
}
