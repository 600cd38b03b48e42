package apertura.structures;

import java.util.Arrays;
import java.util.BitSet;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.function.IntConsumer;

/**
 * The shape between two neighbouring contour planes. What only one plane holds recedes towards the other in the order
 * that interpolated distances give, and at the pace that keeps the area linear in z. So the surface is smooth, while
 * the volume stays that of the slabs.
 */
final class Blend {
    private static final float DIAGONAL = (float) Math.sqrt(2);
    private static final float FAR = 1e6f;
    /** An outline that jumps further than this from one slice to the next has met a new part, not a slope. */
    private static final double LEDGE_MM = 10;

    /** Takes a cell, and the share of the way to the other plane for which it stays inside. */
    @FunctionalInterface
    interface Reach {
        void accept(int cell, double share);
    }

    private final Lattice lattice;
    private final BitSet below;
    private final BitSet above;
    private final float[] toBelow;
    private final float[] toAbove;

    /** The lattice has a cell to spare round both sets of outlines. */
    Blend(Lattice lattice, List<double[]> lower, List<double[]> upper) {
        this.lattice = lattice;
        below = new BitSet();
        above = new BitSet();
        lattice.inside(lower, below::set);
        lattice.inside(upper, above::set);
        toBelow = distances(below, lower.get(0));
        toAbove = distances(above, upper.get(0));
    }

    void shared(IntConsumer cells) {
        BitSet both = (BitSet) below.clone();
        both.and(above);
        both.stream().forEach(cells);
    }

    /** The cells of one plane alone. Their area falls with this power of the way that is left. */
    void receding(boolean fromBelow, double power, Reach reach) {
        BitSet alone = (BitSet) (fromBelow ? below : above).clone();
        alone.andNot(fromBelow ? above : below);
        float[] own = fromBelow ? toBelow : toAbove;
        float[] other = fromBelow ? toAbove : toBelow;
        for (int cell = alone.nextSetBit(0); cell >= 0; cell = alone.nextSetBit(cell)) {
            int[] piece = take(alone, cell);
            DoubleSummaryStatistics away =
                    Arrays.stream(piece).mapToDouble(at -> other[at]).summaryStatistics();
            // A piece that meets nothing on the other plane ends half-way, as a whole structure does, and a wide ledge
            // nearly so.
            double slope = away.getMin() >= 1 ? 0 : Math.min(1, LEDGE_MM / (away.getMax() * lattice.dxMm()));
            recede(piece, own, other, power, (at, share) -> reach.accept(at, 0.5 + slope * (share - 0.5)));
        }
    }

    /** Removes the cells that hang together with this one, and returns them. */
    private int[] take(BitSet cells, int first) {
        int nx = lattice.nx();
        int[] sides = {-1, 1, -nx - 1, -nx, -nx + 1, nx - 1, nx, nx + 1};
        int[] piece = {first};
        int count = 1;
        cells.clear(first);
        for (int i = 0; i < count; i++) {
            for (int side : sides) {
                int next = piece[i] + side;
                if (next >= 0 && cells.get(next)) {
                    cells.clear(next);
                    piece = count < piece.length ? piece : Arrays.copyOf(piece, 2 * count);
                    piece[count++] = next;
                }
            }
        }
        return Arrays.copyOf(piece, count);
    }

    private static void recede(int[] piece, float[] own, float[] other, double power, Reach reach) {
        // Positive floats sort as their bits do.
        long[] order = Arrays.stream(piece)
                .mapToLong(cell -> (long) Float.floatToIntBits(other[cell] / own[cell]) << 32 | cell)
                .toArray();
        Arrays.sort(order);
        for (int from = 0, to = 0; from < order.length; from = to) {
            while (to < order.length && order[to] >> 32 == order[from] >> 32) {
                to++;
            }
            double rank = (from + to) / 2.0 / order.length;
            double share = 1 - Math.pow(rank, 1 / power);
            for (int i = from; i < to; i++) {
                reach.accept((int) order[i], share);
            }
        }
    }

    /** Each cell's chamfer distance from the edge of the set, in cells. */
    private float[] distances(BitSet inside, double[] outline) {
        int nx = lattice.nx();
        float[] d = new float[nx * lattice.ny()];
        Arrays.fill(d, FAR);
        if (inside.isEmpty()) {
            // An outline too thin to hold a cell still says where the shape is heading.
            for (int i = 0; i < outline.length; i += 2) {
                d[
                        (int) Math.rint((outline[i] - lattice.x0Mm()) / lattice.dxMm())
                                + nx * (int) Math.rint((outline[i + 1] - lattice.y0Mm()) / lattice.dyMm())] = 0.5f;
            }
        }
        int[] sides = {-1, 1, -nx, nx};
        for (int cell = inside.nextSetBit(nx); cell >= 0 && cell < d.length - nx; cell = inside.nextSetBit(cell + 1)) {
            for (int side : sides) {
                if (!inside.get(cell + side)) {
                    d[cell] = 0.5f;
                    d[cell + side] = 0.5f;
                }
            }
        }
        for (int way = 1; way >= -1; way -= 2) {
            for (int row = 1; row < lattice.ny(); row++) {
                int first = way > 0 ? row * nx : (lattice.ny() - row) * nx - 1;
                for (int cell = first + way, i = 1; i < nx - 1; i++, cell += way) {
                    int behind = cell - way * nx;
                    float straight = least(d[cell - way], d[behind]) + 1;
                    d[cell] = least(d[cell], least(straight, least(d[behind - 1], d[behind + 1]) + DIAGONAL));
                }
            }
        }
        return d;
    }

    private static float least(float a, float b) {
        return a < b ? a : b;
    }
}
