package apertura.io.matrad;

import apertura.io.caseassembly.Nearest;
import apertura.io.files.Limits;
import apertura.model.BadInputException;
import apertura.model.Beamlet;
import java.util.Arrays;
import java.util.BitSet;
import java.util.stream.IntStream;

/**
 * The voxel centres along one axis of a matRad grid.
 *
 * @param stepMm the stated resolution, negative where the centres fall. For slices it is their thickness, which need
 *     not be their distance.
 */
record Axis(double[] centresMm, double stepMm) {
    static final int LONGEST = 100_000;
    /** The share of a step by which rounding may move a centre. */
    private static final double ROUNDING = 0.1;

    private static final int MOST_REFINEMENT = 4;

    static Axis of(double firstMm, double stepMm, int count) {
        return new Axis(
                IntStream.range(0, Limits.count(count, LONGEST, "voxels along one axis"))
                        .mapToDouble(i -> firstMm + i * stepMm)
                        .toArray(),
                stepMm);
    }

    int size() {
        return centresMm.length;
    }

    double firstMm() {
        return centresMm[0];
    }

    boolean isEven() {
        return IntStream.range(0, size())
                .allMatch(i -> Math.abs(centresMm[i] - firstMm() - i * stepMm) <= ROUNDING * Math.abs(stepMm));
    }

    /** Evenly spaced over the same range, and about as fine as the closest two centres. */
    Axis even() {
        if (isEven()) {
            return this;
        }
        double[] sorted = Arrays.stream(centresMm).sorted().toArray();
        double spanMm = sorted[size() - 1] - sorted[0];
        if (!(spanMm > 0) || !Double.isFinite(spanMm)) {
            throw new BadInputException("the positions along one axis of its grid are not distinct numbers");
        }
        Axis byCount = new Axis(sorted, spanMm / (size() - 1));
        double leastMm = IntStream.range(1, size())
                .mapToDouble(i -> sorted[i] - sorted[i - 1])
                .min()
                .orElseThrow();
        int steps = byCount.isEven()
                ? size() - 1
                : (int) Math.min(Math.rint(spanMm / leastMm), MOST_REFINEMENT * (size() - 1.0));
        return of(sorted[0], spanMm / steps, steps + 1);
    }

    /** This even axis, continued to every point whose nearest voxel of the other axis is one of those marked. */
    Axis reaching(Axis other, BitSet marked) {
        double low = Arrays.stream(other.centresMm).min().orElseThrow();
        double high = Arrays.stream(other.centresMm).max().orElseThrow();
        double reachMm = Math.max(high - firstMm(), firstMm() - low) + Math.abs(other.stepMm);
        int room = Limits.count(Math.ceil(reachMm / Math.abs(stepMm)), LONGEST, "voxels along one axis");
        int[] nearest = other.holding(of(firstMm() - room * stepMm, stepMm, 2 * room + 1));
        int from = 0;
        int to = size() - 1;
        for (int i = 0; i < nearest.length; i++) {
            if (nearest[i] >= 0 && marked.get(nearest[i])) {
                from = Math.min(from, i - room);
                to = Math.max(to, i - room);
            }
        }
        return from == 0 && to == size() - 1 ? this : of(firstMm() + from * stepMm, stepMm, to - from + 1);
    }

    /** For each of the other's centres, the voxel of this axis that holds it, or -1. */
    int[] holding(Axis other) {
        int[] nearest = Nearest.indices(other.centresMm, centresMm);
        double[] sorted = Arrays.stream(centresMm).sorted().toArray();
        int last = size() - 1;
        double lowMm = sorted[0] - (last == 0 ? Math.abs(stepMm) : sorted[1] - sorted[0]) / 2;
        double highMm = sorted[last] + (last == 0 ? Math.abs(stepMm) : sorted[last] - sorted[last - 1]) / 2;
        for (int i = 0; i < nearest.length; i++) {
            if (other.centresMm[i] < lowMm - Beamlet.TOLERANCE_MM
                    || other.centresMm[i] > highMm + Beamlet.TOLERANCE_MM) {
                nearest[i] = -1;
            }
        }
        return nearest;
    }

    /** The position of a voxel number that counts from 0 and need not be whole. */
    double atMm(double index) {
        if (isEven()) {
            return firstMm() + index * stepMm;
        }
        int below = (int) Math.max(0, Math.min(size() - 2, Math.floor(index)));
        return centresMm[below] + (index - below) * (centresMm[below + 1] - centresMm[below]);
    }

    Axis shifted(double mm) {
        return new Axis(Arrays.stream(centresMm).map(centre -> centre + mm).toArray(), stepMm);
    }
}
