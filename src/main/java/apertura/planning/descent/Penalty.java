package apertura.planning.descent;

import org.jspecify.annotations.Nullable;

/**
 * A convex, piecewise quadratic cost of the dose, row by row: up to three terms max(0, a·dose − b)² each. Where more
 * terms bear on a row, it keeps those that would cost most after a small change of dose.
 */
public final class Penalty {
    private final float[] a0;
    private final float[] b0;
    private final float[] a1;
    private final float[] b1;
    private final float[] a2;
    private final float[] b2;
    private final byte[] terms;
    private @Nullable RowCosts normalTissue;
    private float normalTissueWeight;

    public Penalty(int rows) {
        a0 = new float[rows];
        b0 = new float[rows];
        a1 = new float[rows];
        b1 = new float[rows];
        a2 = new float[rows];
        b2 = new float[rows];
        terms = new byte[rows];
    }

    /**
     * Adds weight · (dose − level)² on the wrong side of the level.
     *
     * @param root the weight's square root, negative for a lower level
     * @param nowGy the row's dose at present, and {@code probeGy} a small change of it
     */
    public void add(int row, float root, float levelGy, float nowGy, float probeGy) {
        if (root == 0) {
            return;
        }
        int used = terms[row];
        if (used == 3) {
            replaceWeakest(row, root, levelGy, nowGy, probeGy);
        } else {
            (used == 0 ? a0 : used == 1 ? a1 : a2)[row] = root;
            (used == 0 ? b0 : used == 1 ? b1 : b2)[row] = root * levelGy;
            terms[row]++;
        }
    }

    /** Hears of one term: a row, the root of its weight, negative for a lower level, and that level. */
    public interface Terms {
        void accept(int row, float root, float levelGy);
    }

    /** Those of a penalty that has at most one to a row. */
    public void forEachTerm(Terms each) {
        for (int row = 0; row < terms.length; row++) {
            if (terms[row] > 0) {
                each.accept(row, a0[row], b0[row] / a0[row]);
            }
        }
    }

    public void add(RowCosts objective, double weight) {
        normalTissue = objective;
        normalTissueWeight = (float) weight;
    }

    private void replaceWeakest(int row, float root, float levelGy, float nowGy, float probeGy) {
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
        return excess > 0 ? excess : excess / Math.abs(a);
    }

    public int rowCount() {
        return terms.length;
    }

    public static float positive(float x) {
        return 0.5f * (x + Math.abs(x));
    }

    public float cost(int row, float gy) {
        float u0 = positive(a0[row] * gy - b0[row]);
        float u1 = positive(a1[row] * gy - b1[row]);
        float u2 = positive(a2[row] * gy - b2[row]);
        return u0 * u0
                + u1 * u1
                + u2 * u2
                + (normalTissue == null ? 0 : normalTissueWeight * normalTissue.cost(row, gy));
    }

    public float slope(int row, float gy) {
        return 2
                        * (a0[row] * positive(a0[row] * gy - b0[row])
                                + a1[row] * positive(a1[row] * gy - b1[row])
                                + a2[row] * positive(a2[row] * gy - b2[row]))
                + (normalTissue == null ? 0 : normalTissueWeight * normalTissue.slope(row, gy));
    }

    /** The cost of dose + step · direction. */
    public double along(float[] dose, float[] direction, float step) {
        float[] moved = new float[dose.length];
        for (int row = 0; row < dose.length; row++) {
            moved[row] = dose[row] + step * direction[row];
        }
        return value(moved);
    }

    public double value(float[] dose) {
        float[] costs = costs(dose);
        double sum = 0;
        int row = 0;
        for (; row + 4 <= costs.length; row += 4) {
            sum += (costs[row] + costs[row + 1]) + (costs[row + 2] + costs[row + 3]);
        }
        for (; row < costs.length; row++) {
            sum += costs[row];
        }
        return sum;
    }

    /** The square roots, in a loop of their own so that it is vectorised. */
    public static float[] roots(float[] values) {
        float[] roots = new float[values.length];
        for (int i = 0; i < roots.length; i++) {
            roots[i] = (float) Math.sqrt(values[i]);
        }
        return roots;
    }

    public float[] gradient(float[] dose) {
        return slopes(dose, 0);
    }

    /** The gradient at the dose plus a shift. Term by term, since the compiler vectorises only short loops. */
    public float[] slopes(float[] dose, float shiftGy) {
        float[] slopes = new float[dose.length];
        addSlopes(a0, b0, dose, shiftGy, slopes);
        addSlopes(a1, b1, dose, shiftGy, slopes);
        addSlopes(a2, b2, dose, shiftGy, slopes);
        if (normalTissue != null) {
            normalTissue.addSlopes(normalTissueWeight, dose, shiftGy, slopes);
        }
        return slopes;
    }

    private static void addSlopes(float[] a, float[] b, float[] dose, float shiftGy, float[] slopes) {
        for (int row = 0; row < slopes.length; row++) {
            float excess = a[row] * (dose[row] + shiftGy) - b[row];
            slopes[row] += a[row] * (excess + Math.abs(excess));
        }
    }

    public float[] costs(float[] dose) {
        float[] costs = new float[dose.length];
        addCosts(a0, b0, dose, costs);
        addCosts(a1, b1, dose, costs);
        addCosts(a2, b2, dose, costs);
        if (normalTissue != null) {
            normalTissue.addCosts(normalTissueWeight, dose, costs);
        }
        return costs;
    }

    private static void addCosts(float[] a, float[] b, float[] dose, float[] costs) {
        for (int row = 0; row < costs.length; row++) {
            float excess = positive(a[row] * dose[row] - b[row]);
            costs[row] += excess * excess;
        }
    }

    /** Each row's mean second derivative within this distance of its dose. */
    public float[] curvatures(float[] dose, float reachGy) {
        float[] curvatures = slopes(dose, reachGy);
        float[] below = slopes(dose, -reachGy);
        float perGy = 0.5f / reachGy;
        for (int row = 0; row < dose.length; row++) {
            curvatures[row] = positive((curvatures[row] - below[row]) * perGy);
        }
        return curvatures;
    }
}
