package apertura.planning.sample;

import apertura.model.Case;
import apertura.model.Grid;
import apertura.model.Structure;
import apertura.model.Target;
import apertura.planning.goals.StructureGoal;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The voxels that the optimisation looks at, each in some scenario and with the number of voxels that it stands for. */
public record VoxelSample(int[] voxels, float[] weights, byte[] scenarios) {
    /** About how many voxels of a structure are looked at in each shifted scenario. */
    private static final double PER_SCENARIO = 700;
    /** About how many voxels are drawn at density 1. */
    private static final int PER_TARGET = 2500;

    private static final int PER_GOAL_STRUCTURE = 1500;
    private static final int PER_OTHER_STRUCTURE = 60;
    private static final int FROM_TISSUE = 6000;

    /** How densely each of the tissue's bands is drawn. */
    private static final float[] IMPORTANCE = {0, 1, 1, 0.5f, 0.25f, 0.15f, 0.1f, 0.04f};

    /**
     * Voxel v is drawn when u(v) is below its probability, and then stands for the inverse of it. u is a Kronecker
     * sequence over the grid, so the sample is spread evenly and needs no seed.
     */
    public static VoxelSample draw(
            Case patientCase,
            BodyVoxels tissue,
            List<Target> targets,
            List<StructureGoal> structureGoals,
            double density,
            float @Nullable [] leastChances) {
        Grid grid = patientCase.grid();
        byte[] bands = tissue.bands();
        float[] scales = new float[grid.voxelCount()];
        raise(scales, bands, tissue.whole().voxels(), density * FROM_TISSUE);
        for (Structure structure : patientCase.structures()) {
            boolean target = targets.stream().anyMatch(t -> t.structure().equals(structure));
            boolean hasGoal =
                    structureGoals.stream().anyMatch(d -> d.structure().equals(structure));
            raise(
                    scales,
                    bands,
                    structure.voxels(),
                    target ? density * PER_TARGET : hasGoal ? density * PER_GOAL_STRUCTURE : PER_OTHER_STRUCTURE);
        }
        int[] all = tissue.whole().voxels();
        int[] voxels = new int[all.length];
        float[] weights = new float[all.length];
        int count = 0;
        for (int i = 0; i < all.length; i++) {
            float chance = IMPORTANCE[bands[all[i]]] * scales[all[i]];
            chance = leastChances != null && leastChances[i] > chance ? leastChances[i] : chance;
            if (uniform(grid, all[i]) < chance) {
                voxels[count] = all[i];
                weights[count++] = Math.max(1, 1 / chance);
            }
        }
        return new VoxelSample(Arrays.copyOf(voxels, count), Arrays.copyOf(weights, count), new byte[count]);
    }

    /** With some of these structures' voxels again in every shifted scenario, other ones in each. */
    public VoxelSample shifted(List<Structure> structures, ShiftScenarios errors) {
        float[] chances = new float[voxels.length];
        for (Structure structure : structures) {
            int[] inside = IntStream.range(0, voxels.length)
                    .filter(i -> structure.contains(voxels[i]))
                    .toArray();
            for (int i : inside) {
                chances[i] = Math.max(chances[i], (float) Math.min(1, PER_SCENARIO / inside.length));
            }
        }
        VoxelSample all = this;
        for (int scenario = 1; scenario < errors.count(); scenario++) {
            int s = scenario;
            int[] kept = IntStream.range(0, voxels.length)
                    .filter(i -> (0.6180339887 * i + (double) s / errors.count()) % 1 < chances[i]
                            && errors.isKnown(voxels[i], s))
                    .toArray();
            int from = all.voxels.length;
            all = all.plus(Arrays.stream(kept).map(i -> voxels[i]).toArray(), s);
            for (int k = 0; k < kept.length; k++) {
                all.weights[from + k] = weights[kept[k]] / chances[kept[k]];
            }
        }
        return all;
    }

    /** The steps are the inverse powers of the real root of x⁴ = x + 1, the three-dimensional golden ratio. */
    private static double uniform(Grid grid, int voxel) {
        double u = 0.5 + 0.8191725134 * grid.ix(voxel) + 0.6710436067 * grid.iy(voxel) + 0.5497004779 * grid.iz(voxel);
        return u - (int) u;
    }

    private static void raise(float[] scales, byte[] bands, int[] voxels, double wanted) {
        double total = 0;
        for (int voxel : voxels) {
            total += IMPORTANCE[bands[voxel]];
        }
        float scale = (float) (wanted / total);
        for (int voxel : voxels) {
            if (scale > scales[voxel]) {
                scales[voxel] = scale;
            }
        }
    }

    /** With more voxels at the end, each standing for itself. */
    VoxelSample plus(int[] more, int scenario) {
        int[] all = IntStream.concat(Arrays.stream(voxels), Arrays.stream(more)).toArray();
        float[] allWeights = Arrays.copyOf(weights, all.length);
        Arrays.fill(allWeights, voxels.length, all.length, 1);
        byte[] allScenarios = Arrays.copyOf(scenarios, all.length);
        Arrays.fill(allScenarios, voxels.length, all.length, (byte) scenario);
        return new VoxelSample(all, allWeights, allScenarios);
    }
}
