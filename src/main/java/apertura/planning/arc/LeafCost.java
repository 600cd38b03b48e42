package apertura.planning.arc;

/** What a motion costs apart from its dose: a price on ragged edges, and a steep one on breaking the machine's limits. */
final class LeafCost {
    /** A step between neighbouring leaves below this is priced quadratically. */
    private static final double SMOOTH_MM = 3;

    /** Leaves are held this far inside their reach, since a penalty gives a little. */
    private static final double OF_REACH = 0.96;

    private final GantryPath path;
    private final int[] points;
    private final double perEdgeMm;
    private final double perMm2;

    /**
     * @param perEdgeMm for each degree of the arc
     * @param perMm2 for each degree, and beyond a limit
     */
    LeafCost(GantryPath path, int[] points, double perEdgeMm, double perMm2) {
        this.path = path;
        this.points = points;
        this.perEdgeMm = perEdgeMm * path.totalDeg() / points.length;
        this.perMm2 = perMm2 * path.totalDeg() / points.length;
    }

    /** Its slopes are added to those given. */
    double of(Motion motion, Motion slopes) {
        double sum = 0;
        for (int n = 0; n < points.length; n++) {
            int k = points[n];
            sum += ofBank(motion.leftMm[k], slopes.leftMm[k]) + ofBank(motion.rightMm[k], slopes.rightMm[k]);
            for (int row = 1; !path.machine().limits().interdigitation() && row < path.rowCount(); row++) {
                sum += beyond(motion.leftMm[k], slopes.leftMm[k], row, motion.rightMm[k], slopes.rightMm[k], row - 1, 0)
                        + beyond(
                                motion.leftMm[k],
                                slopes.leftMm[k],
                                row - 1,
                                motion.rightMm[k],
                                slopes.rightMm[k],
                                row,
                                0);
            }
            if (!path.isLast(k)) {
                int next = points[n + 1];
                double reachMm = OF_REACH * path.reachMmPerDeg() * path.degrees(k, next);
                sum += ofTravel(motion.leftMm, slopes.leftMm, k, next, reachMm)
                        + ofTravel(motion.rightMm, slopes.rightMm, k, next, reachMm);
            }
        }
        return sum;
    }

    private double ofTravel(double[][] mm, double[][] slopes, int from, int to, double reachMm) {
        double sum = 0;
        for (int row = 0; row < path.rowCount(); row++) {
            sum += beyond(mm[from], slopes[from], row, mm[to], slopes[to], row, reachMm)
                    + beyond(mm[to], slopes[to], row, mm[from], slopes[from], row, reachMm);
        }
        return sum;
    }

    private double ofBank(double[] mm, double[] slopes) {
        double sum = 0;
        int first = 0;
        int last = 0;
        for (int row = 1; row < mm.length; row++) {
            double stepMm = mm[row] - mm[row - 1];
            double size = Math.sqrt(stepMm * stepMm + SMOOTH_MM * SMOOTH_MM);
            sum += perEdgeMm * (size - SMOOTH_MM);
            slopes[row] += perEdgeMm * stepMm / size;
            slopes[row - 1] -= perEdgeMm * stepMm / size;
            first = mm[row] < mm[first] ? row : first;
            last = mm[row] > mm[last] ? row : last;
        }
        return sum
                + beyond(
                        mm,
                        slopes,
                        last,
                        mm,
                        slopes,
                        first,
                        path.machine().limits().maxSpreadMm());
    }

    /** The cost of a[i] − b[j] being more than the limit. */
    private double beyond(
            double[] a, double[] slopesOfA, int i, double[] b, double[] slopesOfB, int j, double limitMm) {
        double excessMm = a[i] - b[j] - limitMm;
        if (excessMm <= 0) {
            return 0;
        }
        slopesOfA[i] += 2 * perMm2 * excessMm;
        slopesOfB[j] -= 2 * perMm2 * excessMm;
        return perMm2 * excessMm * excessMm;
    }
}
