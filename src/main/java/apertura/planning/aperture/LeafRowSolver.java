package apertura.planning.aperture;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Places the leaves of several apertures in one leaf row together, exactly, for a cost that is a sum over beamlets. The
 * dynamic programme sweeps the row from the left; its state says of each aperture whether it is yet to open, open or
 * done, as the digit 0, 1 or 2 of a number in base 3.
 */
public final class LeafRowSolver {
    public static final int MOST_APERTURES = 4;

    /** For each number of apertures: each state's open apertures as bits, and the states where a given one is open. */
    private static final int[][] OPEN_BITS = new int[MOST_APERTURES + 1][];

    private static final int[][][] OPEN_STATES = new int[MOST_APERTURES + 1][][];
    private static final int[] POWERS = {1, 3, 9, 27, 81};

    static {
        for (int count = 0; count <= MOST_APERTURES; count++) {
            OPEN_BITS[count] = new int[POWERS[count]];
            OPEN_STATES[count] = new int[count][];
            for (int k = 0; k < count; k++) {
                int power = POWERS[k];
                OPEN_STATES[count][k] = IntStream.range(0, POWERS[count])
                        .filter(state -> state / power % 3 == 1)
                        .toArray();
                for (int state : OPEN_STATES[count][k]) {
                    OPEN_BITS[count][state] |= 1 << k;
                }
            }
        }
    }

    private LeafRowSolver() {}

    /** An aperture's opening [from, to) must have from ≤ lastFrom and to ≥ firstTo; lastFrom < 0 keeps it closed. */
    public record Freedom(int lastFrom, int firstTo, boolean mayClose) {}

    /**
     * The cheapest openings, as from and to for each aperture in turn; a closed one has both 0.
     *
     * @param costs by position, then by the set of open apertures as bits
     * @param openingCosts what each aperture pays for opening the row at all
     * @param holeBefore positions that no opening may extend left from
     */
    public static int[] solve(float[][] costs, float[] openingCosts, boolean[] holeBefore, List<Freedom> freedoms) {
        int count = freedoms.size();
        int[] bits = OPEN_BITS[count];
        float[] best = new float[bits.length];
        Arrays.fill(best, 1, best.length, Float.POSITIVE_INFINITY);
        short[][] origins = new short[costs.length + 1][bits.length];
        for (int i = 0; i <= costs.length; i++) {
            short[] origin = origins[i];
            for (int state = 0; state < origin.length; state++) {
                origin[state] = (short) state;
            }
            for (int k = 0; k < count; k++) {
                if (i >= freedoms.get(k).firstTo()) {
                    advance(best, origin, OPEN_STATES[count][k], 0, POWERS[k], 0);
                }
            }
            if (i == costs.length || holeBefore[i]) {
                for (int state = 0; state < best.length; state++) {
                    best[state] = bits[state] == 0 ? best[state] : Float.POSITIVE_INFINITY;
                }
            }
            for (int k = 0; k < count && i < costs.length; k++) {
                if (i <= freedoms.get(k).lastFrom()) {
                    advance(best, origin, OPEN_STATES[count][k], -POWERS[k], 0, openingCosts[k]);
                }
            }
            if (i < costs.length) {
                charge(best, bits, costs[i]);
            }
        }
        return trace(origins, cheapestEnd(best, freedoms), count);
    }

    private static void advance(float[] best, short[] origin, int[] states, int fromOffset, int toOffset, float cost) {
        for (int state : states) {
            if (best[state + fromOffset] + cost < best[state + toOffset]) {
                best[state + toOffset] = best[state + fromOffset] + cost;
                origin[state + toOffset] = origin[state + fromOffset];
            }
        }
    }

    private static void charge(float[] best, int[] bits, float[] costs) {
        for (int state = 0; state < best.length; state++) {
            best[state] += costs[bits[state]];
        }
    }

    private static int cheapestEnd(float[] best, List<Freedom> freedoms) {
        int end = 0;
        float least = Float.POSITIVE_INFINITY;
        for (int state = 0; state < best.length; state++) {
            boolean better = best[state] < least;
            for (int k = 0; better && k < freedoms.size(); k++) {
                better = freedoms.get(k).mayClose() || state / POWERS[k] % 3 == 2;
            }
            if (better) {
                least = best[state];
                end = state;
            }
        }
        return end;
    }

    private static int[] trace(short[][] origins, int end, int count) {
        int[] openings = new int[2 * count];
        int state = end;
        for (int i = origins.length - 1; i >= 0; i--) {
            int before = origins[i][state];
            for (int k = 0; k < count && before != state; k++) {
                int digit = before / POWERS[k] % 3;
                if (digit != state / POWERS[k] % 3) {
                    openings[2 * k + digit] = i;
                }
            }
            state = before;
        }
        return openings;
    }
}
