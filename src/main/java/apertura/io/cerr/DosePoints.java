package apertura.io.cerr;

import apertura.io.caseassembly.Columns;
import apertura.model.BadInputException;
import apertura.model.DoseMatrix;
import apertura.model.RowMap;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;

/**
 * Makes matrix rows of the points at which CERR computed dose. Overlapping structures repeat a point, so each point
 * has one supplier, and a voxel between samples shares the row of the nearest sample in its slice.
 */
final class DosePoints {
    private final Scan scan;
    private final List<DosedStructure> suppliers;
    private final List<BeamletTable> tables;
    /** By cube index. A sample just outside its structure has a row, though its own voxel may have none. */
    private final int[] rowOfPoint;
    /** Supplier s has the rows from entry s up to entry s + 1. */
    private final int[] firstRows;

    private final RowMap rows;
    private int rowCount;

    DosePoints(Scan scan, List<DosedStructure> suppliers, List<BeamletTable> tables) {
        this.scan = scan;
        this.suppliers = suppliers;
        this.tables = tables;
        rowOfPoint = new int[scan.order().grid().voxelCount()];
        Arrays.fill(rowOfPoint, -1);
        int[] rowOfVoxel = rowOfPoint.clone();
        firstRows = new int[suppliers.size() + 1];
        for (int s = 0; s < suppliers.size(); s++) {
            assign(suppliers.get(s), rowOfVoxel);
            firstRows[s + 1] = rowCount;
        }
        if (rowCount == 0) {
            throw new BadInputException(
                    "the beamlets belong to none of the scan's structures; compute them again in CERR");
        }
        rows = RowMap.of(rowOfVoxel, rowCount);
    }

    RowMap rows() {
        return rows;
    }

    private void assign(DosedStructure supplier, int[] rowOfVoxel) {
        BitSet mask = supplier.outline().mask();
        BitSet known = supplier.rate() == 1 ? mask : known(supplier);
        mask.stream().filter(index -> rowOfVoxel[scan.order().voxel(index)] < 0).forEach(index -> {
            int point = supplier.rate() == 1 ? index : nearestSample(index, supplier.rate(), known);
            if (point >= 0) {
                if (rowOfPoint[point] < 0) {
                    rowOfPoint[point] = rowCount++;
                }
                rowOfVoxel[scan.order().voxel(index)] = rowOfPoint[point];
            }
        });
    }

    /** Where a sample's dose is known: inside the structure, and wherever in its margin a beamlet has an entry. */
    private BitSet known(DosedStructure supplier) {
        BitSet known = (BitSet) supplier.outline().mask().clone();
        for (int b = 0; b < tables.size(); b++) {
            for (int column = 0; column < tables.get(b).columnCount(); column++) {
                tables.get(b).decode(supplier.tableRows()[b], column, (index, dose) -> known.set(checked(index)));
            }
        }
        return known;
    }

    private int checked(int index) {
        scan.order().voxel(index);
        return index;
    }

    /** Looks two samples to each side; -1 if none is known. */
    private int nearestSample(int index, int rate, BitSet known) {
        int row = index % scan.rows();
        int column = index / scan.rows() % scan.columns();
        int slice = index / (scan.rows() * scan.columns());
        // Ties go one way on even slices and the other way on odd ones, so that the dose as a whole is not shifted.
        double lean = slice % 2 == 0 ? 0.01 : -0.01;
        int nearest = -1;
        double least = Double.POSITIVE_INFINITY;
        for (int c = Math.max(0, column / rate - 1) * rate;
                c < Math.min(scan.columns(), column + 2 * rate);
                c += rate) {
            for (int r = Math.max(0, row / rate - 1) * rate; r < Math.min(scan.rows(), row + 2 * rate); r += rate) {
                double distance = (r - row + lean) * (r - row + lean) + (c - column + lean) * (c - column + lean);
                if (distance < least && known.get(scan.index(r, c, slice))) {
                    least = distance;
                    nearest = scan.index(r, c, slice);
                }
            }
        }
        return nearest;
    }

    DoseMatrix matrix(int beam) {
        BeamletTable table = tables.get(beam);
        long entries = 0;
        for (DosedStructure supplier : suppliers) {
            for (int column = 0; column < table.columnCount(); column++) {
                entries += table.beamlet(supplier.tableRows()[beam], column)
                        .field("influence")
                        .count();
            }
        }
        Columns columns = new Columns(table.columnCount(), entries);
        for (int column = 0; column < table.columnCount(); column++) {
            for (int s = 0; s < suppliers.size(); s++) {
                int from = firstRows[s];
                int to = firstRows[s + 1];
                table.decode(suppliers.get(s).tableRows()[beam], column, (index, dose) -> {
                    int row = rowOfPoint[checked(index)];
                    if (row >= from && row < to && dose != 0) {
                        columns.add(row, dose);
                    }
                });
            }
            columns.endColumn();
        }
        return columns.matrix(rowCount);
    }
}
