package apertura.planning.sample;

import apertura.model.Case;
import apertura.model.Structure;
import apertura.planning.goals.StructureGoal;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** A structure whose mean dose a good plan keeps low, and how much that counts. The usual weights sum to at most 1. */
public record Organ(Structure structure, double weight) {
    /** An organ without a goal counts this share of one that has some. */
    private static final double UNNAMED = 0.3;

    /** Fewer organs than this do not count more for being few. */
    private static final double USUAL_COUNT = 4;

    /** A smaller organ counts less, or its few voxels would steer whole beams. */
    private static final double SMALL_CC = 3;

    /** What one step of sparing more multiplies a weight by. */
    private static final double STEP = 4;

    private static final int MOST_STEPS = 5;

    /** Every structure but the targets, what lies mostly within them, and the body. */
    public static List<Organ> of(
            Case patientCase, List<StructureGoal> structureGoals, BodyVoxels tissue, Map<String, Integer> sparing) {
        Map<Structure, Integer> steps = new HashMap<>();
        sparing.forEach((name, count) -> steps.merge(patientCase.dosedStructure(name), count, Integer::sum));
        List<Organ> organs = new ArrayList<>();
        for (Structure structure : patientCase.structures()) {
            boolean named = structureGoals.stream().anyMatch(d -> d.structure().equals(structure));
            boolean usual = !structure.isNamedAsBody()
                    && !structure.isNamedAsTarget()
                    && 2 * structure.size() < tissue.whole().size()
                    && tissue.shareOutsideTargets(structure) > 0.3;
            if (usual || steps.containsKey(structure)) {
                organs.add(new Organ(
                        structure, (named ? 1 : UNNAMED) * Math.min(1, patientCase.volumeCc(structure) / SMALL_CC)));
            }
        }
        double total =
                Math.max(USUAL_COUNT, organs.stream().mapToDouble(Organ::weight).sum());
        return organs.stream()
                .map(organ -> new Organ(
                        organ.structure,
                        organ.weight
                                / total
                                * StrictMath.pow(STEP, Math.min(MOST_STEPS, steps.getOrDefault(organ.structure, 0)))))
                .toList();
    }
}
