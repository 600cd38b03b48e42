package apertura.planning.aperture;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import apertura.model.Aperture;
import apertura.model.Beam;
import apertura.model.Grid;
import apertura.model.Leaf;
import apertura.model.MachineRules;
import apertura.model.Settings;
import apertura.model.Structure;
import apertura.model.Target;
import apertura.model.Vec3;
import apertura.planning.SmallCases;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class PricingTest {
    private static final float[] OPENING_COSTS = {0, 0.3f, 0.1f};

    /** Every shape whose openings the beam's beamlets fill. */
    private static List<ApertureShape> allShapes(MlcRules collimator) {
        List<ApertureShape> shapes = List.of(ApertureShape.closed(collimator.rowCount()));
        for (int row = 0; row < collimator.rowCount(); row++) {
            List<ApertureShape> longer = new ArrayList<>(shapes);
            for (int from = 0; from < collimator.columns(row).length; from++) {
                for (int to = from + 1; to <= collimator.columns(row).length; to++) {
                    if (collimator.cell(row, to - 1).rightMm()
                                    - collimator.cell(row, from).leftMm()
                            == 10 * (to - from)) {
                        for (ApertureShape shape : shapes) {
                            longer.add(shape.with(row, from, to));
                        }
                    }
                }
            }
            shapes = longer;
        }
        return shapes;
    }

    private static float[] randomPrices(Random random, Beam beam) {
        float[] prices = new float[beam.beamlets().size()];
        for (int j = 0; j < prices.length; j++) {
            prices[j] = (float) random.nextGaussian();
        }
        return prices;
    }

    @ParameterizedTest
    @CsvSource({"0, false", "0, true", "7, false", "7, true"})
    void matchesBruteForce(double minAreaCm2, boolean noInterdigitation) {
        Random random = new Random(1);
        int open = 0;
        for (int trial = 0; trial < 80; trial++) {
            Beam beam = SmallCases.holedBeam(random, 4, 4);
            MlcRules collimator = new MlcRules(beam, new MachineRules(minAreaCm2, 0, noInterdigitation));
            float[] prices = randomPrices(random, beam);
            ApertureShape found = Pricing.cheapest(collimator, prices);
            List<Leaf> leaves = collimator.leaves(found);
            if (minAreaCm2 > 0 && found.isEmpty()) {
                continue;
            }
            open++;
            double area = SmallCases.areaCm2(leaves, 10);
            assertTrue(area >= minAreaCm2 && !(noInterdigitation && SmallCases.interdigitates(leaves, 10)));
            double least = allShapes(collimator).stream()
                    .filter(s -> !noInterdigitation || !SmallCases.interdigitates(collimator.leaves(s), 10))
                    .filter(s -> minAreaCm2 == 0 || SmallCases.areaCm2(collimator.leaves(s), 10) >= area)
                    .mapToDouble(s -> collimator.price(s, prices))
                    .min()
                    .orElseThrow();
            assertEquals(
                    least,
                    Arrays.stream(beam.openBeamlets(new Aperture(1, leaves)))
                            .mapToDouble(j -> prices[j])
                            .sum(),
                    1e-4);
        }
        assertTrue(open > 50);
    }

    @Test
    void theCollimatorAppliesTheContractsRule() {
        Random random = new Random(2);
        for (int trial = 0; trial < 10; trial++) {
            MlcRules collimator = new MlcRules(SmallCases.holedBeam(random, 4, 3), new MachineRules(3, 0, true));
            for (ApertureShape shape : allShapes(collimator)) {
                List<Leaf> leaves = collimator.leaves(shape);
                assertEquals(
                        SmallCases.areaCm2(leaves, 10) >= 3 && !SmallCases.interdigitates(leaves, 10),
                        collimator.allows(shape));
                if (collimator.allows(shape)) {
                    assertEquals(shape, collimator.nearest(leaves));
                }
            }
        }
    }

    @Test
    void theRowSolverMatchesBruteForceForThreeApertures() {
        Random random = new Random(3);
        int length = 5;
        for (int trial = 0; trial < 30; trial++) {
            float[][] costs = new float[length][8];
            for (float[] position : costs) {
                for (int bits = 0; bits < 8; bits++) {
                    position[bits] = (float) random.nextGaussian();
                }
            }
            boolean[] holes = new boolean[length];
            holes[1 + random.nextInt(length - 1)] = random.nextBoolean();
            List<LeafRowSolver.Freedom> freedoms = List.of(
                    new LeafRowSolver.Freedom(length - 1, 1, true),
                    new LeafRowSolver.Freedom(2, 3, false),
                    new LeafRowSolver.Freedom(random.nextInt(length) - 1, 1, true));
            double least = Double.POSITIVE_INFINITY;
            for (int code = 0; code < Math.pow(length + 1, 6); code++) {
                int[] openings = new int[6];
                for (int i = 0, rest = code; i < 6; i++, rest /= length + 1) {
                    openings[i] = rest % (length + 1);
                }
                least = Math.min(least, cost(openings, costs, holes, freedoms));
            }
            assertEquals(
                    least,
                    cost(LeafRowSolver.solve(costs, OPENING_COSTS, holes, freedoms), costs, holes, freedoms),
                    1e-5);
        }
    }

    private static double cost(int[] openings, float[][] costs, boolean[] holes, List<LeafRowSolver.Freedom> freedoms) {
        int[] bits = new int[costs.length];
        double opening = 0;
        for (int k = 0; k < freedoms.size(); k++) {
            int from = openings[2 * k];
            int to = openings[2 * k + 1];
            LeafRowSolver.Freedom freedom = freedoms.get(k);
            boolean legal = from >= to ? freedom.mayClose() : from <= freedom.lastFrom() && to >= freedom.firstTo();
            for (int i = from; i < to; i++) {
                legal &= i == from || !holes[i];
                bits[i] |= 1 << k;
            }
            opening += from < to ? OPENING_COSTS[k] : 0;
            if (!legal) {
                return Double.POSITIVE_INFINITY;
            }
        }
        return opening
                + IntStream.range(0, costs.length)
                        .mapToDouble(i -> costs[i][bits[i]])
                        .sum();
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 2})
    void soManyPiecesMatchBruteForce(int mostPieces) {
        Random random = new Random(4);
        for (int trial = 0; trial < 60; trial++) {
            Beam beam = SmallCases.holedBeam(random, 4, 4);
            MlcRules collimator = new MlcRules(beam, MachineRules.NONE, null, new Simplicity(mostPieces, 0, 1));
            float[] prices = randomPrices(random, beam);
            ApertureShape found = Pricing.cheapest(collimator, prices);
            assertTrue(collimator.pieces(found).size() <= mostPieces);
            assertEquals(
                    allShapes(collimator).stream()
                            .filter(s -> collimator.pieces(s).size() <= mostPieces)
                            .mapToDouble(s -> collimator.price(s, prices))
                            .min()
                            .orElseThrow(),
                    collimator.price(found, prices),
                    1e-4);
        }
    }

    @Test
    void noPieceIsTooSmallWhateverThePrices() {
        Random random = new Random(5);
        int open = 0;
        for (int trial = 0; trial < 200; trial++) {
            Beam beam = SmallCases.holedBeam(random, 6, 6);
            MlcRules collimator = new MlcRules(beam, MachineRules.NONE, null, new Simplicity(2, 4, 1));
            List<Piece> pieces = collimator.pieces(Pricing.cheapest(collimator, randomPrices(random, beam)));
            assertTrue(pieces.size() <= 2 && pieces.stream().allMatch(piece -> piece.areaCm2() >= 4), pieces::toString);
            open += pieces.isEmpty() ? 0 : 1;
        }
        assertTrue(open > 190);
    }

    @Test
    void manyTinyTargetsEaseTheRule() {
        Grid grid = new Grid(40, 1, 1, new Vec3(10, 10, 10), new Vec3(0, 0, 0));
        Function<int[], Simplicity> rule =
                voxels -> Simplicity.of(grid, List.of(new Target(new Structure("T", voxels), 20)), Settings.DEFAULT);
        Simplicity tiny = rule.apply(new int[] {1, 5, 9});
        assertEquals(3, tiny.mostPieces());

        assertEquals(0.5, tiny.leastPieceCm2());
        Simplicity withStrays = rule.apply(IntStream.concat(IntStream.range(0, 30), IntStream.of(33, 36, 39))
                .toArray());
        assertTrue(withStrays.mostPieces() == 2 && withStrays.leastPieceCm2() > 2.9, withStrays::toString);
    }
}
