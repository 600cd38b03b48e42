package apertura.planning.aperture;

import apertura.model.Beamlet;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Exact pricing of a shape with at most so many pieces, as a shortest path through the leaf rows. A node is a position
 * that a row's opening covers, and it leads to the positions of the next row that meet it. Two scans give all nodes of a
 * row, so the work is linear in the beamlets.
 */
final class ConnectedPricing {
    /** The cheapest path that ends with this opening. */
    private record Trail(
            int row,
            int from,
            int to,
            double cost,
            @Nullable Trail previous) {}

    private static final Trail NONE = new Trail(-1, 0, 0, 0, null);

    private ConnectedPricing() {}

    /** @param leastOverlapMm by how much two rows' openings must overlap to be one piece; negative if a touch will do */
    static ApertureShape cheapest(MlcRules collimator, float[] prices, int mostPieces, double leastOverlapMm) {
        // Entry n is for paths of at most n + 1 pieces: the best so far, and the best through each position of the last
        // row.
        Trail[] best = new Trail[mostPieces];
        Arrays.fill(best, NONE);
        Trail[][] through = new Trail[mostPieces][0];
        for (int row = 0; row < collimator.rowCount(); row++) {
            Runs leftwards = Runs.of(collimator, row, prices, 1);
            Runs rightwards = Runs.of(collimator, row, prices, -1);
            for (int n = mostPieces - 1; n >= 0; n--) {
                Trail[] entries = entries(collimator, row, through[n], n > 0 ? best[n - 1] : NONE, leastOverlapMm);
                through[n] = new Trail[entries.length];
                Arrays.fill(through[n], NONE);
                scan(collimator, row, prices, entries, leftwards, rightwards, 1, through[n]);
                scan(collimator, row, prices, entries, rightwards, leftwards, -1, through[n]);
                for (Trail trail : through[n]) {
                    best[n] = cheaper(best[n], trail);
                }
            }
        }
        ApertureShape shape = ApertureShape.closed(collimator.rowCount());
        for (Trail at = best[mostPieces - 1]; at != null && at.row() >= 0; at = at.previous()) {
            shape.from()[at.row()] = at.from();
            shape.to()[at.row()] = at.to();
        }
        return shape;
    }

    /** For each position, the cheapest run of positions next to it on one side: its price, at most 0, and its far end. */
    private record Runs(double[] prices, int[] ends) {
        /** The runs lie behind a scan that moves by {@code step}. */
        static Runs of(MlcRules collimator, int row, float[] prices, int step) {
            int[] columns = collimator.columns(row);
            Runs runs = new Runs(new double[columns.length], new int[columns.length]);
            for (int i = step > 0 ? 0 : columns.length - 1; i >= 0 && i < columns.length; i += step) {
                double price =
                        continues(collimator, row, i, step) ? runs.prices[i - step] + prices[columns[i - step]] : 0;
                runs.prices[i] = price < 0 ? price : 0;
                runs.ends[i] = price < 0 ? runs.ends[i - step] : i;
            }
            return runs;
        }
    }

    /** Whether an opening can reach the position from the one that a scan has just left. */
    private static boolean continues(MlcRules collimator, int row, int position, int step) {
        int before = position - step;
        return before >= 0
                && before < collimator.columns(row).length
                && !collimator.holeBefore(row, Math.max(before, position));
    }

    /** For each position, the best path to join there: one through the row before, or one after which a new piece begins. */
    private static Trail[] entries(MlcRules collimator, int row, Trail[] above, Trail afresh, double leastOverlapMm) {
        Trail[] entries = new Trail[collimator.columns(row).length];
        int count = collimator.adjoinsPrevious(row) ? above.length : 0;
        for (int i = 0, first = 0; i < entries.length; i++) {
            Beamlet cell = collimator.cell(row, i);
            while (first < count && collimator.cell(row - 1, first).rightMm() - cell.leftMm() < leastOverlapMm) {
                first++;
            }
            entries[i] = afresh;
            for (int j = first;
                    j < count && cell.rightMm() - collimator.cell(row - 1, j).leftMm() > leastOverlapMm;
                    j++) {
                entries[i] = cheaper(entries[i], above[j]);
            }
        }
        return entries;
    }

    /** Improves each position's path by the openings that join the row before at or behind that position. */
    private static void scan(
            MlcRules collimator,
            int row,
            float[] prices,
            Trail[] entries,
            Runs behind,
            Runs ahead,
            int step,
            Trail[] through) {
        int[] columns = collimator.columns(row);
        double cost = 0;
        int joint = 0;
        for (int i = step > 0 ? 0 : columns.length - 1; i >= 0 && i < columns.length; i += step) {
            double joiningHere = entries[i].cost() + behind.prices[i];
            if (!continues(collimator, row, i, step) || joiningHere <= cost) {
                cost = joiningHere;
                joint = i;
            }
            cost += prices[columns[i]];
            if (cost + ahead.prices[i] < through[i].cost()) {
                int one = behind.ends[joint];
                int other = ahead.ends[i];
                through[i] = new Trail(
                        row, Math.min(one, other), Math.max(one, other) + 1, cost + ahead.prices[i], entries[joint]);
            }
        }
    }

    private static Trail cheaper(Trail a, Trail b) {
        return b.cost() < a.cost() ? b : a;
    }
}
