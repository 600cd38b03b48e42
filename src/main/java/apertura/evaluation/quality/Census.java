package apertura.evaluation.quality;

import apertura.dose.Dose;
import apertura.evaluation.PatientOutline;
import apertura.model.Grid;
import apertura.model.Structure;
import apertura.model.Target;
import apertura.structures.DistanceField;
import java.util.Arrays;
import java.util.List;
import java.util.PriorityQueue;
import org.jspecify.annotations.Nullable;

/** One pass over the patient's voxels: how many reach each of some doses, and the hottest ones far from the targets. */
final class Census {
    private final Dose dose;
    private final double[] isodosesGy;
    private final int[] counts;
    private final DistanceField distances;
    private final int inOneCc;
    private final PriorityQueue<Double> hottestFar = new PriorityQueue<>();
    private double enteringGy = -1;
    private double peakGy = -1;
    private int peakVoxel;

    Census(Dose dose, List<Target> targets, double[] isodosesGy) {
        this.dose = dose;
        this.isodosesGy = isodosesGy;
        Grid grid = dose.patientCase().grid();
        counts = new int[isodosesGy.length];
        inOneCc = (int) Math.max(1, Math.ceil(1 / grid.voxelCc() - 1e-9));
        int[] inTargets = targets.stream()
                .flatMapToInt(target -> Arrays.stream(target.structure().voxels()))
                .toArray();
        distances = new DistanceField(grid, inTargets, Quality.FAR_MM + 1);
        Structure outline = PatientOutline.of(dose.patientCase(), targets).orElse(null);
        if (outline == null) {
            for (int voxel = 0; voxel < grid.voxelCount(); voxel++) {
                add(voxel);
            }
        } else {
            for (int voxel : outline.voxels()) {
                add(voxel);
            }
            Arrays.stream(inTargets)
                    .filter(voxel -> !outline.contains(voxel))
                    .distinct()
                    .forEach(this::add);
        }
    }

    private void add(int voxel) {
        double gy = dose.atVoxel(voxel);
        for (int i = 0; i < counts.length; i++) {
            counts[i] += gy >= isodosesGy[i] ? 1 : 0;
        }
        if (gy > enteringGy && distances.atMm(voxel) > Quality.FAR_MM + 1e-4) {
            hottestFar.add(gy);
            if (hottestFar.size() > inOneCc) {
                enteringGy = hottestFar.remove();
            }
            peakVoxel = gy > peakGy ? voxel : peakVoxel;
            peakGy = Math.max(peakGy, gy);
        }
    }

    int count(int isodose) {
        return counts[isodose];
    }

    Quality.@Nullable FarSpot far(double prescriptionGy) {
        Double gy = hottestFar.peek();
        return gy == null
                ? null
                : new Quality.FarSpot(
                        gy, gy / prescriptionGy, dose.patientCase().grid().centreMm(peakVoxel));
    }
}
