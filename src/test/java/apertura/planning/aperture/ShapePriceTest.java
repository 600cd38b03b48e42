package apertura.planning.aperture;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import apertura.model.Beamlet;
import apertura.model.Leaf;
import apertura.model.MachineRules;
import apertura.planning.SmallCases;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class ShapePriceTest {
    private static boolean opens(List<Leaf> leaves, double xMm, double yMm) {
        return leaves.stream()
                .anyMatch(leaf -> Math.abs(leaf.yMm() - yMm) < 1 && leaf.leftMm() < xMm && xMm < leaf.rightMm());
    }

    private static int flood(List<Leaf> leaves, double xMm, double yMm, Set<List<Double>> seen) {
        return !opens(leaves, xMm, yMm) || !seen.add(List.of(xMm, yMm))
                ? 0
                : 1
                        + flood(leaves, xMm - 10, yMm, seen)
                        + flood(leaves, xMm + 10, yMm, seen)
                        + flood(leaves, xMm, yMm - 10, seen)
                        + flood(leaves, xMm, yMm + 10, seen);
    }

    @Test
    void theOutlineAndThePiecesMatchCountingCells() {
        Random random = new Random(3);
        for (int trial = 0; trial < 200; trial++) {
            MlcRules beam = new MlcRules(SmallCases.holedBeam(random, 6, 5), MachineRules.NONE);
            float[] prices = new float[beam.beam().beamlets().size()];
            IntStream.range(0, prices.length).forEach(j -> prices[j] = (float) random.nextGaussian());
            ApertureShape shape = Pricing.cheapest(beam, prices);
            List<Leaf> leaves = beam.leaves(shape);
            double edgeMm = 0;
            List<Double> piecesCm2 = new ArrayList<>();
            Set<List<Double>> seen = new HashSet<>();
            for (int j : beam.open(shape)) {
                Beamlet cell = beam.beam().beamlets().get(j);
                for (int side = -10; side <= 10; side += 20) {
                    edgeMm += (opens(leaves, cell.xMm() + side, cell.yMm()) ? 0 : 10)
                            + (opens(leaves, cell.xMm(), cell.yMm() + side) ? 0 : 10);
                }
                int cells = flood(leaves, cell.xMm(), cell.yMm(), seen);
                if (cells > 0) {
                    piecesCm2.add((double) cells);
                }
            }
            assertEquals(edgeMm, new ShapePrice(1).of(beam, shape), 1e-9);
            assertEquals(
                    piecesCm2.stream().sorted().toList(),
                    beam.pieces(shape).stream().map(Piece::areaCm2).sorted().toList());
            BeamletEdges edges = beam.edges();
            IntPredicate open = j -> Arrays.stream(beam.open(shape)).anyMatch(other -> other == j);
            assertEquals(
                    edgeMm,
                    IntStream.range(0, edges.first().length)
                            .filter(e -> open.test(edges.first()[e]) != open.test(edges.second()[e]))
                            .mapToDouble(e -> edges.lengthsMm()[e])
                            .sum(),
                    1e-9);
        }
    }

    @Test
    void thePriceRisesWhileAPlanIsRaggedAndThenReturns() {
        ShapePrice usual = new ShapePrice(1, 0.15);
        ShapePrice dear = usual.adapted(0.2).adapted(0.2);
        assertTrue(dear.perEdgeMm() > 1.3);
        assertEquals(usual, dear.adapted(0.1).adapted(0.1).adapted(0.1));
    }
}
