package apertura.planning.refit;

import apertura.solver.ScalarFunction;
import java.util.Arrays;
import java.util.function.IntFunction;

/**
 * The reduced rows' dose as a linear function of free weights, which turns functions of dose into functions of the
 * weights. It is stored by rows, since most goals have a gradient in few of them. For one thread.
 */
public final class LinearDose {
    private final int[] starts;
    private final int[] columns;
    private final float[] values;
    private double[] lastWeights = new double[0];
    private double[] lastDose = new double[0];

    /** {@code column} gives one weight's dose on every row, which is multiplied by {@code scale}. */
    LinearDose(int rowCount, int columnCount, IntFunction<float[]> column, double scale) {
        starts = new int[rowCount + 1];
        for (int j = 0; j < columnCount; j++) {
            float[] dose = column.apply(j);
            for (int row = 0; row < rowCount; row++) {
                starts[row + 1] += dose[row] > 0 ? 1 : 0;
            }
        }
        for (int row = 0; row < rowCount; row++) {
            starts[row + 1] += starts[row];
        }
        columns = new int[starts[rowCount]];
        values = new float[columns.length];
        int[] next = starts.clone();
        for (int j = 0; j < columnCount; j++) {
            float[] dose = column.apply(j);
            for (int row = 0; row < rowCount; row++) {
                if (dose[row] > 0) {
                    columns[next[row]] = j;
                    values[next[row]++] = (float) (scale * dose[row]);
                }
            }
        }
    }

    double[] dose(double[] weights) {
        if (!Arrays.equals(weights, lastWeights)) {
            lastWeights = weights.clone();
            lastDose = new double[starts.length - 1];
            for (int row = 0; row < lastDose.length; row++) {
                double sum = 0;
                for (int i = starts[row]; i < starts[row + 1]; i++) {
                    sum += values[i] * weights[columns[i]];
                }
                lastDose[row] = sum;
            }
        }
        return lastDose;
    }

    ScalarFunction compose(ScalarFunction ofDose) {
        double[] byRow = new double[starts.length - 1];
        return (weights, smoothing, gradient) -> {
            double value = ofDose.evaluate(dose(weights), smoothing, gradient == null ? null : byRow);
            for (int row = 0; gradient != null && row < byRow.length; row++) {
                double slope = byRow[row];
                for (int i = starts[row]; slope != 0 && i < starts[row + 1]; i++) {
                    gradient[columns[i]] += slope * values[i];
                }
                byRow[row] = 0;
            }
            return value;
        };
    }
}
