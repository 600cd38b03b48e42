package apertura.planning.beams;

import apertura.delivery.TreatmentField;
import apertura.dose.Aiming;
import apertura.dose.DensityMap;
import apertura.dose.Dose;
import apertura.dose.DoseEngine;
import apertura.dose.Layout;
import apertura.model.BadInputException;
import apertura.model.BeamGeometry;
import apertura.model.Case;
import apertura.model.Decimals;
import apertura.model.DoseMatrix;
import apertura.model.Grid;
import apertura.model.Machine;
import apertura.model.Progress;
import apertura.model.Structure;
import apertura.model.Traits;
import apertura.structures.DistanceField;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;

/**
 * An engine for planning with flash. In the patient its dose is the real one. In the air over a target it is what tissue would
 * get if the patient swelled or moved there, so that the fields stay open without chasing a dose in air.
 *
 * @param swollen computes for the patient with that tissue added
 * @param flash the voxels beyond the skin that the fields must cover
 */
record FlashEngine(DoseEngine real, DoseEngine swollen, Structure flash) implements DoseEngine {
    /** Added tissue reaches this far beyond the flash, so that all of that has its build-up. */
    private static final double BUILD_UP_MM = 6;

    static FlashEngine of(
            DoseEngine real, List<Structure> targets, double flashMm, DoseEngine.Factory engines, int threads) {
        Case patientCase = real.patientCase();
        Grid grid = patientCase.grid();
        int[] skin = new Aiming(real, targets)
                .skinWithinMm(Tangents.UNDER_SKIN_MM).stream()
                        .mapToInt(grid::voxelAt)
                        .toArray();
        if (skin.length == 0) {
            throw new BadInputException("flash is for a target under the skin, but none comes within "
                    + Decimals.plain(Tangents.UNDER_SKIN_MM) + " mm of it");
        }
        DistanceField distance = new DistanceField(grid, skin, flashMm + BUILD_UP_MM + 1);
        int[] added = IntStream.range(0, grid.voxelCount())
                .filter(voxel -> distance.atMm(voxel) <= flashMm + BUILD_UP_MM
                        && !real.densities().inBody(grid.centreMm(voxel)))
                .toArray();
        List<Structure> structures = new ArrayList<>(patientCase.structures());
        structures.add(new Structure("Flash", added, null, new Traits(null, "", 1.0)));
        return new FlashEngine(
                real,
                engines.on(patientCase.withStructures(structures, patientCase.definitions()), real.machine(), threads),
                new Structure(
                        "Flash",
                        Arrays.stream(added)
                                .filter(voxel -> distance.atMm(voxel) <= flashMm
                                        && !real.densities().isDosed(voxel))
                                .toArray()));
    }

    private int[] inAir(int[] voxels) {
        return Arrays.stream(voxels)
                .filter(voxel -> !real.densities().isDosed(voxel))
                .toArray();
    }

    @Override
    public String title() {
        return real.title();
    }

    @Override
    public Case patientCase() {
        return real.patientCase();
    }

    @Override
    public double finalNoisePercent() {
        return real.finalNoisePercent();
    }

    @Override
    public Machine machine() {
        return real.machine();
    }

    @Override
    public DensityMap densities() {
        return swollen.densities();
    }

    @Override
    public float[] dose(List<TreatmentField> fields, int[] voxels, Progress progress) {
        return withAir(fields, voxels, real.dose(fields, voxels, progress));
    }

    @Override
    public Dose dose(List<TreatmentField> fields, Progress progress) {
        return withAir(fields, real.dose(fields, progress));
    }

    @Override
    public Dose roughDose(List<TreatmentField> fields, Progress progress) {
        return withAir(fields, real.roughDose(fields, progress));
    }

    private Dose withAir(List<TreatmentField> fields, Dose inPatient) {
        int[] voxels = densities().dosedVoxels();
        return Dose.computed(this, fields, voxels, withAir(fields, voxels, inPatient.atVoxels(voxels)), 0);
    }

    private float[] withAir(List<TreatmentField> fields, int[] voxels, float[] gy) {
        float[] airGy = swollen.dose(fields, inAir(voxels), Progress.NONE);
        for (int i = 0, next = 0; i < voxels.length; i++) {
            gy[i] = real.densities().isDosed(voxels[i]) ? gy[i] : airGy[next++];
        }
        return gy;
    }

    @Override
    public Function<int[], DoseMatrix> beamlets(BeamGeometry geometry, Layout layout, int[] targetVoxels) {
        Function<int[], DoseMatrix> inPatient = real.beamlets(geometry, layout, targetVoxels);
        Function<int[], DoseMatrix> beyond = swollen.beamlets(geometry, layout, targetVoxels);
        return voxels -> joined(
                inPatient.apply(
                        Arrays.stream(voxels).filter(real.densities()::isDosed).toArray()),
                beyond.apply(inAir(voxels)));
    }

    /** The two have no row in common, and each column's rows ascend. */
    private static DoseMatrix joined(DoseMatrix one, DoseMatrix other) {
        int[] starts = new int[one.columnCount() + 1];
        int[] rows = new int[one.nonZeros() + other.nonZeros()];
        float[] values = new float[rows.length];
        DoseMatrix.Column a = one.newColumn();
        DoseMatrix.Column b = other.newColumn();
        for (int j = 0; j < one.columnCount(); j++) {
            starts[j + 1] = starts[j] + a.read(j).size() + b.read(j).size();
            for (int at = starts[j], i = 0, k = 0; at < starts[j + 1]; at++) {
                boolean first = k == b.size() || (i < a.size() && a.rows()[i] < b.rows()[k]);
                rows[at] = first ? a.rows()[i] : b.rows()[k];
                values[at] = first ? a.values()[i++] : b.values()[k++];
            }
        }
        return new DoseMatrix(one.rowCount(), starts, rows, values);
    }
}
