package apertura.planning.arc;

import java.util.List;

/**
 * Where an arc's two carriages stand, if they cannot move. The left bank then stays within {@code spreadMm} of {@code lowMm}
 * and the right bank within that of {@code highMm}, so every opening meets the stretch in which a pair can close.
 */
record Carriages(double lowMm, double highMm, double spreadMm) {
    static final Carriages FREE =
            new Carriages(Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY, Double.POSITIVE_INFINITY);

    private static final double STEP_MM = 5;
    /** What a beamlet is worth that only one bank can cover, beside one that both can. */
    private static final double ONE_BANK = 0.75;

    /** Where they let the leaves use most of these runs of beamlets. */
    static Carriages around(List<double[]> runsMm, double spreadMm) {
        double leastMm = runsMm.stream().mapToDouble(run -> run[0]).min().orElse(0);
        double mostMm = runsMm.stream().mapToDouble(run -> run[1]).max().orElse(0);
        Carriages best = new Carriages((leastMm + mostMm - spreadMm) / 2, (leastMm + mostMm + spreadMm) / 2, spreadMm);
        double bestWorth = best.worth(runsMm);
        for (int below = 0; below * STEP_MM <= mostMm - leastMm - spreadMm; below++) {
            for (int above = 0; (below + above) * STEP_MM <= mostMm - leastMm - spreadMm; above++) {
                Carriages tried = new Carriages(leastMm + below * STEP_MM, mostMm - above * STEP_MM, spreadMm);
                double worth = tried.lastLeftMm() - tried.firstRightMm() < 2 * STEP_MM ? 0 : tried.worth(runsMm);
                if (worth > bestWorth) {
                    best = tried;
                    bestWorth = worth;
                }
            }
        }
        return best;
    }

    private double worth(List<double[]> runsMm) {
        double sum = 0;
        for (double[] run : runsMm) {
            double bothMm = Math.min(run[1], lastLeftMm()) - Math.max(run[0], firstRightMm());
            sum += bothMm > 0
                    ? ONE_BANK * (Math.min(run[1], highMm) - Math.max(run[0], lowMm)) + (1 - ONE_BANK) * bothMm
                    : 0;
        }
        return sum;
    }

    /** The farthest right that a left leaf reaches. */
    double lastLeftMm() {
        return Double.isFinite(spreadMm) ? lowMm + spreadMm : Double.POSITIVE_INFINITY;
    }

    /** The farthest left that a right leaf reaches. */
    double firstRightMm() {
        return Double.isFinite(spreadMm) ? highMm - spreadMm : Double.NEGATIVE_INFINITY;
    }

    /** Whether leaves can open within this run alone. */
    boolean reach(double[] runMm) {
        return runMm[0] < lastLeftMm() && runMm[1] > firstRightMm();
    }
}
