package apertura.solver;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class StochasticTest {
    private static final Box NOT_NEGATIVE = Box.uniform(1, 0, Double.POSITIVE_INFINITY);

    private static ScalarFunction noisyBowl(double[] centre, RandomGenerator random) {
        double[] drawn =
                Arrays.stream(centre).map(c -> c + 0.3 * random.nextGaussian()).toArray();
        return new Quadratic(drawn, new double[0][], new double[0]).objective();
    }

    /** Noise of mean 0 leaves the expected problem that of the fixed one, but for a constant. */
    @ParameterizedTest
    @ValueSource(longs = {1, 2, 3})
    void csaAgreesWithOjAlgo(long seed) {
        Quadratic q = Quadratic.random(seed);
        Csa csa = new Csa(
                random -> new Problem(
                        noisyBowl(q.centre(), random),
                        IntStream.range(0, 2)
                                .mapToObj(i -> ScalarFunction.affine(
                                        q.rows()[i], 0.02 * random.nextGaussian() - q.limits()[i]))
                                .toList()),
                8,
                Quadratic.BOX,
                new double[Quadratic.SIZE],
                new Schedule(5000, 0.3, 0.1, seed));
        csa.run(Integer.MAX_VALUE);
        assertEquals(q.optimum(), q.objective().value(csa.result()), 0.02);
        assertTrue(q.problem().violation(csa.result()) < 0.01);
    }

    @Test
    void csaHasNoResultWhereNothingIsFeasible() {
        Problem hopeless = new Problem(
                ScalarFunction.affine(new double[] {1}, 0), List.of(ScalarFunction.affine(new double[] {1}, 1)));
        Csa csa = new Csa(random -> hopeless, 1, NOT_NEGATIVE, new double[] {3}, new Schedule(100, 1, 1, 1));
        csa.run(100);
        assertThrows(IllegalStateException.class, csa::result);
    }

    /** Only x = 2 has E (x − 2)(1 + noise)|x − 2| ≤ 0 from above, and the best y is then 3x. */
    @Test
    void cspaLearnsTheParameterAndTheDecisionThatGoesWithIt() {
        Cspa.Parameters parameters = new Cspa.Parameters(
                random -> {
                    double scale = 1 + 0.2 * random.nextGaussian();
                    return (x, smoothing, gradient) -> {
                        if (gradient != null) {
                            gradient[0] = scale * Math.signum(x[0] - 2);
                        }
                        return scale * Math.abs(x[0] - 2);
                    };
                },
                NOT_NEGATIVE,
                new double[] {1});
        Cspa cspa = new Cspa(
                parameters,
                (x, random) -> (y, smoothing, gradient) -> {
                    double miss = y[0] - 3 * x[0] - 0.2 * random.nextGaussian();
                    if (gradient != null) {
                        gradient[0] = miss;
                    }
                    return miss * miss / 2;
                },
                NOT_NEGATIVE,
                new double[] {0},
                new Schedule(40_000, 0.5, 8, 1));
        cspa.run(Integer.MAX_VALUE);
        assertEquals(2, cspa.result().parameters()[0], 0.05);
        assertEquals(3 * cspa.result().parameters()[0], cspa.result().decision()[0], 0.05);
    }

    /** A stage that pays this price for x ≥ demand − u. */
    private static Stage shortfall(double price, double demand, Function<RandomGenerator, Stage> next) {
        Stage.Link link = new Stage.Link(
                LinearMap.of(1, new double[] {1}),
                new double[] {demand},
                LinearMap.of(1, new double[] {-1}),
                NOT_NEGATIVE);
        return new Stage(ScalarFunction.affine(new double[] {price}, 0), NOT_NEGATIVE, link, new double[1], next);
    }

    /**
     * Stock costs 1, and a uniform demand's shortfall 4: the newsvendor stocks 3/4. With a third stage that pays 2 for each
     * unit of that shortfall, it costs 6, and the stock is 5/6.
     */
    @ParameterizedTest
    @CsvSource({"2, 0.75", "3, 0.8333"})
    void dsaSolvesTheNewsvendor(int stages, double stock) {
        Stage.Link carried = new Stage.Link(
                LinearMap.of(1, new double[] {1}), new double[1], LinearMap.of(1, new double[] {1}), NOT_NEGATIVE);
        Stage third = new Stage(ScalarFunction.affine(new double[] {2}, 0), NOT_NEGATIVE, carried, new double[1], null);
        Stage.Link none = new Stage.Link(LinearMap.of(1), new double[0], LinearMap.of(0), y -> y);
        Stage first = new Stage(
                ScalarFunction.affine(new double[] {1}, 0),
                Box.uniform(1, 0, 1),
                none,
                new double[] {0.5},
                random -> shortfall(4, random.nextDouble(), stages == 2 ? null : later -> third));
        Dsa.Steps inner = new Dsa.Steps(100, 100, 0.02);
        Dsa dsa = new Dsa(first, List.of(Dsa.Steps.published(2000, 1, 1, 1), inner, new Dsa.Steps(8, 100, 0.02)), 1);
        assertEquals(stock, dsa.run(Integer.MAX_VALUE).x()[0], 0.025);
    }
}
