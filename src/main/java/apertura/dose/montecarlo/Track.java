package apertura.dose.montecarlo;

import java.util.SplittableRandom;
import java.util.function.DoubleUnaryOperator;

/**
 * The path of one electron through water, as nodes at equal distances along it. In matter of another density the same path is stretched, so
 * one track serves many interactions. The electron slows down continuously, and turns once at a random place in each step (the random hinge).
 */
final class Track {
    private static final float NODE_MM = 0.5f;
    static final int MOST_PIECES = (int) (Electrons.LONGEST_MM / NODE_MM) + 2;

    /** An electron with less than this to go, at 0.2 MeV, takes its last step. */
    private static final float LAST_STEP_MM = 0.45f;

    private static final int SHAPES = 32;
    private static final int QUANTILES = 256;

    /** For mean turns from 0 to 1, equally likely turns over their mean. */
    private static final float[] TURNS = turns();

    /** For each node: x, y and z from the start in mm of water, and the energy in MeV that is still to be absorbed. */
    final float[] nodes = new float[4 * (MOST_PIECES + 1)];

    /** One fewer than the nodes. */
    int pieces;

    float pieceMm;
    private final Direction heading = new Direction();

    /** Small turns are Gaussian in the angle. Large ones follow a power law that ends in an even spread over all directions. */
    private static float[] turns() {
        float[] turns = new float[(SHAPES + 1) * QUANTILES];
        for (int shape = 0; shape <= SHAPES; shape++) {
            double mean = Math.min(1, (shape + 0.5) / SHAPES);
            DoubleUnaryOperator integral =
                    mean < 0.3 ? p -> p == 0 ? 0 : p - p * StrictMath.log(p) : p -> StrictMath.pow(p, 2 / mean);
            for (int i = 0; i < QUANTILES; i++) {
                turns[shape * QUANTILES + i] = (float) (QUANTILES
                        * (integral.applyAsDouble((i + 1.0) / QUANTILES)
                                - integral.applyAsDouble((double) i / QUANTILES)));
            }
        }
        return turns;
    }

    void draw(float mev, Direction start, SplittableRandom random) {
        float rangeMm = Electrons.rangeMm(mev) + 0.01f;
        pieces = (int) (rangeMm / NODE_MM) + 1;
        pieceMm = rangeMm / pieces;
        heading.set(start);
        nodes[3] = Electrons.absorbedMev(mev);
        float x = 0;
        float y = 0;
        float z = 0;
        float hingeMm = 0;
        float leftMm = rangeMm;
        float nodeMm = pieceMm;
        for (int node = 1; node <= pieces; ) {
            long bits = random.nextLong();
            float stepMm = leftMm < LAST_STEP_MM ? leftMm : Electrons.stepMm(leftMm);
            float nextHingeMm = leftMm == 0 ? 2 * rangeMm : rangeMm - leftMm + stepMm * 0x1p-16f * (int) (bits >>> 48);
            for (; node <= pieces && nodeMm <= nextHingeMm; node++, nodeMm += pieceMm) {
                float mm = nodeMm - hingeMm;
                nodes[4 * node] = x + mm * heading.x;
                nodes[4 * node + 1] = y + mm * heading.y;
                nodes[4 * node + 2] = z + mm * heading.z;
                nodes[4 * node + 3] = Electrons.absorbedOverMev(Math.abs(rangeMm - nodeMm));
            }
            float mm = nextHingeMm - hingeMm;
            x += mm * heading.x;
            y += mm * heading.y;
            z += mm * heading.z;
            hingeMm = nextHingeMm;
            float mean = Electrons.meanTurn(leftMm);
            float versine = mean * TURNS[(int) (mean * SHAPES) * QUANTILES + ((int) (bits >>> 32) & (QUANTILES - 1))];
            heading.turn(versine < 2 ? versine : 2, (int) bits);
            leftMm -= stepMm;
        }
        nodes[4 * pieces + 3] = 0;
    }
}
