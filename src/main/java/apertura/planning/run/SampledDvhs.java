package apertura.planning.run;

import apertura.dose.Dvh;
import apertura.dose.RowSelection;
import apertura.model.Case;
import apertura.model.Goal;
import apertura.model.GoalResult;
import apertura.model.Structure;
import apertura.model.TargetIndex;
import apertura.planning.goals.SampledGoal;
import apertura.planning.sample.SampledProblem;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/** Goal values and DVHs from a dose on the reduced rows. */
record SampledDvhs(Case patientCase, SampledProblem model, float[] dose) {
    /** Of the first sampled goals, which are the planner's own goals. */
    List<GoalResult> goals(List<Goal> stated) {
        return IntStream.range(0, stated.size())
                .mapToObj(g -> as(stated.get(g), estimate(model.sampledGoals().get(g))))
                .toList();
    }

    /** An index is in proportion to the figure that stands for it, or in inverse proportion. */
    private static GoalResult as(Goal stated, GoalResult standIn) {
        double ratio = standIn.value() / standIn.goal().limit();
        return stated.metric() instanceof TargetIndex index
                ? new GoalResult(
                        stated,
                        index.fallsWithDose() ? Math.min(1, stated.limit() / ratio) : stated.limit() * ratio,
                        standIn.shortfallGy(),
                        1)
                : new GoalResult(stated, standIn.value(), standIn.shortfallGy(), standIn.coveredShare());
    }

    private GoalResult estimate(SampledGoal sampledGoal) {

        int covered = patientCase.rows().covered(sampledGoal.structure());
        return new GoalResult(
                sampledGoal.goal(),
                sampledGoal.value(dose, covered * patientCase.grid().voxelCc()),
                Math.max(0, sampledGoal.missGy(dose)),
                (double) covered / sampledGoal.structure().size());
    }

    List<Dvh> dvhs() {
        List<Dvh> dvhs = new ArrayList<>();
        for (Structure structure : patientCase.structures()) {
            RowSelection.Mean members = model.members(structure);
            if (members.rows().length > 0) {
                double cc = patientCase.rows().covered(structure)
                        * patientCase.grid().voxelCc();
                double[] doses = new double[members.rows().length];
                for (int i = 0; i < doses.length; i++) {
                    doses[i] = Math.max(0, dose[members.rows()[i]]);
                }
                dvhs.add(Dvh.of(structure, doses, i -> cc * members.weights()[i]));
            }
        }
        return dvhs;
    }
}
