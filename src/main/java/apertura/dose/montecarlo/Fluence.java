package apertura.dose.montecarlo;

import apertura.delivery.Exposure;
import apertura.dose.FluenceCells;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;

/** The monitor units that pass each cell of 1 mm in the isocentre plane, with all that jaws and leaves do to them. */
final class Fluence {
    /** A rounded tip passes exp(−√(x/a)) at a distance x behind it. This is a, for tungsten with a radius of 80 to 170 mm. */
    private static final double TIP_MM = 0.4;

    /** That curve as four steps of equal height. Each reaches this many a beyond the edge that would pass as much. */
    private static final double[] TIP_STEPS = tipSteps(4);

    /** How far a leaf's tongue or groove shades the opening beside it. */
    private static final double TONGUE_MM = 0.3;

    final int firstX;
    final int firstY;
    final int nx;
    final int ny;

    /** Row by row, times the beam's profile. The first cell's centre lies at {@link #firstX} and {@link #firstY} mm. */
    final float[] values;

    private final FluenceCells cells;
    private double[] jaws = new double[4];
    private boolean alongY;

    /** The cells go on for a margin of at least 2 mm around what the jaws leave open. */
    Fluence(List<Exposure> exposures, double transmission, float[] profileByMm, int marginMm) {
        double[] box = FluenceCells.box(exposures, profileByMm.length);
        firstX = (int) Math.floor(box[0]) - marginMm;
        firstY = (int) Math.floor(box[2]) - marginMm;
        nx = (int) Math.ceil(box[1]) + marginMm + 1 - firstX;
        ny = (int) Math.ceil(box[3]) + marginMm + 1 - firstY;
        cells = new FluenceCells(firstX, firstY, nx, ny);
        for (Exposure exposure : exposures) {
            jaws = cells.addLeakage(exposure, box, transmission);
            open(exposure, (1 - transmission) * exposure.mu());
        }
        values = new float[nx * ny];
        cells.fill(values, profileByMm);
    }

    private static double[] tipSteps(int count) {
        // The tip passes t at x = a·ln²t, whose integral over t this is, and whose mean is 2a.
        DoubleUnaryOperator integral = t -> t == 0 ? 0 : t * (StrictMath.log(t) * (StrictMath.log(t) - 2) + 2);
        return IntStream.range(0, count)
                .mapToDouble(i ->
                        count * (integral.applyAsDouble((i + 1.0) / count) - integral.applyAsDouble((double) i / count))
                                - 2)
                .toArray();
    }

    private void open(Exposure exposure, double mu) {
        double[] gaps = exposure.gapsMm();
        alongY = exposure.leaves() == Exposure.Leaves.ALONG_Y;
        if (exposure.leaves() == Exposure.Leaves.NONE) {
            for (int at = 0; at < gaps.length; at += 4) {
                add(gaps[at], gaps[at + 1], gaps[at + 2], gaps[at + 3], mu);
            }
            return;
        }
        int tips = alongY ? 2 : 0;
        int sides = 2 - tips;
        for (int at = 0; at < gaps.length; at += 4) {
            double left = gaps[at + tips];
            double right = gaps[at + tips + 1];
            double low = gaps[at + sides];
            double high = gaps[at + sides + 1];
            if (left >= right || high <= jaws[sides] || low >= jaws[sides + 1]) {
                continue;
            }
            double tipMm = Math.min(TIP_MM, (right - left) / 4);
            for (double step : TIP_STEPS) {
                add(left - step * tipMm, right + step * tipMm, low, high, mu / TIP_STEPS.length);
            }
            for (int neighbour = at - 4; neighbour <= at + 4; neighbour += 8) {
                if (neighbour >= 0 && neighbour < gaps.length) {
                    double from = neighbour < at ? low : high - TONGUE_MM;
                    add(left, right, from, from + TONGUE_MM, -mu);
                    add(
                            Math.max(left, gaps[neighbour + tips]),
                            Math.min(right, gaps[neighbour + tips + 1]),
                            from,
                            from + TONGUE_MM,
                            mu);
                }
            }
        }
    }

    /** A rectangle along and across the leaves' travel, as far as the jaws leave it open. */
    private void add(double left, double right, double low, double high, double mu) {
        if (alongY) {
            cells.add(low, high, left, right, jaws, mu);
        } else {
            cells.add(left, right, low, high, jaws, mu);
        }
    }
}
