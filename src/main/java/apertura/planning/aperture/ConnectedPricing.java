package apertura.planning.aperture;

import apertura.model.Beamlet;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Exact pricing without interdigitation, as a shortest path. A node is one row's opening; an arc joins it to the
 * openings of the next row that overlap or touch it; a path may begin and end in any row. Running minima make each row
 * quadratic in its length.
 */
final class ConnectedPricing {
    private ConnectedPricing() {}

    /** The cheapest path that ends with this opening. */
    private record Trail(
            int row,
            int from,
            int to,
            double cost,
            @Nullable Trail previous) {}

    static ApertureShape cheapest(MlcRules collimator, float[] prices) {
        Trail none = new Trail(-1, 0, 0, 0, null);
        Trail best = none;
        Trail[][] reach = new Trail[0][];
        for (int row = 0; row < collimator.rowCount(); row++) {
            int[] columns = collimator.columns(row);
            int size = columns.length;
            int[] firstEnd = new int[size];
            int[] lastStart = new int[size];
            boolean joined = collimator.adjoinsPrevious(row);
            if (joined) {
                touching(collimator, row, firstEnd, lastStart);
            }
            // next[a][b] is the best trail whose opening starts at or before a and ends at or after b.
            Trail[][] next = new Trail[size][size];
            for (int a = 0; a < size; a++) {
                Arrays.fill(next[a], none);
                double sum = 0;
                for (int b = a; b < size && (b == a || !collimator.holeBefore(row, b)); b++) {
                    sum += prices[columns[b]];
                    Trail before = joined && lastStart[b] >= 0 && firstEnd[a] < reach.length
                            ? reach[lastStart[b]][firstEnd[a]]
                            : none;
                    if (sum + before.cost() < 0) {
                        next[a][b] = new Trail(row, a, b + 1, sum + before.cost(), before);
                        best = cheaper(best, next[a][b]);
                    }
                }
                for (int b = size - 1; b >= 0; b--) {
                    next[a][b] = cheaper(
                            next[a][b], cheaper(a > 0 ? next[a - 1][b] : none, b + 1 < size ? next[a][b + 1] : none));
                }
            }
            reach = next;
        }
        ApertureShape shape = ApertureShape.closed(collimator.rowCount());
        for (Trail at = best; at != null && at.row() >= 0; at = at.previous()) {
            shape.from()[at.row()] = at.from();
            shape.to()[at.row()] = at.to();
        }
        return shape;
    }

    /** For each position of the row, the first and the last position of the row before that touch it. */
    private static void touching(MlcRules collimator, int row, int[] first, int[] last) {
        int above = collimator.columns(row - 1).length;
        int low = 0;
        int high = -1;
        for (int i = 0; i < first.length; i++) {
            Beamlet cell = collimator.cell(row, i);
            while (low < above && collimator.cell(row - 1, low).rightMm() < cell.leftMm() - Beamlet.TOLERANCE_MM) {
                low++;
            }
            while (high + 1 < above
                    && collimator.cell(row - 1, high + 1).leftMm() < cell.rightMm() + Beamlet.TOLERANCE_MM) {
                high++;
            }
            first[i] = low;
            last[i] = high;
        }
    }

    private static Trail cheaper(Trail a, Trail b) {
        return b.cost() < a.cost() ? b : a;
    }
}
