package apertura.dose;

import apertura.model.Case;
import apertura.model.DoseMatrix;
import apertura.model.RowMap;
import apertura.model.Structure;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** A dose for each row of the case's matrices. */
final class RowDose extends Dose {
    private static final int PAGE_BITS = 7;
    private static final int IN_PAGE = (1 << PAGE_BITS) - 1;

    private final RowMap rowMap;

    /** The rows' doses, a page at a time. Most of a grid is air or out of the beams, and its pages are never made. */
    private final double[] @Nullable [] pages;

    /** Negative until it is asked for, and again after each addition. */
    private int hottest = -1;

    RowDose(Case patientCase) {
        super(patientCase);
        rowMap = patientCase.rows();
        pages = new double[(rowMap.rowCount() >> PAGE_BITS) + 1][];
    }

    void add(DoseMatrix matrix, double[] fluence) {
        DoseMatrix.Column column = matrix.newColumn();
        double[] wide = new double[column.values().length];
        for (int j = 0; j < fluence.length; j++) {
            if (fluence[j] != 0) {
                column.read(j);
                add(column.rows(), column.values(), column.size(), fluence[j], wide);
            }
        }
    }

    /** A dose on the same rows. */
    void add(RowDose other, double share) {
        hottest = -1;
        for (int p = 0; p < pages.length; p++) {
            double[] theirs = other.pages[p];
            if (theirs != null) {
                double[] page = Objects.requireNonNullElseGet(pages[p], () -> new double[IN_PAGE + 1]);
                for (int i = 0; i <= IN_PAGE; i++) {
                    page[i] += share * theirs[i];
                }
                pages[p] = page;
            }
        }
    }

    void add(int[] rows, float[] values, int size, double weight, double[] wide) {
        hottest = -1;
        // Widened apart: in one loop, JDK 17 makes each conversion wait for the sum before it.
        for (int i = 0; i < size; i++) {
            wide[i] = values[i];
        }
        for (int i = 0; i < size; i++) {
            double[] page = pages[rows[i] >> PAGE_BITS];
            if (page == null) {
                page = new double[IN_PAGE + 1];
                pages[rows[i] >> PAGE_BITS] = page;
            }
            page[rows[i] & IN_PAGE] += weight * wide[i];
        }
    }

    @Override
    public double atVoxel(int voxel) {
        int row = rowMap.rowOf(voxel);
        if (row < 0) {
            return Double.NaN;
        }
        double[] page = pages[row >> PAGE_BITS];
        return page == null ? 0 : page[row & IN_PAGE];
    }

    @Override
    public int hottestVoxel() {
        int voxel = hottest;
        if (voxel < 0) {
            voxel = super.hottestVoxel();
            hottest = voxel;
        }
        return voxel;
    }

    @Override
    int nextDosed(int voxel) {
        return (rowMap.isAligned() && pages[voxel >> PAGE_BITS] == null ? voxel | IN_PAGE : voxel) + 1;
    }

    @Override
    int mostKnownIn(Structure structure) {
        return rowMap.covered(structure);
    }
}
