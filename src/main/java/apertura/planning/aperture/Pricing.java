package apertura.planning.aperture;

import apertura.model.Beamlet;
import java.util.List;

/** Finds the aperture whose beamlet prices have the least sum. */
public final class Pricing {
    private static final int BISECTIONS = 14;

    private Pricing() {}

    /**
     * The cheapest legal shape, or the closed one if no beamlet has a negative price or no shape is large enough. It is
     * exact unless a least area binds. Pieces that are too small are dropped. If too little is left, area earns the smallest
     * reward that makes it enough, which gives the cheapest shape of at least the area found.
     * A shape that the machine cannot form is narrowed until it can.
     */
    public static ApertureShape cheapest(MlcRules collimator, float[] prices) {
        ApertureShape shape = largeEnough(collimator, prices);
        float[] narrowed = prices;
        while (!shape.isEmpty() && !collimator.isInReach(shape)) {
            narrowed = Narrowing.of(collimator, shape, narrowed);
            shape = largeEnough(collimator, narrowed);
        }
        return shape;
    }

    private static boolean hasArea(MlcRules collimator, ApertureShape shape) {
        return !shape.isEmpty()
                && collimator.areaCm2(shape) >= collimator.rules().minAreaCm2();
    }

    private static ApertureShape largeEnough(MlcRules collimator, float[] prices) {
        ApertureShape shape = ignoringArea(collimator, prices);
        ApertureShape large = withoutSmallPieces(collimator, shape);
        if (shape.isEmpty() || hasArea(collimator, large)) {
            return large;
        }
        List<Beamlet> beamlets = collimator.beam().beamlets();
        double low = 0;
        double high = 0;
        for (int j = 0; j < prices.length; j++) {
            high = Math.max(
                    high,
                    prices[j] < Narrowing.BARRED
                            ? 4 * Math.abs(prices[j]) / beamlets.get(j).areaCm2()
                            : 0);
        }
        ApertureShape best = ApertureShape.closed(collimator.rowCount());
        float[] rewarded = new float[prices.length];
        for (int k = 0; k < BISECTIONS; k++) {
            double reward = (low + high) / 2;
            for (int j = 0; j < prices.length; j++) {
                rewarded[j] = (float) (prices[j] - reward * beamlets.get(j).areaCm2());
            }
            shape = withoutSmallPieces(collimator, ignoringArea(collimator, rewarded));
            if (hasArea(collimator, shape)) {
                best = shape;
                high = reward;
            } else {
                low = reward;
            }
        }
        return best;
    }

    /** The least price of any shape under no rules, which is a lower bound under all. */
    public static double least(MlcRules collimator, float[] prices) {
        return collimator.price(rowByRow(collimator, prices), prices);
    }

    private static ApertureShape ignoringArea(MlcRules collimator, float[] prices) {
        if (collimator.rules().noInterdigitation()) {
            return ConnectedPricing.cheapest(collimator, prices, 1, collimator.leastOverlapMm());
        }
        ApertureShape free = rowByRow(collimator, prices);
        int mostPieces = collimator.simplicity().mostPieces();
        return collimator.simplicity().binds() && collimator.pieces(free).size() > mostPieces
                ? ConnectedPricing.cheapest(collimator, prices, mostPieces, collimator.leastOverlapMm())
                : free;
    }

    private static ApertureShape withoutSmallPieces(MlcRules collimator, ApertureShape shape) {
        ApertureShape rest = shape;
        for (Piece piece : collimator.pieces(shape)) {
            rest = collimator.simplicity().isLarge(piece) ? rest : piece.closedIn(rest);
        }
        return rest;
    }

    /** Kadane's minimum-sum interval in each row. */
    private static ApertureShape rowByRow(MlcRules collimator, float[] prices) {
        ApertureShape shape = ApertureShape.closed(collimator.rowCount());
        for (int row = 0; row < collimator.rowCount(); row++) {
            int[] columns = collimator.columns(row);
            double best = 0;
            double running = 0;
            int start = 0;
            for (int i = 0; i < columns.length; i++) {
                if (running >= 0 || collimator.holeBefore(row, i)) {
                    running = 0;
                    start = i;
                }
                running += prices[columns[i]];
                if (running < best) {
                    best = running;
                    shape.from()[row] = start;
                    shape.to()[row] = i + 1;
                }
            }
        }
        return shape;
    }
}
