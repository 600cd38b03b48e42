package apertura.planning.arc;

import apertura.delivery.ArcFluence;
import apertura.model.Arc;
import apertura.model.BeamAngle;
import apertura.model.BeamGeometry;
import apertura.model.Sector;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;

/** Where every leaf stands at every control point, and the weight given per degree from each point on. Mutable. */
final class Motion {
    final GantryPath path;

    /** By point, then by row. */
    final double[][] leftMm;

    final double[][] rightMm;
    final double[] weightPerDeg;

    Motion(GantryPath path) {
        this.path = path;
        leftMm = new double[path.size()][path.rowCount()];
        rightMm = new double[path.size()][path.rowCount()];
        weightPerDeg = new double[path.size()];
    }

    Motion copy() {
        Motion copy = new Motion(path);
        for (int k = 0; k < path.size(); k++) {
            copy.leftMm[k] = leftMm[k].clone();
            copy.rightMm[k] = rightMm[k].clone();
            copy.weightPerDeg[k] = weightPerDeg[k];
        }
        return copy;
    }

    /** Each row open over its longest run of beamlets, at an even weight. */
    static Motion open(GantryPath path, double totalWeight) {
        Motion motion = new Motion(path);
        Arrays.fill(motion.weightPerDeg, totalWeight / path.totalDeg());
        for (int k = 0; k < path.size(); k++) {
            for (int row = 0; row < path.rowCount(); row++) {
                double[] run = path.runsMm(k, row).stream()
                        .max(Comparator.comparingDouble(r -> r[1] - r[0]))
                        .orElse(new double[2]);
                motion.leftMm[k][row] = run[0];
                motion.rightMm[k][row] = run[1];
            }
        }
        return motion;
    }

    /**
     * As the earlier arcs are at each point's angle: the same pass of them, where they have so many. Empty unless they
     * pass most of the points.
     */
    static Optional<Motion> like(GantryPath path, List<Arc> arcs) {
        Motion motion = new Motion(path);
        Map<Long, Integer> passes = new HashMap<>();
        int found = 0;
        for (int k = 0; k < path.size(); k++) {
            BeamGeometry beam = path.cells(k).beam().geometry();
            double atDeg = Sector.signed(beam.angle().gantryDeg());
            List<Arc> passing = arcs.stream()
                    .filter(arc -> interval(arc, atDeg) >= 0
                            && (arc.geometry() == null || ArcFluence.inOnePlane(arc.geometry(), beam)))
                    .toList();
            if (!passing.isEmpty()) {
                motion.take(
                        k,
                        passing.get((passes.merge(Math.round(100 * atDeg), 1, Integer::sum) - 1) % passing.size()),
                        atDeg);
                found++;
            }
        }
        return 10 * found >= 8 * path.size() ? Optional.of(motion) : Optional.empty();
    }

    /** The last interval that holds the angle, or −1. */
    private static int interval(Arc arc, double atDeg) {
        return IntStream.range(0, arc.points().size() - 1)
                .filter(i -> share(arc, i, atDeg) > -1e-6 && share(arc, i, atDeg) < 1 + 1e-6)
                .max()
                .orElse(-1);
    }

    private static double share(Arc arc, int interval, double atDeg) {
        Arc.Point from = arc.points().get(interval);
        return (atDeg - Sector.signed(from.angle().gantryDeg()))
                / Arc.turnDeg(from, arc.points().get(interval + 1));
    }

    private void take(int point, Arc arc, double atDeg) {
        int interval = interval(arc, atDeg);
        Arc.Point from = arc.points().get(interval);
        Arc.Point to = arc.points().get(interval + 1);
        double share = share(arc, interval, atDeg);
        weightPerDeg[point] = (to.weight() - from.weight()) / Math.abs(Arc.turnDeg(from, to));
        for (int row = 0; row < path.rowCount(); row++) {
            int at = Collections.binarySearch(
                    arc.boundariesMm(),
                    (path.boundariesMm().get(row) + path.boundariesMm().get(row + 1)) / 2);
            int theirs = at >= 0 ? at : -at - 2;
            if (theirs >= 0 && theirs < arc.rowCount()) {
                leftMm[point][row] = from.leftMm()[theirs] + share * (to.leftMm()[theirs] - from.leftMm()[theirs]);
                rightMm[point][row] = from.rightMm()[theirs] + share * (to.rightMm()[theirs] - from.rightMm()[theirs]);
            }
        }
    }

    /** Puts the other points on the straight way between these. */
    void fillBetween(int[] points) {
        for (int n = 0; n + 1 < points.length; n++) {
            int from = points[n];
            int to = points[n + 1];
            for (int k = from + 1; k < to; k++) {
                double share = path.degrees(from, k) / path.degrees(from, to);
                weightPerDeg[k] = weightPerDeg[from];
                for (int row = 0; row < path.rowCount(); row++) {
                    leftMm[k][row] = leftMm[from][row] + share * (leftMm[to][row] - leftMm[from][row]);
                    rightMm[k][row] = rightMm[from][row] + share * (rightMm[to][row] - rightMm[from][row]);
                }
            }
        }
    }

    /** Those with any weight. Positions are rounded to a micrometre. */
    List<Arc> arcs(boolean computed) {
        List<Arc> arcs = new ArrayList<>();
        List<Arc.Point> points = new ArrayList<>();
        double weight = 0;
        for (int k = 0; k < path.size(); k++) {
            BeamAngle angle = path.cells(k).beam().angle();
            points.add(new Arc.Point(
                    computed ? new BeamAngle(angle.gantryDeg(), angle.couchDeg()) : angle,
                    weight,
                    rounded(leftMm[k]),
                    rounded(rightMm[k])));
            weight += weightPerDeg[k] * path.degrees(k);
            if (path.isLast(k)) {
                BeamGeometry geometry = path.cells(k).beam().geometry();
                if (weight > 0) {
                    arcs.add(new Arc(
                            path.boundariesMm(),
                            points,
                            computed ? geometry.at(points.get(0).angle(), geometry.collimatorDeg()) : null));
                }
                points.clear();
                weight = 0;
            }
        }
        return arcs;
    }

    private static double[] rounded(double[] mm) {
        return Arrays.stream(mm).map(x -> Math.round(x * 1e3) / 1e3).toArray();
    }
}
