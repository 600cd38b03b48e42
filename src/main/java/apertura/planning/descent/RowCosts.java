package apertura.planning.descent;

import org.jspecify.annotations.Nullable;

/**
 * A convex cost of each sampled row's dose d: (upperRoot · (d − upperGy))² above one level, (lowerRoot · (lowerGy − d))² below
 * another, and a price on every gray.
 */
public record RowCosts(float[] upperRoots, float[] upperGy, float[] lowerRoots, float[] lowerGy, float[] prices) {
    float cost(int row, float gy) {
        float above = upperRoots[row] * Penalty.positive(gy - upperGy[row]);
        float below = lowerRoots[row] * Penalty.positive(lowerGy[row] - gy);
        return above * above + below * below + prices[row] * gy;
    }

    float slope(int row, float gy) {
        return 2
                        * (upperRoots[row] * upperRoots[row] * Penalty.positive(gy - upperGy[row])
                                - lowerRoots[row] * lowerRoots[row] * Penalty.positive(lowerGy[row] - gy))
                + prices[row];
    }

    public double value(float[] dose) {
        double sum = 0;
        for (int row = 0; row < prices.length; row++) {
            sum += cost(row, dose[row]);
        }
        return sum;
    }

    /** Without the price on low target doses, for doses in units of {@code unitGy}. The gradient is added to the one given. */
    public double ofTissue(double weight, double[] x, double unitGy, double @Nullable [] gradient) {
        double sum = 0;
        for (int row = 0; row < prices.length; row++) {
            double above = upperRoots[row] * Math.max(0, x[row] - upperGy[row] / unitGy);
            sum += above * above + prices[row] / unitGy * x[row];
            if (gradient != null) {
                gradient[row] += weight * (2 * upperRoots[row] * above + prices[row] / unitGy);
            }
        }
        return weight * sum;
    }

    void addCosts(float weight, float[] dose, float[] costs) {
        for (int row = 0; row < costs.length; row++) {
            costs[row] += weight * cost(row, dose[row]);
        }
    }

    void addSlopes(float weight, float[] dose, float shiftGy, float[] slopes) {
        for (int row = 0; row < slopes.length; row++) {
            slopes[row] += weight * slope(row, dose[row] + shiftGy);
        }
    }
}
