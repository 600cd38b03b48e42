package apertura.structures;

import apertura.model.BadInputException;
import java.util.Arrays;
import java.util.List;

/** Where lines of constant y cross a set of outlines. Between the first and second crossing is inside, and so on. */
final class Scanlines {
    /** Far above real contours; it bounds the work on one that zigzags. */
    private static final int MOST_CROSSINGS = 20_000_000;

    /** Takes one stretch of a line that lies inside. */
    @FunctionalInterface
    interface Run {
        void accept(int line, double fromX, double toX);
    }

    private Scanlines() {}

    /** The lines' y must ascend. */
    static void runs(List<double[]> outlines, double[] linesY, Run run) {
        int[] start = new int[linesY.length + 1];
        int[][] firstLines = new int[outlines.size()][];
        long total = 0;
        for (int o = 0; o < outlines.size(); o++) {
            double[] outline = outlines.get(o);
            int[] first = new int[outline.length / 2];
            for (int p = 0; p < first.length; p++) {
                int found = Arrays.binarySearch(linesY, outline[2 * p + 1] + 0.0);
                first[p] = found < 0 ? -found - 1 : found;
            }
            for (int p = 0, q = first.length - 1; p < first.length; q = p++) {
                total += Math.abs(first[p] - first[q]);
                if (total > MOST_CROSSINGS) {
                    throw new BadInputException("the contours of one plane are too intricate to be a structure's");
                }
                for (int line = Math.min(first[p], first[q]); line < Math.max(first[p], first[q]); line++) {
                    start[line + 1]++;
                }
            }
            firstLines[o] = first;
        }
        for (int line = 0; line < linesY.length; line++) {
            start[line + 1] += start[line];
        }
        double[] crossings = new double[(int) total];
        int[] next = start.clone();
        for (int o = 0; o < outlines.size(); o++) {
            double[] xy = outlines.get(o);
            int[] first = firstLines[o];
            for (int p = 0, q = first.length - 1; p < first.length; q = p++) {
                for (int line = Math.min(first[p], first[q]); line < Math.max(first[p], first[q]); line++) {
                    double t = (linesY[line] - xy[2 * q + 1]) / (xy[2 * p + 1] - xy[2 * q + 1]);
                    crossings[next[line]++] = xy[2 * q] + t * (xy[2 * p] - xy[2 * q]);
                }
            }
        }
        for (int line = 0; line < linesY.length; line++) {
            Arrays.sort(crossings, start[line], start[line + 1]);
            for (int c = start[line]; c + 1 < start[line + 1]; c += 2) {
                run.accept(line, crossings[c], crossings[c + 1]);
            }
        }
    }

    /** The width inside is linear in y between corners, so each band's middle line gives its area exactly. */
    static double areaMm2(List<double[]> outlines) {
        double[] corners = new double
                [outlines.stream().mapToInt(outline -> outline.length / 2).sum()];
        int count = 0;
        for (double[] outline : outlines) {
            for (int i = 1; i < outline.length; i += 2) {
                corners[count++] = outline[i];
            }
        }
        Arrays.sort(corners);
        double[] middles = new double[count];
        double[] heights = new double[count];
        int bands = 0;
        for (int i = 1; i < count; i++) {
            if (corners[i] - corners[i - 1] > 1e-9) {
                middles[bands] = (corners[i] + corners[i - 1]) / 2;
                heights[bands++] = corners[i] - corners[i - 1];
            }
        }
        double[] area = {0};
        runs(outlines, Arrays.copyOf(middles, bands), (line, from, to) -> area[0] += (to - from) * heights[line]);
        return area[0];
    }
}
