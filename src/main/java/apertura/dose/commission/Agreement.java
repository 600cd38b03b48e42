package apertura.dose.commission;

import java.util.stream.IntStream;

/** A scan beside what the model computes for it, both relative to the scan's reference reading. */
public record Agreement(Scan scan, double[] measured, double[] computed, double sadMm) {
    /** Shallower doses are mostly electrons from the head, which the model only sketches. */
    public static final double FROM_DEPTH_MM = 15;

    /** In a profile, errors this near the field's edge are matters of position more than of dose. */
    private static final double PENUMBRA_MM = 10;

    /** Beyond this the primary collimator cuts off a large field's corners. */
    private static final double CORNER_MM = 220;

    /** In per cent: of the local dose or, in a profile, of that on the axis. */
    public double errorPercent(int reading) {
        return 100
                * (computed[reading] - measured[reading])
                / (scan.kind() == Scan.Kind.PROFILE ? 1 : measured[reading]);
    }

    /** The readings from 15 mm depth on, less those of a profile in its penumbra. */
    public IntStream judged() {
        return IntStream.range(0, measured.length).filter(i -> {
            Scan.Reading reading = scan.readings().get(i);
            return reading.depthMm() >= FROM_DEPTH_MM
                    && measured[i] > 0
                    && (scan.kind() != Scan.Kind.PROFILE
                            || (Math.abs(reading.outsideMm(sadMm)) > PENUMBRA_MM
                                    && Math.abs(reading.asideMm()) * sadMm / (reading.ssdMm() + reading.depthMm())
                                            < CORNER_MM));
        });
    }

    /** The size of the worst error among the judged readings; 0 without any. */
    public double worstPercent() {
        return judged().mapToDouble(i -> Math.abs(errorPercent(i))).max().orElse(0);
    }

    public double rmsPercent() {
        return Math.sqrt(judged().mapToDouble(i -> errorPercent(i) * errorPercent(i))
                .average()
                .orElse(0));
    }

    /** The mean distance from 80 to 20 % of the axis dose, over the edges that the profile has; NaN without one. */
    double penumbraMm(double[] values) {
        double[] mm = scan.positionsMm();
        return IntStream.of(-1, 1)
                .mapToDouble(way -> Math.abs(crossingMm(mm, values, way, 0.2) - crossingMm(mm, values, way, 0.8)))
                .filter(Double::isFinite)
                .average()
                .orElse(Double.NaN);
    }

    private double crossingMm(double[] mm, double[] values, int way, double level) {
        for (int i = scan.anchor() + way; i >= 0 && i < mm.length; i += way) {
            if (values[i] < level) {
                return mm[i] + (mm[i - way] - mm[i]) * (level - values[i]) / (values[i - way] - values[i]);
            }
        }
        return Double.NaN;
    }
}
