package apertura.model;

import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** An opening as strips side by side, as leaf pairs form one. Strip i lies between boundaries i and i + 1, and is open from left to right. */
public record Strips(double[] boundariesMm, double[] leftMm, double[] rightMm) {
    private static final int IN_A_CIRCLE = 80;

    /** Each strip has the area of its part of the circle. */
    static Strips circle(double diameterMm) {
        double radius = diameterMm / 2;
        double[] sines = IntStream.rangeClosed(0, IN_A_CIRCLE)
                .mapToDouble(i -> 2.0 * i / IN_A_CIRCLE - 1)
                .toArray();
        double[] areas = Arrays.stream(sines)
                .map(s -> s * Math.sqrt(1 - s * s) + Math.asin(s))
                .toArray();
        double[] halves = IntStream.range(0, IN_A_CIRCLE)
                .mapToDouble(i -> radius * (areas[i + 1] - areas[i]) * IN_A_CIRCLE / 4)
                .toArray();
        return new Strips(
                Arrays.stream(sines).map(s -> s * radius).toArray(),
                Arrays.stream(halves).map(mm -> -mm).toArray(),
                halves);
    }

    /** Each strip is wider by this much. */
    Strips widened(double gapMm) {
        return new Strips(
                boundariesMm,
                Arrays.stream(leftMm).map(mm -> mm - gapMm / 2).toArray(),
                Arrays.stream(rightMm).map(mm -> mm + gapMm / 2).toArray());
    }

    /** What both leave open. Either blocks all that lies beyond its outer strips. */
    Strips and(Strips other) {
        double lowMm = Math.max(boundariesMm[0], other.boundariesMm[0]);
        double highMm = Math.min(boundariesMm[leftMm.length], other.boundariesMm[other.leftMm.length]);
        double[] both = DoubleStream.concat(Arrays.stream(boundariesMm), Arrays.stream(other.boundariesMm))
                .map(mm -> mm + 0.0)
                .filter(mm -> mm >= lowMm && mm <= highMm)
                .distinct()
                .sorted()
                .toArray();
        double[] left = new double[Math.max(0, both.length - 1)];
        double[] right = new double[left.length];
        for (int strip = 0, own = 0, theirs = 0; strip < left.length; strip++) {
            while (boundariesMm[own + 1] <= both[strip]) {
                own++;
            }
            while (other.boundariesMm[theirs + 1] <= both[strip]) {
                theirs++;
            }
            left[strip] = Math.max(leftMm[own], other.leftMm[theirs]);
            right[strip] = Math.max(left[strip], Math.min(rightMm[own], other.rightMm[theirs]));
        }
        return new Strips(both, left, right);
    }

    /** @param alongY the strips run along the collimator's y, not its x */
    List<Rectangle> rectangles(boolean alongY) {
        return IntStream.range(0, leftMm.length)
                .mapToObj(i -> alongY
                        ? new Rectangle(boundariesMm[i], boundariesMm[i + 1], leftMm[i], rightMm[i])
                        : new Rectangle(leftMm[i], rightMm[i], boundariesMm[i], boundariesMm[i + 1]))
                .toList();
    }
}
