package apertura.model;

import java.nio.FloatBuffer;
import java.nio.IntBuffer;
import java.util.BitSet;

/**
 * One beam's dose per unit weight: rows × beamlets in compressed columns. The entries may lie in a file. As in
 * scipy, a column's rows need not be sorted, and repeated entries add up.
 */
public final class DoseMatrix {
    private final int rowCount;
    private final int[] starts;
    private final Entries entries;
    private final int longestColumn;

    public DoseMatrix(int rowCount, int[] indptr, int[] indices, float[] data) {
        this(rowCount, indptr, IntBuffer.wrap(indices), FloatBuffer.wrap(data));
    }

    /** The buffers are read from index 0 to their limit. */
    public DoseMatrix(int rowCount, int[] indptr, IntBuffer indices, FloatBuffer data) {
        this(rowCount, indptr, new Buffers(indices, data));
    }

    /** Checks every entry. */
    public DoseMatrix(int rowCount, int[] indptr, Entries entries) {
        this.rowCount = rowCount;
        starts = indptr;
        this.entries = entries;
        if (indptr.length == 0 || indptr[0] != 0) {
            throw new BadInputException("the dose matrix's indptr must start at 0");
        }
        if (indptr[indptr.length - 1] != entries.size()) {
            throw new BadInputException("the dose matrix's indptr ends at " + indptr[indptr.length - 1]
                    + ", but it has " + entries.size() + " entries");
        }
        int longest = 0;
        for (int j = 0; j < columnCount(); j++) {
            if (indptr[j + 1] < indptr[j]) {
                throw new BadInputException("the dose matrix's indptr falls at beamlet " + j);
            }
            longest = Math.max(longest, indptr[j + 1] - indptr[j]);
        }
        longestColumn = longest;
        Column column = newColumn();
        for (int j = 0; j < columnCount(); j++) {
            check(column.read(j), j);
        }
    }

    /** Where the entries of all columns lie, one column after the other. Thread-safe. */
    public interface Entries {
        int size();

        /** Copies {@code count} entries to the start of the arrays. */
        void read(int from, int count, int[] rows, float[] values);
    }

    private record Buffers(IntBuffer indices, FloatBuffer data) implements Entries {
        Buffers {
            if (indices.limit() != data.limit()) {
                throw new BadInputException(
                        "the dose matrix has " + indices.limit() + " indices and " + data.limit() + " values");
            }
        }

        @Override
        public int size() {
            return indices.limit();
        }

        @Override
        public void read(int from, int count, int[] rows, float[] values) {
            indices.get(from, rows, 0, count);
            data.get(from, values, 0, count);
        }
    }

    private void check(Column column, int beamlet) {
        for (int i = 0; i < column.size; i++) {
            int row = column.rows[i];
            float value = column.values[i];
            if (row < 0 || row >= rowCount) {
                throw new BadInputException(
                        "beamlet " + beamlet + " has row index " + row + ", out of range for " + rowCount + " rows");
            }
            if (!(value >= 0 && value <= Float.MAX_VALUE)) {
                String kind = value < 0 ? "negative dose (" + value + ")" : "dose of " + value;
                throw new BadInputException("beamlet " + beamlet + " has a " + kind + " in row " + row);
            }
        }
    }

    public int rowCount() {
        return rowCount;
    }

    public int columnCount() {
        return starts.length - 1;
    }

    public int nonZeros() {
        return starts[starts.length - 1];
    }

    /** Sets the bit of each row that some beamlet gives dose. */
    public void markDosedRows(BitSet rows) {
        Column column = newColumn();
        for (int j = 0; j < columnCount(); j++) {
            column.read(j);
            for (int i = 0; i < column.size; i++) {
                if (column.values[i] > 0) {
                    rows.set(column.rows[i]);
                }
            }
        }
    }

    /** Scratch space for one thread to read columns into. */
    public Column newColumn() {
        return new Column();
    }

    /** The column last read: the first {@link #size()} entries of {@link #rows()} and {@link #values()}. */
    public final class Column {
        private final int[] rows = new int[longestColumn];
        private final float[] values = new float[longestColumn];
        private int size;

        private Column() {}

        public Column read(int beamlet) {
            size = starts[beamlet + 1] - starts[beamlet];
            entries.read(starts[beamlet], size, rows, values);
            return this;
        }

        public int size() {
            return size;
        }

        public int[] rows() {
            return rows;
        }

        public float[] values() {
            return values;
        }
    }
}
