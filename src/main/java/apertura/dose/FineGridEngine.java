package apertura.dose;

import apertura.delivery.TreatmentField;
import apertura.model.BeamGeometry;
import apertura.model.Case;
import apertura.model.DoseMatrix;
import apertura.model.Machine;
import apertura.model.Progress;
import java.util.List;
import java.util.function.Function;

/**
 * An engine whose whole dose is computed on the {@link FineGrid}, and kept on it. Single voxels and beamlets are those of
 * the case's own grid.
 */
public record FineGridEngine(DoseEngine own, DoseEngine fine) implements DoseEngine {
    /** Engines of this kind, on the fine grid where a case needs one. */
    public static DoseEngine.Factory of(DoseEngine.Factory engines) {
        return (patientCase, machine, threads) -> {
            Case fine = FineGrid.of(patientCase);
            DoseEngine own = engines.on(patientCase, machine, threads);
            return fine.grid().equals(patientCase.grid())
                    ? own
                    : new FineGridEngine(own, engines.on(fine, machine, threads));
        };
    }

    @Override
    public String title() {
        return own.title();
    }

    @Override
    public Case patientCase() {
        return own.patientCase();
    }

    @Override
    public Machine machine() {
        return own.machine();
    }

    @Override
    public DensityMap densities() {
        return own.densities();
    }

    @Override
    public float[] dose(List<TreatmentField> fields, int[] voxels, Progress progress) {
        return own.dose(fields, voxels, progress);
    }

    @Override
    public Dose dose(List<TreatmentField> fields, Progress progress) {
        return fine.dose(fields, progress).keptFor(patientCase());
    }

    @Override
    public Dose roughDose(List<TreatmentField> fields, Progress progress) {
        return own.roughDose(fields, progress);
    }

    @Override
    public double[] pointGy(List<List<TreatmentField>> beams, int[] point) {
        return own.pointGy(beams, point);
    }

    @Override
    public Function<int[], DoseMatrix> beamlets(BeamGeometry geometry, Layout layout, int[] targetVoxels) {
        return own.beamlets(geometry, layout, targetVoxels);
    }

    @Override
    public long beamletEntries(BeamGeometry geometry, Layout layout) {
        return own.beamletEntries(geometry, layout);
    }
}
