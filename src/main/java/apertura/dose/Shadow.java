package apertura.dose;

import apertura.model.Leaf;
import apertura.model.Machine;
import apertura.model.Vec3;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Where the leaves must stand to uncover some points of a beam's-eye view, and a margin around each.
 *
 * @param leftMm for each leaf pair; infinite where it stays closed
 */
public record Shadow(double[] boundariesMm, double[] leftMm, double[] rightMm) {
    public static Shadow of(Machine machine, List<Vec3> projectedMm, double marginMm) {
        double[] boundariesMm =
                machine.leafBoundariesMm().stream().mapToDouble(mm -> mm).toArray();
        Shadow shadow =
                new Shadow(boundariesMm, new double[boundariesMm.length - 1], new double[boundariesMm.length - 1]);
        Arrays.fill(shadow.leftMm, Double.POSITIVE_INFINITY);
        Arrays.fill(shadow.rightMm, Double.NEGATIVE_INFINITY);
        for (Vec3 point : projectedMm) {
            for (int pair = shadow.pairAt(point.y() - marginMm);
                    pair < shadow.pairs() && boundariesMm[pair] < point.y() + marginMm;
                    pair++) {
                double asideMm =
                        Math.max(0, Math.max(boundariesMm[pair] - point.y(), point.y() - boundariesMm[pair + 1]));
                if (asideMm < marginMm) {
                    double reachMm = Math.sqrt(marginMm * marginMm - asideMm * asideMm);
                    shadow.leftMm[pair] = Math.min(shadow.leftMm[pair], point.x() - reachMm);
                    shadow.rightMm[pair] = Math.max(shadow.rightMm[pair], point.x() + reachMm);
                }
            }
        }
        return shadow;
    }

    public int pairs() {
        return leftMm.length;
    }

    /** The pair that holds this y or, outside the bank, the nearest. */
    public int pairAt(double yMm) {
        int found = Arrays.binarySearch(boundariesMm, yMm);
        return Math.max(0, Math.min(pairs() - 1, found >= 0 ? found : -found - 2));
    }

    public boolean isOpen(int pair) {
        return leftMm[pair] < rightMm[pair];
    }

    public boolean holds(Vec3 projectedMm) {
        int pair = pairAt(projectedMm.y());
        return projectedMm.x() > leftMm[pair] && projectedMm.x() < rightMm[pair];
    }

    /** Rounded outwards to a tenth of a millimetre. */
    public List<Leaf> leaves() {
        return IntStream.range(0, pairs())
                .filter(this::isOpen)
                .mapToObj(pair -> new Leaf(
                        (boundariesMm[pair] + boundariesMm[pair + 1]) / 2,
                        Math.floor(10 * leftMm[pair]) / 10,
                        Math.ceil(10 * rightMm[pair]) / 10))
                .toList();
    }
}
