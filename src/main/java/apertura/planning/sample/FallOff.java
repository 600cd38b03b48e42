package apertura.planning.sample;

import apertura.model.Grid;
import apertura.model.Target;
import apertura.planning.threads.Workers;
import apertura.structures.DistanceField;
import java.util.List;
import java.util.function.ToDoubleFunction;

/** The dose that tissue is expected to stay under: a little over the prescription in a target, half of it far away. */
public final class FallOff {
    static final double REACH_MM = 36;
    private static final double INSIDE = 1.06;
    private static final double FAR = 0.5;
    private static final double DECAY_MM = 14;

    private final List<Target> targets;
    private final List<DistanceField> distances;

    private final float[] marginsMm;
    private final ClinicalStyle style;

    /** The fall-off begins {@code marginMm} outside a target, which leaves one that moves the room that it needs. */
    public FallOff(
            Grid grid, List<Target> targets, ToDoubleFunction<Target> marginMm, ClinicalStyle style, Workers workers) {
        this.style = style;
        marginsMm = new float[targets.size()];
        for (int t = 0; t < marginsMm.length; t++) {
            marginsMm[t] = (float) marginMm.applyAsDouble(targets.get(t));
        }
        this.targets = targets;
        distances = workers.map(
                targets.size(),
                t -> new DistanceField(grid, targets.get(t).structure().voxels(), REACH_MM + marginsMm[t]));
    }

    /** To the nearest target, at most {@link #REACH_MM} beyond its margin. */
    float distanceMm(int ix, int iy, int iz) {
        float least = Float.MAX_VALUE;
        for (int t = 0; t < distances.size(); t++) {
            float mm = distances.get(t).atMm(ix, iy, iz);
            least = mm < least ? mm : least;
        }
        return least;
    }

    float allowedGy(int voxel) {
        double allowed = 0;
        for (int t = 0; t < targets.size(); t++) {
            double share = FAR + (INSIDE - FAR) * Math.exp(-distanceMm(t, voxel) / DECAY_MM);
            allowed = Math.max(allowed, share * targets.get(t).prescriptionGy());
        }
        return (float) allowed;
    }

    /** The highest prescription among the targets that hold the voxel, or 0. */
    float prescribedGy(int voxel) {
        for (int t = 0; t < targets.size(); t++) {
            if (distances.get(t).atMm(voxel) == 0) {
                return (float) targets.get(t).prescriptionGy();
            }
        }
        return 0;
    }

    ClinicalStyle style() {
        return style;
    }

    List<Target> targets() {
        return targets;
    }

    /** Beyond the target's margin. */
    float distanceMm(int target, int voxel) {
        return Math.max(0, distances.get(target).atMm(voxel) - marginsMm[target]);
    }
}
