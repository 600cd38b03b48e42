package apertura.dose;

/**
 * One beam's matrix on a {@link RowSelection}, in compressed columns without repeats. Every column begins with the
 * {@code meanCount} mean rows.
 */
public record ReducedMatrix(int rowCount, int meanCount, int[] starts, int[] rows, float[] values) {
    public int columnCount() {
        return starts.length - 1;
    }

    /** dose += weight · the column. */
    public void addColumn(int column, float weight, float[] dose) {
        for (int i = starts[column]; i < starts[column + 1]; i++) {
            dose[rows[i]] += weight * values[i];
        }
    }

    /** The dose of the beamlet weights that begin at {@code from}. */
    public float[] times(float[] weights, int from) {
        float[] dose = new float[rowCount];
        for (int j = 0; j < columnCount(); j++) {
            if (weights[from + j] != 0) {
                addColumn(j, weights[from + j], dose);
            }
        }
        return dose;
    }

    /** dose += sign · the dose of these beamlet weights. */
    public void addTimes(double[] fluence, int sign, float[] dose) {
        for (int j = 0; j < fluence.length; j++) {
            if (fluence[j] > 0) {
                addColumn(j, (float) (sign * fluence[j]), dose);
            }
        }
    }

    /** Dᵀg. */
    public float[] price(float[] gradient) {
        float[] prices = new float[columnCount()];
        for (int j = 0; j < prices.length; j++) {
            prices[j] = dot(j, gradient);
        }
        return prices;
    }

    /** Σ h·D² of each column: the curvature in its weight, for the rows' curvatures h. */
    public float[] priceSquares(float[] curvatures) {
        float[] sums = new float[columnCount()];
        for (int j = 0; j < sums.length; j++) {
            for (int i = starts[j]; i < starts[j + 1]; i++) {
                sums[j] += values[i] * values[i] * curvatures[rows[i]];
            }
        }
        return sums;
    }

    /** One entry of Dᵀg. */
    public float dot(int column, float[] gradient) {
        float sum = 0;
        for (int i = starts[column]; i < starts[column + 1]; i++) {
            sum += values[i] * gradient[rows[i]];
        }
        return sum;
    }
}
