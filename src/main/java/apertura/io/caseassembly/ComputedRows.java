package apertura.io.caseassembly;

import apertura.model.Beam;
import apertura.model.Grid;
import apertura.model.Note;
import apertura.model.RowMap;
import java.util.BitSet;
import java.util.List;
import java.util.function.IntUnaryOperator;

/**
 * Finds where a source computed dose. matRad and CERR compute only inside structures, but store a matrix over the
 * whole grid, in which a voxel that was never computed looks like one without dose.
 */
public final class ComputedRows {
    private static final int BEAMS_OF_A_LARGE_CASE = 4;
    /** A source that has more of its dosed voxels outside the structures was not confined to them. */
    private static final double MOST_OUTSIDE = 0.1;

    private ComputedRows() {}

    /** Of the matrices' rows; {@code inStructures} holds those that lie in any structure. */
    public static BitSet of(BitSet inStructures, int rowCount, List<Beam> beams, long nonZeros) {
        BitSet computed = new BitSet();
        for (Beam beam : Beams.isSmall(nonZeros) ? beams : Beam.spread(beams, BEAMS_OF_A_LARGE_CASE)) {
            beam.matrix().markDosedRows(computed);
        }
        int dosed = computed.cardinality();
        computed.or(inStructures);
        if (computed.cardinality() - inStructures.cardinality() > MOST_OUTSIDE * dosed) {
            computed.set(0, rowCount);
        }
        return computed;
    }

    /** The identity where every voxel is its own row. Says in the notes how much is unknown. */
    public static RowMap map(Grid grid, int rowCount, IntUnaryOperator rowOfVoxel, BitSet computed, List<Note> notes) {
        int[] rows = new int[grid.voxelCount()];
        int unknown = 0;
        boolean identity = rowCount == rows.length;
        for (int voxel = 0; voxel < rows.length; voxel++) {
            int row = rowOfVoxel.applyAsInt(voxel);
            rows[voxel] = row >= 0 && computed.get(row) ? row : -1;
            unknown += rows[voxel] < 0 ? 1 : 0;
            identity &= rows[voxel] == voxel;
        }
        if (unknown > 0) {
            notes.add(Note.of("The source computed no dose for " + unknown + " of " + rows.length
                    + " voxels, outside its structures or its dose grid; there the dose is unknown, not zero."));
        }
        return identity ? RowMap.identity(grid) : RowMap.of(rows, rowCount);
    }
}
