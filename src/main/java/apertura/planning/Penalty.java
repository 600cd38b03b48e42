package apertura.planning;

/**
 * A convex, piecewise quadratic cost of the dose, row by row: up to three terms max(0, a·dose − b)² each. Where more
 * terms bear on a row, it keeps those that would cost most after a small change of dose.
 */
final class Penalty {
    private final float[] a0;
    private final float[] b0;
    private final float[] a1;
    private final float[] b1;
    private final float[] a2;
    private final float[] b2;

    Penalty(int rows) {
        a0 = new float[rows];
        b0 = new float[rows];
        a1 = new float[rows];
        b1 = new float[rows];
        a2 = new float[rows];
        b2 = new float[rows];
    }

    /**
     * Adds weight · (dose − level)² on the wrong side of the level.
     *
     * @param root the weight's square root, negative for a lower level
     * @param nowGy the row's dose at present, and {@code probeGy} a small change of it
     */
    void add(int row, float root, float levelGy, float nowGy, float probeGy) {
        float s0 = score(a0[row], b0[row], nowGy, probeGy);
        float s1 = score(a1[row], b1[row], nowGy, probeGy);
        float s2 = score(a2[row], b2[row], nowGy, probeGy);
        float least = s0 <= s1 && s0 <= s2 ? s0 : s1 <= s2 ? s1 : s2;
        if (score(root, root * levelGy, nowGy, probeGy) > least) {
            (least == s0 ? a0 : least == s1 ? a1 : a2)[row] = root;
            (least == s0 ? b0 : least == s1 ? b1 : b2)[row] = root * levelGy;
        }
    }

    private static float score(float a, float b, float nowGy, float probeGy) {
        float excess = a * nowGy - b + Math.abs(a) * probeGy;
        return a == 0 ? -Float.MAX_VALUE : excess > 0 ? excess : excess / Math.abs(a);
    }

    private static float positive(float x) {
        return 0.5f * (x + Math.abs(x));
    }

    float cost(int row, float gy) {
        float u0 = positive(a0[row] * gy - b0[row]);
        float u1 = positive(a1[row] * gy - b1[row]);
        float u2 = positive(a2[row] * gy - b2[row]);
        return u0 * u0 + u1 * u1 + u2 * u2;
    }

    float slope(int row, float gy) {
        return 2
                * (a0[row] * positive(a0[row] * gy - b0[row])
                        + a1[row] * positive(a1[row] * gy - b1[row])
                        + a2[row] * positive(a2[row] * gy - b2[row]));
    }

    /** The mean second derivative between gy and gy + change. */
    float curvature(int row, float gy, float change) {
        return positive((slope(row, gy + change) - slope(row, gy)) / change);
    }

    double value(float[] dose) {
        return along(dose, dose, 0);
    }

    /** The cost of dose + step · direction. */
    double along(float[] dose, float[] direction, float step) {
        double sum = 0;
        for (int row = 0; row < dose.length; row++) {
            sum += cost(row, dose[row] + step * direction[row]);
        }
        return sum;
    }

    float[] gradient(float[] dose) {
        float[] gradient = new float[dose.length];
        for (int row = 0; row < dose.length; row++) {
            gradient[row] = slope(row, dose[row]);
        }
        return gradient;
    }

    /** Each row's mean second derivative within this distance of its dose. */
    float[] curvatures(float[] dose, float reachGy) {
        float[] curvatures = new float[dose.length];
        for (int row = 0; row < dose.length; row++) {
            curvatures[row] = curvature(row, dose[row] - reachGy, 2 * reachGy);
        }
        return curvatures;
    }
}
