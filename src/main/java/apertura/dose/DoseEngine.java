package apertura.dose;

import apertura.delivery.Exposure;
import apertura.delivery.TreatmentField;
import apertura.model.BeamGeometry;
import apertura.model.Beamlet;
import apertura.model.Case;
import apertura.model.DoseMatrix;
import apertura.model.Machine;
import apertura.model.Note;
import apertura.model.Progress;
import apertura.model.Vec3;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;

/**
 * Computes the dose that a machine gives in a case. Immutable and thread-safe; no result depends on the number of threads.
 * An engine need only give the dose at voxels; the defaults build the rest on that.
 */
public interface DoseEngine {
    /** Makes an engine of one kind. */
    @FunctionalInterface
    interface Factory {
        DoseEngine on(Case patientCase, Machine machine, int threads);
    }

    /** As it stands in a sentence: "pencil beam". */
    String title();

    Case patientCase();

    /** As {@link Machine#inMonitorUnits} gives it. */
    Machine machine();

    DensityMap densities();

    /** In Gy, for each of these voxels of the case's grid. */
    float[] dose(List<TreatmentField> fields, int[] voxels, Progress progress);

    /** In every voxel, whatever rows the case's matrices have, with the notes that {@link Caveats} makes. */
    default Dose dose(List<TreatmentField> fields, Progress progress) {
        int[] voxels = densities().dosedVoxels();
        return Dose.computed(this, fields, voxels, dose(fields, voxels, progress), 0);
    }

    /** The same, good enough to steer a search and for no figure. An engine may save time on it. */
    default Dose roughDose(List<TreatmentField> fields, Progress progress) {
        return dose(fields, progress);
    }

    /** The dose of several beams, each given as its fields, and the share of each in some voxels. */
    default BeamDoses beamDoses(List<List<TreatmentField>> beams, int[] point, Progress progress) {
        return new BeamDoses(dose(beams.stream().flatMap(List::stream).toList(), progress), pointGy(beams, point));
    }

    /** For each beam, its mean dose in these voxels. */
    default double[] pointGy(List<List<TreatmentField>> beams, int[] point) {
        return beams.stream()
                .map(fields -> dose(fields, point, Progress.NONE))
                .mapToDouble(gy -> IntStream.range(0, gy.length)
                        .mapToDouble(i -> gy[i])
                        .average()
                        .orElse(0))
                .toArray();
    }

    /** Of an engine that stands in for a noisy one during a search: the noise of the dose that will judge the plan, in %. */
    default double finalNoisePercent() {
        return 0;
    }

    /** Where this kind of engine is unreliable, for a dose that is high at these points. */
    default List<Note> doubts(List<Vec3> highDoseMm) {
        return List.of();
    }

    /**
     * A beam's beamlets for the optimiser: given ascending voxels, a matrix in Gy a monitor unit that is right in their rows.
     *
     * @param targetVoxels some voxels of the targets, where a matrix that takes short cuts must still add up to the open field
     */
    default Function<int[], DoseMatrix> beamlets(BeamGeometry geometry, Layout layout, int[] targetVoxels) {
        return voxels -> {
            int[] starts = IntStream.rangeClosed(0, layout.size())
                    .map(j -> j * voxels.length)
                    .toArray();
            int[] rows = new int[starts[layout.size()]];
            float[] values = new float[rows.length];
            int j = 0;
            for (Beamlet beamlet : layout.beamlets()) {
                List<TreatmentField> alone =
                        List.of(new TreatmentField(geometry, List.of(Exposure.ofBeamlet(1, beamlet))));
                System.arraycopy(dose(alone, voxels, Progress.NONE), 0, values, starts[j], voxels.length);
                System.arraycopy(voxels, 0, rows, starts[j++], voxels.length);
            }
            return new DoseMatrix(patientCase().grid().voxelCount(), starts, rows, values);
        };
    }

    /** The number of entries that such a matrix has on all dosed voxels. */
    default long beamletEntries(BeamGeometry geometry, Layout layout) {
        return (long) layout.size() * densities().dosedVoxels().length;
    }
}
