package apertura.delivery;

import apertura.model.BadInputException;
import apertura.model.Beamlet;
import apertura.model.Decimals;
import apertura.model.Machine;
import java.util.function.IntPredicate;

/** The limits that leaves must keep to at every moment, in a segment as in an arc. */
record LeafRules(LeafBank bank, Machine.Limits limits) {
    private static final double SLACK_MM = Beamlet.TOLERANCE_MM;

    /**
     * Refuses the first pair that breaks one, by its place and the rule.
     *
     * @param placed the pairs whose positions count
     * @param open those that must keep the least gap
     */
    void check(double[] leftMm, double[] rightMm, IntPredicate placed, IntPredicate open) {
        double leastMm = Double.POSITIVE_INFINITY;
        double mostMm = Double.NEGATIVE_INFINITY;
        for (int pair = 0; pair < leftMm.length; pair++) {
            if (!placed.test(pair)) {
                continue;
            }
            leastMm = Math.min(leastMm, leftMm[pair]);
            mostMm = Math.max(mostMm, rightMm[pair]);
            atMost(
                    pair,
                    Math.max(-leftMm[pair], rightMm[pair]),
                    limits.maxRetractionMm(),
                    "draws a leaf back %s from the axis, but maxRetractionMm");
            atMost(
                    pair,
                    Math.max(leftMm[pair], -rightMm[pair]),
                    limits.maxOvertravelMm(),
                    "has a leaf %s past the axis, but maxOvertravelMm");
            if (open.test(pair) && rightMm[pair] - leftMm[pair] < limits.minGapMm() - SLACK_MM) {
                throw broken(
                        pair,
                        "opens by " + mm(rightMm[pair] - leftMm[pair]) + ", but minGapMm is "
                                + Decimals.plain(limits.minGapMm()));
            }
            if (!limits.interdigitation()
                    && pair > 0
                    && placed.test(pair - 1)
                    && Math.max(leftMm[pair] - rightMm[pair - 1], leftMm[pair - 1] - rightMm[pair]) > SLACK_MM) {
                throw broken(
                        pair,
                        "passes the opposite leaf of its neighbour, but the machine allows no interdigitation; plan again without interdigitation");
            }
        }
        for (int pair = 0; pair < leftMm.length; pair++) {
            if (placed.test(pair)) {
                atMost(
                        pair,
                        Math.max(leftMm[pair] - leastMm, mostMm - rightMm[pair]),
                        limits.maxSpreadMm(),
                        "has a leaf %s ahead of another of its bank, but maxSpreadMm");
            }
        }
    }

    private void atMost(int pair, double valueMm, double limitMm, String rule) {
        if (valueMm > limitMm + SLACK_MM) {
            throw broken(pair, rule.replace("%s", mm(valueMm)) + " is " + Decimals.plain(limitMm));
        }
    }

    BadInputException broken(int pair, String rule) {
        return new BadInputException("the leaf pair at y = " + mm(bank.centreMm(pair)) + " " + rule);
    }

    static String mm(double value) {
        return Decimals.plain(LeafBank.tidy(value)) + " mm";
    }
}
