package apertura.planning.arc;

import apertura.model.Machine;
import java.util.Arrays;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Brings a motion within the machine's limits. Each step takes least, greatest and mean values of paths that keep to the
 * leaf speed, so that its result does too, and no later step undoes an earlier one's limit.
 */
final class LeafLimits {
    /** Kept clear of each limit, for the rounding of positions. */
    static final double SLACK_MM = 0.002;

    private final Motion motion;
    private final GantryPath path;
    private final Machine.Limits limits;

    private LeafLimits(Motion motion) {
        this.motion = motion;
        path = motion.path;
        limits = path.machine().limits();
    }

    static void enforce(Motion motion) {
        LeafLimits limits = new LeafLimits(motion);
        GantryPath path = motion.path;
        for (int row = 0; row < path.rowCount(); row++) {
            limits.alongRow(row);
        }
        for (int k = 0; k < path.size(); k++) {
            limits.acrossRows(motion.leftMm[k], motion.rightMm[k], path.carriages(k));
            motion.weightPerDeg[k] =
                    Math.max(path.leastWeightPerDeg(), Math.min(path.mostWeightPerDeg(), motion.weightPerDeg[k]));
        }
    }

    /** Of the runs, the one that the opening overlaps most or lies nearest; without any, the opening's middle alone. */
    static double[] nearest(List<double[]> runsMm, double leftMm, double rightMm) {
        double middleMm = (leftMm + rightMm) / 2;
        return runsMm.stream()
                .max(Comparator.comparingDouble(run -> Math.min(run[1], rightMm) - Math.max(run[0], leftMm)))
                .orElse(new double[] {middleMm, middleMm});
    }

    /** Slows the leaves, then narrows their opening to the beamlets. Where it must close, it closes at its middle. */
    private void alongRow(int row) {
        double[] left =
                slowed(Arrays.stream(motion.leftMm).mapToDouble(mm -> mm[row]).toArray());
        double[] right =
                slowed(Arrays.stream(motion.rightMm).mapToDouble(mm -> mm[row]).toArray());
        for (int k = 0; k < left.length; k++) {
            double[] run = nearest(path.runsMm(k, row), left[k], right[k]);
            left[k] = Math.max(left[k], Math.min(run[0], right[k]));
            right[k] = Math.min(right[k], Math.max(run[1], left[k]));
        }
        left = envelope(left, 1);
        right = envelope(right, -1);
        double halfGapMm = limits.arcGapMm() > 0 ? limits.arcGapMm() / 2 + SLACK_MM : 0;
        for (int k = 0; k < left.length; k++) {
            double middleMm = (left[k] + right[k]) / 2;
            motion.leftMm[k][row] = Math.min(left[k], middleMm - halfGapMm);
            motion.rightMm[k][row] = Math.max(right[k], middleMm + halfGapMm);
        }
    }

    private double[] slowed(double[] pathMm) {
        double[] above = envelope(pathMm, 1);
        double[] below = envelope(pathMm, -1);
        return IntStream.range(0, above.length)
                .mapToDouble(k -> (above[k] + below[k]) / 2)
                .toArray();
    }

    /** The nearest path above (1) or below (−1) that keeps to the leaf speed. */
    private double[] envelope(double[] pathMm, int side) {
        double[] mm = pathMm.clone();
        for (int k = 1; k < mm.length; k++) {
            mm[k] = path.isLast(k - 1) ? mm[k] : side * Math.max(side * mm[k], side * mm[k - 1] - reachMm(k - 1));
        }
        for (int k = mm.length - 2; k >= 0; k--) {
            mm[k] = path.isLast(k) ? mm[k] : side * Math.max(side * mm[k], side * mm[k + 1] - reachMm(k));
        }
        return mm;
    }

    private double reachMm(int point) {
        return Math.max(0, path.reachMmPerDeg() * path.degrees(point) - SLACK_MM);
    }

    private void acrossRows(double[] left, double[] right, Carriages carriages) {
        for (int row = 1; !limits.interdigitation() && row < left.length; row++) {
            part(left, row - 1, right, row);
            part(left, row, right, row - 1);
        }
        gather(left);
        gather(right);
        double farMm = limits.maxRetractionMm();
        double acrossMm = Math.min(limits.maxOvertravelMm(), farMm - limits.arcGapMm());

        double lowMm = Math.max(-farMm, carriages.lowMm());
        double highMm = Math.min(farMm, carriages.highMm());
        double gapMm = limits.arcGapMm() > 0 ? limits.arcGapMm() + SLACK_MM : 0;
        double lastLeftMm = Math.min(Math.min(acrossMm, carriages.lastLeftMm()), highMm - gapMm);
        double firstRightMm = Math.max(Math.max(-acrossMm, carriages.firstRightMm()), lowMm + gapMm);
        for (int row = 0; row < left.length; row++) {
            left[row] = Math.max(lowMm, Math.min(lastLeftMm, left[row]));
            right[row] = Math.min(highMm, Math.max(firstRightMm, right[row]));
        }
    }

    /** Draws back two leaves that pass each other. */
    private static void part(double[] left, int leftRow, double[] right, int rightRow) {
        double middleMm = (left[leftRow] + right[rightRow]) / 2;
        left[leftRow] = Math.min(left[leftRow], middleMm);
        right[rightRow] = Math.max(right[rightRow], middleMm);
    }

    private void gather(double[] bankMm) {
        DoubleSummaryStatistics tips = Arrays.stream(bankMm).summaryStatistics();
        double middleMm = (tips.getMin() + tips.getMax()) / 2;
        double halfMm = limits.maxSpreadMm() / 2 - SLACK_MM;
        Arrays.setAll(bankMm, row -> Math.max(middleMm - halfMm, Math.min(middleMm + halfMm, bankMm[row])));
    }
}
