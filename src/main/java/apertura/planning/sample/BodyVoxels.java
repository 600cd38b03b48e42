package apertura.planning.sample;

import apertura.dose.DoseEngine;
import apertura.model.Beam;
import apertura.model.Case;
import apertura.model.DoseMatrix;
import apertura.model.Grid;
import apertura.model.RowMap;
import apertura.model.Structure;
import apertura.planning.beams.BeamSource;
import java.util.Arrays;

/** The voxels with a known dose that hold the patient, each with its distance band from the targets. */
public record BodyVoxels(Structure whole, byte[] bands) {
    static final int BAND_COUNT = 7;
    private static final double BAND_MM = FallOff.REACH_MM / (BAND_COUNT - 1);
    /** Structures that hold this share of a beam's dose include a body outline. */
    private static final double OUTLINED = 0.9;

    /**
     * Tissue is what the structures cover if they outline the body, and otherwise all that can get a dose. {@code bands} has an
     * entry for every voxel of the grid: 0 outside the tissue, 1 in a target, and up to {@link #BAND_COUNT} far away.
     */
    public static BodyVoxels of(BeamSource source, FallOff fallOff, Beam probe) {
        Case patientCase = source.withBeams();
        DoseEngine engine = source.calculator().engine().orElse(null);
        Grid grid = patientCase.grid();
        RowMap rows = patientCase.rows();
        byte[] bands = new byte[grid.voxelCount()];
        boolean[] outlined = new boolean[rows.rowCount()];
        for (Structure structure : patientCase.structures()) {
            mark(structure.voxels(), rows, bands, outlined);
        }
        if (engine != null) {
            mark(engine.densities().dosedVoxels(), rows, bands, outlined);
        } else if (outlinedShare(probe.matrix(), outlined) < OUTLINED) {
            for (int voxel = 0; voxel < bands.length; voxel++) {
                bands[voxel] = (byte) (rows.rowOf(voxel) < 0 ? 0 : 1);
            }
        }
        int[] voxels = new int[grid.voxelCount()];
        int count = 0;
        for (int iz = 0; iz < grid.nz(); iz++) {
            for (int iy = 0; iy < grid.ny(); iy++) {
                count = bandLine(grid, fallOff, bands, iy, iz, voxels, count);
            }
        }
        return new BodyVoxels(new Structure("tissue", Arrays.copyOf(voxels, count)), bands);
    }

    private static void mark(int[] voxels, RowMap rows, byte[] bands, boolean[] outlined) {
        for (int voxel : voxels) {
            int row = rows.rowOf(voxel);
            if (row >= 0) {
                bands[voxel] = 1;
                outlined[row] = true;
            }
        }
    }

    private static int bandLine(Grid grid, FallOff fallOff, byte[] bands, int iy, int iz, int[] voxels, int found) {
        int start = grid.index(0, iy, iz);
        int count = found;
        for (int ix = 0; ix < grid.nx(); ix++) {
            if (bands[start + ix] != 0) {
                bands[start + ix] =
                        (byte) Math.min(BAND_COUNT, 1 + (int) (fallOff.distanceMm(ix, iy, iz) / BAND_MM + 0.99));
                voxels[count++] = start + ix;
            }
        }
        return count;
    }

    private static double outlinedShare(DoseMatrix probe, boolean[] outlined) {
        DoseMatrix.Column column = probe.newColumn();
        double inside = 0;
        double all = 0;
        for (int j = 0; j < probe.columnCount(); j += 1 + probe.columnCount() / 8) {
            column.read(j);
            for (int i = 0; i < column.size(); i++) {
                all += column.values()[i];
                inside += outlined[column.rows()[i]] ? column.values()[i] : 0;
            }
        }
        return all > 0 ? inside / all : 0;
    }

    /** The share of a structure that has a known dose and lies in no target. */
    double shareOutsideTargets(Structure structure) {
        int count = 0;
        for (int voxel : structure.voxels()) {
            count += bands[voxel] > 1 ? 1 : 0;
        }
        return count / (double) Math.max(1, structure.size());
    }
}
