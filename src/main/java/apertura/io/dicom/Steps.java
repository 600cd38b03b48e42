package apertura.io.dicom;

import apertura.model.Decimals;
import java.util.Arrays;
import java.util.stream.IntStream;

/** The distances between neighbouring planes. */
final class Steps {
    /** Steps that differ by less than this share are the same step, rounded differently. */
    private static final double ALIKE = 0.06;

    private Steps() {}

    static double[] between(double[] planesMm) {
        return IntStream.range(1, planesMm.length)
                .mapToDouble(i -> planesMm[i] - planesMm[i - 1])
                .toArray();
    }

    static boolean alike(double one, double other) {
        return Math.abs(one - other) <= ALIKE * Math.min(one, other);
    }

    /** The median of the largest group of like steps; of two such groups, the finer. There must be a step. */
    static double commonest(double[] steps) {
        double[] sorted = Arrays.stream(steps).sorted().toArray();
        double best = sorted[0];
        for (int from = 0, to = 0, most = 0; from < sorted.length; from++) {
            while (to < sorted.length && alike(sorted[from], sorted[to])) {
                to++;
            }
            if (to - from > most) {
                most = to - from;
                best = sorted[(from + to - 1) / 2];
            }
        }
        return best;
    }

    /** Whether a step is one of three or more like ones in a row: a spacing that was meant, and not a gap. */
    static boolean isInRun(double[] steps, int index) {
        int like = 1;
        for (int way = -1; way <= 1; way += 2) {
            for (int i = index + way;
                    like < 3 && i >= 0 && i < steps.length && alike(steps[i], steps[index]);
                    i += way) {
                like++;
            }
        }
        return like >= 3;
    }

    /** The indices of the steps that are much wider than those around them. */
    static int[] gaps(double[] steps) {
        double usual = steps.length == 0 ? 0 : commonest(steps);
        return IntStream.range(0, steps.length)
                .filter(i -> {
                    double beside = Math.max(i > 0 ? steps[i - 1] : 0, i + 1 < steps.length ? steps[i + 1] : 0);
                    return !isInRun(steps, i) && (steps[i] > 1.5 * usual || (beside > 0 && steps[i] > 1.5 * beside));
                })
                .toArray();
    }

    static String mm(double value) {
        return Decimals.plain(Math.rint(100 * value) / 100);
    }
}
