package apertura.dose;

import apertura.model.Beam;
import apertura.model.DoseMatrix;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;

/**
 * Chosen rows of a case's matrices, renumbered. The first reduced rows are weighted means of the others, so that a mean
 * dose is one more row; after them comes a row for each point, which reads one matrix row or lies between several.
 */
public final class RowSelection {
    private final List<Mean> means;
    private final int size;
    private final float faint;
    private final long[] chosen;
    /** How many distinct rows are chosen before each word of {@link #chosen}. */
    private final int[] ranks;
    /** For each distinct row, the first link that reads it; {@link #twin} chains the rest, ending at -1. */
    private final int[] first;

    private final int[] twin;

    /** Each link's reduced row and weight. */
    private final int[] reducedRows;

    private final float[] linkWeights;

    /** Point i is the weighted sum of the matrix rows from {@code starts[i]} up to the next start. */
    public record Points(int[] starts, int[] matrixRows, float[] weights) {}

    /** Weights of reduced rows. */
    public record Mean(int[] rows, float[] weights) {}

    /**
     * @param faint entries below this share of their column's peak are pooled with the next ones until they reach it. That
     * keeps the column's sum in fewer entries, at the cost of some noise in each row.
     */
    public RowSelection(int matrixRowCount, List<Mean> means, Points points, float faint) {
        int count = points.starts().length - 1;
        int[] matrixRows = Arrays.copyOf(points.matrixRows(), points.starts()[count]);
        linkWeights = points.weights();
        this.faint = faint;
        this.means = List.copyOf(means);
        size = means.size() + count;
        reducedRows = new int[matrixRows.length];
        for (int i = 0; i < count; i++) {
            Arrays.fill(reducedRows, points.starts()[i], points.starts()[i + 1], means.size() + i);
        }
        chosen = new long[matrixRowCount / Long.SIZE + 1];
        for (int row : matrixRows) {
            chosen[row >>> 6] |= 1L << row;
        }
        ranks = new int[chosen.length];
        for (int w = 1; w < chosen.length; w++) {
            ranks[w] = ranks[w - 1] + Long.bitCount(chosen[w - 1]);
        }
        first = new int[matrixRows.length];
        twin = new int[matrixRows.length];
        Arrays.fill(first, -1);
        for (int i = 0; i < matrixRows.length; i++) {
            int rank = rank(matrixRows[i]);
            twin[i] = first[rank];
            first[rank] = i;
        }
    }

    private int rank(int row) {
        return ranks[row >>> 6] + Long.bitCount(chosen[row >>> 6] & ((1L << row) - 1));
    }

    /** The beam's matrix on these rows. A beam of a dose engine computes no others. */
    public ReducedMatrix reduce(Beam beam) {
        return reduce(beam.matrixOn(BitSet.valueOf(chosen).stream().toArray()));
    }

    public int size() {
        return size;
    }

    public ReducedMatrix reduce(DoseMatrix matrix) {
        DoseMatrix.Column column = matrix.newColumn();
        int[] hits = new int[column.rows().length + 1];
        int[] starts = new int[matrix.columnCount() + 1];
        int[] rows = new int[matrix.nonZeros() / 8 + size];
        float[] values = new float[rows.length];
        float[] dense = new float[size];
        for (int j = 0; j < matrix.columnCount(); j++) {
            if (starts[j] + size > rows.length) {
                rows = Arrays.copyOf(rows, 2 * rows.length);
                values = Arrays.copyOf(values, rows.length);
            }
            int count = findChosen(column.read(j), hits);
            int end = scatter(column, hits, count, dense, rows, starts[j] + means.size());
            for (int m = 0; m < means.size(); m++) {
                rows[starts[j] + m] = m;
                dense[m] = meanOf(means.get(m), dense);
            }
            collect(dense, rows, values, starts[j], end);
            starts[j + 1] = faint > 0 ? pool(rows, values, starts[j] + means.size(), end) : end;
        }
        int total = starts[matrix.columnCount()];
        return new ReducedMatrix(size, means.size(), starts, Arrays.copyOf(rows, total), Arrays.copyOf(values, total));
    }

    /** Without a branch: few entries are chosen, and no predictor can tell which. */
    private int findChosen(DoseMatrix.Column column, int[] hits) {
        int[] rows = column.rows();
        int count = 0;
        for (int i = 0; i < column.size(); i++) {
            hits[count] = i;
            count += (int) (chosen[rows[i] >>> 6] >>> rows[i]) & 1;
        }
        return count;
    }

    private int scatter(DoseMatrix.Column column, int[] hits, int count, float[] dense, int[] rows, int from) {
        int end = from;
        for (int h = 0; h < count; h++) {
            float value = column.values()[hits[h]];
            for (int link = first[rank(column.rows()[hits[h]])]; link >= 0; link = twin[link]) {
                int row = reducedRows[link];
                float part = linkWeights[link] * value;
                if (dense[row] == 0 && part > 0) {
                    rows[end++] = row;
                }
                dense[row] += part > 0 ? part : 0;
            }
        }
        return end;
    }

    private static void collect(float[] dense, int[] rows, float[] values, int from, int to) {
        for (int i = from; i < to; i++) {
            values[i] = dense[rows[i]];
            dense[rows[i]] = 0;
        }
    }

    private int pool(int[] rows, float[] values, int from, int to) {
        float peak = 0;
        for (int i = from; i < to; i++) {
            peak = values[i] > peak ? values[i] : peak;
        }
        float least = faint * peak;
        // Begun half full, so that what is left over at the end is no loss on average.
        float pooled = least / 2;
        int end = from;
        for (int i = from; i < to; i++) {
            float value = values[i];
            if (value < least) {
                pooled += value;
                if (pooled < least) {
                    continue;
                }
                pooled -= least;
                value = least;
            }
            rows[end] = rows[i];
            values[end++] = value;
        }
        return end;
    }

    private static float meanOf(Mean mean, float[] dense) {
        float sum = 0;
        for (int i = 0; i < mean.rows().length; i++) {
            sum += mean.weights()[i] * dense[mean.rows()[i]];
        }
        return sum;
    }
}
