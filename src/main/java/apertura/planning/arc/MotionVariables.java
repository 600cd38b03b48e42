package apertura.planning.arc;

import apertura.model.Beamlet;
import apertura.planning.descent.ProjectedDescent;
import java.util.Arrays;
import java.util.List;

/** The leaves and weights of an {@link ArcDose}'s points, as the variables of a descent. */
final class MotionVariables implements ProjectedDescent.Variables {

    /** The unit of a leaf's position, and that of a weight as a share of the usual one. They make curvatures alike. */
    private static final double LEAF_UNIT_MM = 10;

    private static final double WEIGHT_UNIT = 0.15;

    private final ArcDose doseOf;
    private final LeafCost leafCost;
    private final GantryPath path;
    private final int[] points;
    private final double weightUnit;

    /** For each point: its weight, then the left and the right leaf of each row. */
    private final int stride;

    private final float[] lowest;
    private final float[] highest;
    private final Motion start;

    MotionVariables(ArcDose doseOf, LeafCost leafCost, Motion start, double usualWeightPerDeg) {
        this.doseOf = doseOf;
        this.leafCost = leafCost;
        path = start.path;
        points = doseOf.points();
        weightUnit = WEIGHT_UNIT * usualWeightPerDeg;
        stride = 1 + 2 * path.rowCount();
        lowest = new float[stride * points.length];
        highest = new float[lowest.length];
        this.start = start;
        for (int n = 0; n < points.length; n++) {
            bound(n);
        }
    }

    /** An opening keeps to its run of beamlets. A pair that is closed outside any, on its way to the next, stays put. */
    private void bound(int n) {
        int k = points[n];
        lowest[n * stride] = (float) (path.leastWeightPerDeg() / weightUnit);
        highest[n * stride] = (float) (path.mostWeightPerDeg() / weightUnit);
        double acrossMm = path.machine().limits().maxOvertravelMm();
        double lastLeftMm = Math.min(acrossMm, path.carriages(k).lastLeftMm());
        double firstRightMm = Math.max(-acrossMm, path.carriages(k).firstRightMm());
        for (int row = 0, i = n * stride + 1; row < path.rowCount(); row++, i += 2) {
            double leftMm = start.leftMm[k][row];
            double rightMm = start.rightMm[k][row];
            double[] run = LeafLimits.nearest(path.runsMm(k, row), leftMm, rightMm);
            if (rightMm < run[0] - 1 || leftMm > run[1] + 1) {
                run = LeafLimits.nearest(List.of(), leftMm, rightMm);
            }
            if (run[0] == run[1]) {
                Arrays.fill(
                        run,
                        Math.max(
                                path.carriages(k).firstRightMm(),
                                Math.min(path.carriages(k).lastLeftMm(), run[0])));
            }
            lowest[i] = (float) (Math.min(run[0], lastLeftMm) / LEAF_UNIT_MM);
            highest[i] = (float) (Math.min(run[1], lastLeftMm) / LEAF_UNIT_MM);
            lowest[i + 1] = (float) (Math.max(run[0], firstRightMm) / LEAF_UNIT_MM);
            highest[i + 1] = (float) (Math.max(run[1], firstRightMm) / LEAF_UNIT_MM);
        }
    }

    float[] start() {
        return packed(start, 1 / weightUnit, 1 / LEAF_UNIT_MM);
    }

    @Override
    public float[] dose(float[] x) {
        return doseOf.of(unpacked(x));
    }

    @Override
    public double cost(float[] x) {
        return leafCost.of(unpacked(x), new Motion(path));
    }

    private float[] packed(Motion from, double perWeight, double perMm) {
        float[] x = new float[lowest.length];
        for (int n = 0, i = 0; n < points.length; n++) {
            x[i++] = (float) (perWeight * from.weightPerDeg[points[n]]);
            for (int row = 0; row < path.rowCount(); row++) {
                x[i++] = (float) (perMm * from.leftMm[points[n]][row]);
                x[i++] = (float) (perMm * from.rightMm[points[n]][row]);
            }
        }
        return x;
    }

    Motion unpacked(float[] x) {
        Motion to = new Motion(path);
        for (int n = 0, i = 0; n < points.length; n++) {
            to.weightPerDeg[points[n]] = weightUnit * x[i++];
            for (int row = 0; row < path.rowCount(); row++) {
                to.leftMm[points[n]][row] = LEAF_UNIT_MM * x[i++];
                to.rightMm[points[n]][row] = LEAF_UNIT_MM * x[i++];
            }
        }
        return to;
    }

    @Override
    public float[] projected(float[] x) {
        float halfGap = (float) (path.machine().limits().arcGapMm() / 2 / LEAF_UNIT_MM);
        for (int i = 0; i < x.length; i++) {
            if (i % stride % 2 == 1 && x[i + 1] - x[i] < 2 * halfGap) {
                float middle = (x[i] + x[i + 1]) / 2;
                x[i] = middle - halfGap;
                x[i + 1] = middle + halfGap;
            }
            x[i] = Math.max(lowest[i], Math.min(highest[i], x[i]));
        }
        return x;
    }

    @Override
    public float[] gradient(float[] x, float[] byRow) {
        Motion motion = unpacked(x);
        Motion slopes = new Motion(path);
        leafCost.of(motion, slopes);
        doseOf.addSlopes(motion, byRow, slopes);
        return packed(slopes, weightUnit, LEAF_UNIT_MM);
    }

    /** A closed pair is not pressed together either. */
    @Override
    public float[] free(float[] x, float[] gradient) {
        float closed = (float) ((path.machine().limits().arcGapMm() + Beamlet.TOLERANCE_MM) / LEAF_UNIT_MM);
        float[] free = gradient.clone();
        for (int i = 0; i < x.length; i++) {
            if (i % stride % 2 == 1 && x[i + 1] - x[i] < closed && free[i + 1] > free[i]) {
                free[i] = (free[i] + free[i + 1]) / 2;
                free[i + 1] = free[i];
            }
            free[i] = ProjectedDescent.within(free[i], x[i], lowest[i], highest[i]);
        }
        return free;
    }
}
