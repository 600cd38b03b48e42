package apertura.io.portpy;

import apertura.io.files.Limits;
import apertura.io.files.NumberSource;
import apertura.io.files.Numbers;
import apertura.io.hdf5.HdfNode;
import apertura.model.BadInputException;
import apertura.model.DoseMatrix;
import java.util.Arrays;

/** A beam's matrix as PortPy stores it. Neither form says how many rows it has. */
final class InfluenceMatrix {
    private static final int BLOCK_VALUES = 3 << 20;

    private InfluenceMatrix() {}

    /** From N × 3 triples of row, column and dose, in any order. */
    static DoseMatrix sparse(HdfNode node, int rowCount, int beamlets) {
        long[] shape = node.shape();
        if (shape.length != 2 || shape[1] != 3) {
            throw new BadInputException(node + " must have the shape N x 3, not " + Arrays.toString(shape));
        }
        Numbers triples = node.numbers().all();
        int count = triples.length() / 3;
        int[] indptr = new int[beamlets + 1];
        for (int i = 0; i < count; i++) {
            int column = triples.index(3 * i + 1);
            if (column < 0 || column >= beamlets) {
                throw new BadInputException(
                        node + " has column index " + column + ", out of range for " + beamlets + " beamlets");
            }
            indptr[column + 1]++;
        }
        for (int j = 0; j < beamlets; j++) {
            indptr[j + 1] += indptr[j];
        }
        int[] next = indptr.clone();
        int[] indices = new int[count];
        float[] data = new float[count];
        for (int i = 0; i < count; i++) {
            int at = next[triples.index(3 * i + 1)]++;
            indices[at] = triples.index(3 * i);
            data[at] = (float) triples.get(3 * i + 2);
        }
        return new DoseMatrix(rowCount, indptr, indices, data);
    }

    /** From rows × beamlets, a block at a time: once to count and once to fill. */
    static DoseMatrix dense(HdfNode node, int rowCount, int beamlets) {
        long[] shape = node.shape();
        if (shape.length != 2 || shape[1] != beamlets) {
            throw new BadInputException(node + " must have a column for each of " + beamlets
                    + " beamlets, but has the shape " + Arrays.toString(shape));
        }
        int[] indptr = new int[beamlets + 1];
        eachNonZero(node.numbers(), beamlets, (row, column, dose) -> indptr[column + 1]++);
        for (int j = 0; j < beamlets; j++) {
            indptr[j + 1] =
                    Limits.count((double) indptr[j + 1] + indptr[j], Integer.MAX_VALUE - 8, "non-zeros in one beam");
        }
        Limits.reserve(8L * indptr[beamlets], "the dose matrix");
        int[] next = indptr.clone();
        int[] indices = new int[indptr[beamlets]];
        float[] data = new float[indices.length];
        eachNonZero(node.numbers(), beamlets, (row, column, dose) -> {
            indices[next[column]] = row;
            data[next[column]++] = dose;
        });
        return new DoseMatrix(rowCount, indptr, indices, data);
    }

    private interface Entries {
        void accept(int row, int column, float dose);
    }

    private static void eachNonZero(NumberSource values, int beamlets, Entries entries) {
        for (long from = 0; from < values.size(); from += BLOCK_VALUES) {
            float[] block = values.read(from, (int) Math.min(BLOCK_VALUES, values.size() - from))
                    .floats();
            for (int i = 0; i < block.length; i++) {
                if (block[i] != 0) {
                    entries.accept((int) ((from + i) / beamlets), (int) ((from + i) % beamlets), block[i]);
                }
            }
        }
    }
}
