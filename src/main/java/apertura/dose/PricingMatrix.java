package apertura.dose;

import apertura.model.LeafRow;
import java.util.Arrays;
import java.util.List;

/**
 * A reduced matrix packed for Dᵀg alone, at one byte an entry. Rows are sorted by where the beam meets them, so that a
 * beamlet's entries fill a few dense blocks. Rounding errors are carried down each column, which keeps the sum of a
 * tail that is too faint for one byte. No reported dose comes from here.
 */
public final class PricingMatrix {
    private static final int LEVELS = 255;
    /** An entry below this share of its column's peak does not decide where its row is sorted. */
    private static final float FAINT = 0.01f;

    private final Kernels kernels;
    private final int[] order;
    private final int[] starts;
    private final float[] scales;
    private final float[][] means;
    private int[] firstRows;
    private int[] words;

    public PricingMatrix(ReducedMatrix matrix, List<LeafRow> leafRows, Kernels kernels) {
        this.kernels = kernels;
        int columns = matrix.columnCount();
        scales = new float[columns];
        means = new float[matrix.meanCount()][columns];
        for (int j = 0; j < columns; j++) {
            scales[j] = peak(matrix, j) / LEVELS;
            for (int m = 0; m < means.length; m++) {
                means[m][j] = matrix.values()[matrix.starts()[j] + m];
            }
        }
        int[] place = new int[matrix.rowCount()];
        Arrays.fill(place, -1);
        int placed = 0;
        for (float floor : new float[] {FAINT * LEVELS, 0}) {
            for (LeafRow row : leafRows) {
                for (int j : row.beamlets()) {
                    placed = placeRows(matrix, j, floor * scales[j], place, placed);
                }
            }
        }
        int blocks = (placed + Kernels.BLOCK_ROWS - 1) / Kernels.BLOCK_ROWS;
        order = new int[blocks * Kernels.BLOCK_ROWS];
        for (int row = 0; row < place.length; row++) {
            if (place[row] >= 0) {
                order[place[row]] = row;
            }
        }
        starts = new int[columns + 1];
        firstRows = new int[matrix.rows().length / Kernels.BLOCK_WORDS + blocks];
        words = new int[firstRows.length * Kernels.BLOCK_WORDS];
        int[] dense = new int[blocks * Kernels.BLOCK_WORDS];
        for (int j = 0; j < columns; j++) {
            if (starts[j] + blocks > firstRows.length) {
                resize(2 * firstRows.length);
            }
            quantise(matrix, j, place, dense);
            starts[j + 1] = keepFilledBlocks(dense, starts[j]);
        }
        resize(starts[columns]);
    }

    private void resize(int blocks) {
        firstRows = Arrays.copyOf(firstRows, blocks);
        words = Arrays.copyOf(words, blocks * Kernels.BLOCK_WORDS);
    }

    private static float peak(ReducedMatrix matrix, int column) {
        float peak = 0;
        for (int i = matrix.starts()[column] + matrix.meanCount(); i < matrix.starts()[column + 1]; i++) {
            peak = matrix.values()[i] > peak ? matrix.values()[i] : peak;
        }
        return peak;
    }

    private static int placeRows(ReducedMatrix matrix, int column, float floor, int[] place, int placed) {
        int count = placed;
        for (int i = matrix.starts()[column] + matrix.meanCount(); i < matrix.starts()[column + 1]; i++) {
            if (place[matrix.rows()[i]] < 0 && matrix.values()[i] >= floor) {
                place[matrix.rows()[i]] = count++;
            }
        }
        return count;
    }

    private void quantise(ReducedMatrix matrix, int column, int[] place, int[] dense) {
        double perScale = scales[column] > 0 ? 1.0 / scales[column] : 0;
        double sum = 0.5;
        int rounded = 0;
        for (int i = matrix.starts()[column] + matrix.meanCount(); i < matrix.starts()[column + 1]; i++) {
            sum += matrix.values()[i] * perScale;
            int level = Math.min(LEVELS, (int) sum - rounded);
            rounded += level;
            int at = place[matrix.rows()[i]];
            dense[(at >>> 5) * Kernels.BLOCK_WORDS + (at & 7)] |= level << (at & 24);
        }
    }

    private int keepFilledBlocks(int[] dense, int from) {
        int end = from;
        for (int at = 0; at < dense.length; at += Kernels.BLOCK_WORDS) {
            if ((dense[at]
                            | dense[at + 1]
                            | dense[at + 2]
                            | dense[at + 3]
                            | dense[at + 4]
                            | dense[at + 5]
                            | dense[at + 6]
                            | dense[at + 7])
                    != 0) {
                System.arraycopy(dense, at, words, end * Kernels.BLOCK_WORDS, Kernels.BLOCK_WORDS);
                firstRows[end++] = at / Kernels.BLOCK_WORDS * Kernels.BLOCK_ROWS;
            }
        }
        Arrays.fill(dense, 0);
        return end;
    }

    /** Dᵀg. Rows of the gradient beyond the matrix's are ignored. */
    public float[] price(float[] gradient) {
        float[] sorted = new float[order.length];
        for (int i = 0; i < sorted.length; i++) {
            sorted[i] = gradient[order[i]];
        }
        float[] prices = new float[scales.length];
        for (int j = 0; j < prices.length; j++) {
            prices[j] = scales[j] * kernels.packedDot(words, firstRows, starts[j], starts[j + 1], sorted);
            for (int m = 0; m < means.length; m++) {
                prices[j] += means[m][j] * gradient[m];
            }
        }
        return prices;
    }
}
