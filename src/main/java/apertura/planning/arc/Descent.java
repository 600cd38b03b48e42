package apertura.planning.arc;

import apertura.model.Beamlet;
import apertura.planning.problem.Penalty;
import apertura.planning.problem.QuasiNewton;
import java.util.List;

/** Moves all leaves and weights of an {@link ArcDose}'s points at once, by projected L-BFGS. */
final class Descent {
    private static final int STEPS_PER_ROUND = 6;

    /** The unit of a leaf's position, and that of a weight as a share of the usual one. They make curvatures alike. */
    private static final double LEAF_UNIT_MM = 10;

    private static final double WEIGHT_UNIT = 0.15;
    private static final float FIRST_STEP = 0.3f;

    private final ArcDose doseOf;
    private final LeafCost leafCost;
    private final Course course;
    private final int[] points;
    private final double weightUnit;
    private final QuasiNewton inverse = new QuasiNewton();

    /** For each point: its weight, then the left and the right leaf of each row. */
    private final int stride;

    private final float[] lowest;
    private final float[] highest;
    private Motion motion;
    private float[] dose;

    Descent(ArcDose doseOf, LeafCost leafCost, Motion start, double usualWeightPerDeg) {
        this.doseOf = doseOf;
        this.leafCost = leafCost;
        course = start.course;
        points = doseOf.points();
        weightUnit = WEIGHT_UNIT * usualWeightPerDeg;
        stride = 1 + 2 * course.rowCount();
        lowest = new float[stride * points.length];
        highest = new float[lowest.length];
        motion = start;
        for (int n = 0; n < points.length; n++) {
            bound(n);
        }
        motion = unpacked(projected(packed(start, 1 / weightUnit, 1 / LEAF_UNIT_MM)));
        dose = doseOf.of(motion);
    }

    /** An opening keeps to its run of beamlets. A pair that is closed outside any, on its way to the next, stays put. */
    private void bound(int n) {
        int k = points[n];
        lowest[n * stride] = (float) (course.leastWeightPerDeg() / weightUnit);
        highest[n * stride] = (float) (course.mostWeightPerDeg() / weightUnit);
        double acrossMm = course.machine().limits().maxOvertravelMm();
        for (int row = 0, i = n * stride + 1; row < course.rowCount(); row++, i += 2) {
            double leftMm = motion.leftMm[k][row];
            double rightMm = motion.rightMm[k][row];
            double[] run = LeafLimits.nearest(course.runsMm(k, row), leftMm, rightMm);
            if (rightMm < run[0] - 1 || leftMm > run[1] + 1) {
                run = LeafLimits.nearest(List.of(), leftMm, rightMm);
            }
            lowest[i] = (float) (Math.min(run[0], acrossMm) / LEAF_UNIT_MM);
            highest[i] = (float) (Math.min(run[1], acrossMm) / LEAF_UNIT_MM);
            lowest[i + 1] = (float) (Math.max(run[0], -acrossMm) / LEAF_UNIT_MM);
            highest[i + 1] = (float) (Math.max(run[1], -acrossMm) / LEAF_UNIT_MM);
        }
    }

    Motion motion() {
        return motion;
    }

    float[] dose() {
        return dose;
    }

    private float[] packed(Motion from, double perWeight, double perMm) {
        float[] x = new float[lowest.length];
        for (int n = 0, i = 0; n < points.length; n++) {
            x[i++] = (float) (perWeight * from.weightPerDeg[points[n]]);
            for (int row = 0; row < course.rowCount(); row++) {
                x[i++] = (float) (perMm * from.leftMm[points[n]][row]);
                x[i++] = (float) (perMm * from.rightMm[points[n]][row]);
            }
        }
        return x;
    }

    private Motion unpacked(float[] x) {
        Motion to = new Motion(course);
        for (int n = 0, i = 0; n < points.length; n++) {
            to.weightPerDeg[points[n]] = weightUnit * x[i++];
            for (int row = 0; row < course.rowCount(); row++) {
                to.leftMm[points[n]][row] = LEAF_UNIT_MM * x[i++];
                to.rightMm[points[n]][row] = LEAF_UNIT_MM * x[i++];
            }
        }
        return to;
    }

    private float[] projected(float[] x) {
        float halfGap = (float) (course.machine().limits().minGapMm() / 2 / LEAF_UNIT_MM);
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

    private float[] gradient(Penalty penalty) {
        Motion slopes = new Motion(course);
        leafCost.of(motion, slopes);
        doseOf.addSlopes(motion, penalty.gradient(dose), slopes);
        return packed(slopes, weightUnit, LEAF_UNIT_MM);
    }

    /** Without the parts that push against a bound or press a closed pair together. */
    private float[] free(float[] x, float[] gradient) {
        float closed = (float) ((course.machine().limits().minGapMm() + Beamlet.TOLERANCE_MM) / LEAF_UNIT_MM);
        float[] free = gradient.clone();
        for (int i = 0; i < x.length; i++) {
            if (i % stride % 2 == 1 && x[i + 1] - x[i] < closed && free[i + 1] > free[i]) {
                free[i] = (free[i] + free[i + 1]) / 2;
                free[i + 1] = free[i];
            }
            free[i] = (free[i] > 0 ? x[i] <= lowest[i] + 1e-5f : x[i] >= highest[i] - 1e-5f) ? 0 : free[i];
        }
        return free;
    }

    void round(Penalty penalty) {
        double cost = penalty.value(dose) + leafCost.of(motion, new Motion(course));
        float[] gradient = gradient(penalty);
        for (int k = 0; k < STEPS_PER_ROUND; k++) {
            float[] x = packed(motion, 1 / weightUnit, 1 / LEAF_UNIT_MM);
            float[] free = free(x, gradient);
            float[] direction = inverse.times(free, FIRST_STEP);
            for (int i = 0; i < x.length; i++) {
                direction[i] = free[i] == 0 ? 0 : direction[i];
            }
            double next = advance(penalty, x, direction, gradient, cost);
            if (next >= cost) {
                inverse.forget();
                continue;
            }
            cost = next;
            float[] after = gradient(penalty);
            float[] change = new float[x.length];
            for (int i = 0; i < x.length; i++) {
                change[i] = direction[i] == 0 ? 0 : after[i] - gradient[i];
            }
            inverse.learn(direction, change);
            gradient = after;
        }
    }

    /** Goes against the direction as far as pays, leaves the step in it, and returns the new cost. */
    private double advance(Penalty penalty, float[] x, float[] direction, float[] gradient, double cost) {
        float length = 1;
        for (int trial = 0; trial < 5; trial++) {
            float[] step = x.clone();
            QuasiNewton.add(step, -length, direction);
            Motion moved = unpacked(projected(step));
            QuasiNewton.add(step, -1, x);
            double slope = QuasiNewton.dot(step, gradient);
            if (slope >= 0) {
                length /= 4;
                continue;
            }
            float[] movedDose = doseOf.of(moved);
            double next = penalty.value(movedDose) + leafCost.of(moved, new Motion(course));
            if (next < cost + 0.01 * slope) {
                motion = moved;
                dose = movedDose;
                System.arraycopy(step, 0, direction, 0, step.length);
                return next;
            }
            length *= (float) Math.max(0.1, -slope / (2 * (next - cost - slope)));
        }
        return cost;
    }
}
