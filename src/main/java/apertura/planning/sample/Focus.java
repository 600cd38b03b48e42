package apertura.planning.sample;

import apertura.dose.Dose;
import apertura.model.Grid;
import apertura.model.Structure;
import apertura.model.Target;
import apertura.planning.goals.StructureGoal;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;

/** Where a sample must be dense, once a rough dose is known: an optimiser would exploit any gap there. */
public final class Focus {
    /** About how many voxels are drawn for being near or above the fall-off, on a target's surface, and within it. */
    private static final double NEAR_FALL_OFF = 12000;

    private static final double ON_SURFACE = 8000;
    private static final double WITHIN = 2500;

    /** Shares of the highest prescription: how near counts, to the fall-off and to a limit on the greatest dose. */
    private static final double NEAR = 0.1;

    private static final double NEAR_MAXIMUM = 0.04;
    private static final double NEAR_A_MAXIMUM = 1500;

    private Focus() {}

    /** For each voxel of the tissue, its least chance of being drawn. */
    public static float[] chances(Dose dose, BodyVoxels tissue, FallOff fallOff, List<StructureGoal> structureGoals) {
        int[] voxels = tissue.whole().voxels();
        List<Target> targets = fallOff.targets();
        double topGy = targets.get(0).prescriptionGy();
        double leastGy = NormalTissueObjective.leastAllowedGy(fallOff) - NEAR * topGy;
        float[] chances = new float[voxels.length];
        double total = 0;
        for (int i = 0; i < voxels.length; i++) {
            double gy = dose.atVoxel(voxels[i]);
            if (gy > leastGy) {
                chances[i] = (float) Math.max(
                        0,
                        Math.min(2, 1 + (gy - NormalTissueObjective.allowedGy(fallOff, voxels[i])) / (NEAR * topGy)));
                total += chances[i];
            }
        }
        float scale = (float) (NEAR_FALL_OFF / Math.max(1, total));
        for (int i = 0; i < voxels.length; i++) {
            chances[i] *= scale;
        }
        for (Target target : targets) {
            raise(chances, voxels, target.structure().voxels(), WITHIN);
            raise(chances, voxels, surface(dose.patientCase().grid(), target.structure()), ON_SURFACE);
        }
        for (StructureGoal structureGoal : structureGoals) {
            if (structureGoal.isMaximum()) {
                double fromGy = structureGoal.goal().doseGy() - NEAR_MAXIMUM * topGy;
                raise(
                        chances,
                        voxels,
                        above(dose.atLeastOn(structureGoal.goal().basis()), structureGoal.structure(), fromGy),
                        NEAR_A_MAXIMUM);
            }
        }
        return chances;
    }

    private static int[] above(Dose dose, Structure structure, double gy) {
        IntStream.Builder above = IntStream.builder();
        for (int voxel : structure.voxels()) {
            if (dose.atVoxel(voxel) > gy) {
                above.add(voxel);
            }
        }
        return above.build().toArray();
    }

    private static void raise(float[] chances, int[] voxels, int[] some, double wanted) {
        for (int voxel : some) {
            int i = Arrays.binarySearch(voxels, voxel);
            if (i >= 0) {
                chances[i] = Math.max(chances[i], (float) (wanted / some.length));
            }
        }
    }

    /** A target's coldest voxels lie here. */
    private static int[] surface(Grid grid, Structure structure) {
        BitSet inside = new BitSet();
        for (int voxel : structure.voxels()) {
            inside.set(voxel);
        }
        int[] steps = {1, grid.nx(), grid.nx() * grid.ny()};
        IntStream.Builder surface = IntStream.builder();
        for (int voxel : structure.voxels()) {
            boolean enclosed = true;
            for (int step : steps) {
                enclosed &= voxel >= step && inside.get(voxel - step) && inside.get(voxel + step);
            }
            if (!enclosed) {
                surface.add(voxel);
            }
        }
        return surface.build().toArray();
    }
}
