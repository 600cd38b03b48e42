package apertura.io.caseassembly;

import apertura.io.files.Limits;
import apertura.model.DoseMatrix;
import java.nio.FloatBuffer;
import java.nio.IntBuffer;

/** Gathers a dose matrix entry by entry, one column after another. */
public final class Columns {
    private final int[] indptr;
    private final int[] indices;
    private final float[] data;
    private int columns;
    private int size;

    public Columns(int columnCount, long mostEntries) {
        int capacity = Limits.count(mostEntries, Integer.MAX_VALUE - 8, "non-zeros in one beam");
        Limits.reserve(8L * capacity, "one beam's dose matrix");
        indptr = new int[columnCount + 1];
        indices = new int[capacity];
        data = new float[capacity];
    }

    public void add(int row, float dose) {
        indices[size] = row;
        data[size++] = dose;
    }

    public void endColumn() {
        indptr[++columns] = size;
    }

    public DoseMatrix matrix(int rowCount) {
        return new DoseMatrix(rowCount, indptr, IntBuffer.wrap(indices, 0, size), FloatBuffer.wrap(data, 0, size));
    }
}
