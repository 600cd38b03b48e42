package apertura.dose;

import apertura.model.Case;
import apertura.model.Grid;
import apertura.model.Structure;
import apertura.model.Surroundings;
import apertura.model.TargetIndex;
import apertura.model.Vec3;
import apertura.structures.DistanceField;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** The dose around a target, wherever it is high enough to matter to an index. It is sampled as the target is: about every millimetre around contours, and otherwise at the voxels. */
public final class TargetSurroundings implements Surroundings {
    /** No index speaks of a dose under this share of the target's mean. */
    private static final double FINE_SHARE = 0.25;

    private static final double SAMPLE_MM = 1.1;
    /** The fine sampling coarsens if it would need more points. */
    private static final double MOST_SAMPLES = 3e6;
    /** A voxel that is farther than this from every target counts for each of them. */
    private static final double REACH_MM = 80;

    /** Negated, so that the hottest comes first. */
    private final float[] sampledGy;

    private final double sampleCc;
    private final double farthestGy;

    public TargetSurroundings(Dose dose, Structure target, double meanGy, List<Structure> others) {
        Grid grid = dose.patientCase().grid();
        Zone zone = new Zone(dose.patientCase(), target, others);
        int[] own = zone.voxels();
        int[] high = Arrays.stream(own)
                .filter(voxel -> dose.atVoxel(voxel) > FINE_SHARE * meanGy)
                .toArray();
        Vec3 step = grid.spacingMm();
        double sampleMm = Math.max(SAMPLE_MM, Math.cbrt(1000 * high.length * grid.voxelCc() / MOST_SAMPLES));
        int[] parts = DoubleStream.of(step.x(), step.y(), step.z())
                .mapToInt(mm -> target.contours() == null ? 1 : (int) Math.ceil(mm / sampleMm))
                .toArray();
        int each = parts[0] * parts[1] * parts[2];
        sampleCc = grid.voxelCc() / each;
        sampledGy = new float[high.length * each];
        for (int i = 0; i < sampledGy.length; i++) {
            Vec3 centre = grid.centreMm(high[i / each]);
            int part = i % each;
            double gy = dose.between(
                    centre.x() + step.x() * ((part % parts[0] + 0.5) / parts[0] - 0.5),
                    centre.y() + step.y() * ((part / parts[0] % parts[1] + 0.5) / parts[1] - 0.5),
                    centre.z() + step.z() * ((Math.floorDiv(part, parts[0] * parts[1]) + 0.5) / parts[2] - 0.5));
            sampledGy[i] = Double.isNaN(gy) ? 0 : (float) -gy;
        }
        Arrays.sort(sampledGy);
        farthestGy = Arrays.stream(own)
                .filter(zone::isFar)
                .mapToDouble(dose::atVoxel)
                .filter(gy -> gy > 0)
                .max()
                .orElse(0);
    }

    /** The voxels that are a target's to answer for: all those to which no other target is nearer. */
    public static final class Zone {
        private final Case patientCase;
        private final DistanceField own;
        private final List<DistanceField> others;
        private final double farMm;

        /** Another target that overlaps this one, as a boost or a union of several does, takes nothing from it. */
        public Zone(Case patientCase, Structure target, List<Structure> otherTargets) {
            this.patientCase = patientCase;
            Grid grid = patientCase.grid();
            List<Structure> apart = otherTargets.stream()
                    .filter(other -> Arrays.stream(other.voxels()).noneMatch(target::contains))
                    .toList();
            double reachMm = apart.isEmpty() ? 2 * TargetIndex.FAR_MM : REACH_MM;
            own = new DistanceField(grid, target.voxels(), reachMm);
            others = apart.stream()
                    .map(other -> new DistanceField(grid, other.voxels(), reachMm))
                    .toList();
            // Distances run between centres, and the nearest centre lies a little inside the surface.
            farMm = TargetIndex.FAR_MM + 2 * Math.cbrt(grid.voxelCc());
        }

        /** Within the body, if the case has its outline. */
        public int[] voxels() {
            return patientCase
                    .body()
                    .map(body -> Arrays.stream(body.voxels()))
                    .orElseGet(() -> IntStream.range(0, patientCase.grid().voxelCount()))
                    .filter(this::holds)
                    .toArray();
        }

        private boolean holds(int voxel) {
            for (DistanceField other : others) {
                if (other.atMm(voxel) < own.atMm(voxel)) {
                    return false;
                }
            }
            return true;
        }

        public boolean isFar(int voxel) {
            return own.atMm(voxel) >= farMm;
        }
    }

    @Override
    public double ccAt(double doseGy) {
        int low = 0;
        int high = sampledGy.length;
        while (low < high) {
            int middle = (low + high) >>> 1;
            if (-sampledGy[middle] >= doseGy) {
                low = middle + 1;
            } else {
                high = middle;
            }
        }
        return low * sampleCc;
    }

    @Override
    public double gyWithin(double cc) {
        return cc / sampleCc >= sampledGy.length ? 0 : -sampledGy[(int) (cc / sampleCc)];
    }

    @Override
    public double farthestGy() {
        return farthestGy;
    }
}
