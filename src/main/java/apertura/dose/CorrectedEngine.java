package apertura.dose;

import apertura.delivery.TreatmentField;
import apertura.model.BeamGeometry;
import apertura.model.Case;
import apertura.model.DoseMatrix;
import apertura.model.Grid;
import apertura.model.Machine;
import apertura.model.Progress;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;

/**
 * A fast engine whose dose is multiplied, voxel by voxel, by what an accurate engine found over it for one plan. For plans like that one it
 * comes close to the accurate engine, and it has beamlets and no noise, so an optimiser can work on it.
 */
public record CorrectedEngine(DoseEngine fast, Correction correction, double finalNoisePercent) implements DoseEngine {
    /** The factor for each voxel of a case. */
    public static final class Correction {
        /** Towards this share of the peak, where neither dose says much, the factor goes to 1. */
        private static final double FAINT = 0.005;

        /** Voxels whose densities differ by this much are not averaged, since the factor changes at an interface. */
        private static final double UNLIKE_DENSITY = 0.6;

        private final float[] factors;

        /** None, for the search before the first correction. */
        public Correction(Grid grid) {
            factors = new float[grid.voxelCount()];
            Arrays.fill(factors, 1);
        }

        /** Both doses are averaged over each voxel's neighbours first, or the optimiser would fit the noise. */
        public Correction(Dose accurate, Dose fast, DensityMap densities) {
            this(fast.patientCase().grid());
            Grid grid = fast.patientCase().grid();
            int[] dosed = densities.dosedVoxels();
            double faintGy = FAINT
                    * Arrays.stream(dosed).mapToDouble(fast::atVoxel).max().orElse(0);
            float[] density = new float[factors.length];
            Arrays.stream(dosed)
                    .parallel()
                    .forEach(voxel -> density[voxel] = densities.medium().at(grid.centreMm(voxel)));
            Arrays.stream(dosed)
                    .parallel()
                    .filter(voxel -> fast.atVoxel(voxel) > faintGy)
                    .forEach(voxel -> factors[voxel] = factor(voxel, accurate, fast, density, faintGy));
        }

        private static float factor(int voxel, Dose accurate, Dose fast, float[] density, double faintGy) {
            Grid grid = fast.patientCase().grid();
            double accurateGy = faintGy;
            double fastGy = faintGy;
            for (int neighbour = 0; neighbour < 27; neighbour++) {
                int dx = neighbour % 3 - 1;
                int dy = neighbour / 3 % 3 - 1;
                int dz = neighbour / 9 - 1;
                int ix = grid.ix(voxel) + dx;
                int iy = grid.iy(voxel) + dy;
                int iz = grid.iz(voxel) + dz;
                if ((ix | iy | iz) >= 0 && ix < grid.nx() && iy < grid.ny() && iz < grid.nz()) {
                    int other = grid.index(ix, iy, iz);
                    double alike = Math.max(0, 1 - Math.abs(density[other] - density[voxel]) / UNLIKE_DENSITY);
                    double weight = alike / (8 << (dx * dx + dy * dy + dz * dz));
                    accurateGy += weight * accurate.atVoxel(other);
                    fastGy += weight * fast.atVoxel(other);
                }
            }
            return (float) (accurateGy / fastGy);
        }

        /** Engines of this kind, corrected. */
        public DoseEngine.Factory of(DoseEngine.Factory engines, double finalNoisePercent) {
            return (patientCase, machine, threads) ->
                    new CorrectedEngine(engines.on(patientCase, machine, threads), this, finalNoisePercent);
        }

        public Dose applied(Dose fast) {
            return Dose.ofVoxels(fast.patientCase(), voxel -> factors[voxel] * fast.atVoxel(voxel));
        }

        private float[] applied(int[] voxels, float[] gy) {
            for (int i = 0; i < voxels.length; i++) {
                gy[i] *= factors[voxels[i]];
            }
            return gy;
        }
    }

    @Override
    public String title() {
        return "corrected " + fast.title();
    }

    @Override
    public Case patientCase() {
        return fast.patientCase();
    }

    @Override
    public Machine machine() {
        return fast.machine();
    }

    @Override
    public DensityMap densities() {
        return fast.densities();
    }

    @Override
    public float[] dose(List<TreatmentField> fields, int[] voxels, Progress progress) {
        return correction.applied(voxels, fast.dose(fields, voxels, progress));
    }

    @Override
    public Dose dose(List<TreatmentField> fields, Progress progress) {
        int[] voxels = densities().dosedVoxels();
        return Dose.computed(
                this,
                fields,
                voxels,
                correction.applied(voxels, fast.roughDose(fields, progress).atVoxels(voxels)),
                0);
    }

    @Override
    public Function<int[], DoseMatrix> beamlets(BeamGeometry geometry, Layout layout, int[] targetVoxels) {
        return fast.beamlets(geometry, layout, targetVoxels).andThen(this::corrected);
    }

    private DoseMatrix corrected(DoseMatrix matrix) {
        int[] starts = new int[matrix.columnCount() + 1];
        int[] rows = new int[matrix.nonZeros()];
        float[] values = new float[rows.length];
        DoseMatrix.Column column = matrix.newColumn();
        for (int j = 0; j < matrix.columnCount(); j++) {
            column.read(j);
            System.arraycopy(column.rows(), 0, rows, starts[j], column.size());
            System.arraycopy(column.values(), 0, values, starts[j], column.size());
            starts[j + 1] = starts[j] + column.size();
        }
        return new DoseMatrix(matrix.rowCount(), starts, rows, correction.applied(rows, values));
    }

    @Override
    public long beamletEntries(BeamGeometry geometry, Layout layout) {
        return fast.beamletEntries(geometry, layout);
    }
}
