package apertura.planning;

import apertura.dose.Dvh;
import apertura.dose.RowSelection;
import apertura.model.Case;
import apertura.model.Goal;
import apertura.model.GoalResult;
import apertura.model.Metric;
import apertura.model.Structure;
import apertura.model.Unit;
import java.util.ArrayList;
import java.util.List;

/** Goal values and DVHs from a dose on the reduced rows. */
record Estimates(Case patientCase, ReducedModel model, float[] dose) {
    /** Of the first criteria, which are the planner's own goals. */
    List<GoalResult> goals(int count) {
        return model.criteria().stream().limit(count).map(this::estimate).toList();
    }

    private GoalResult estimate(Criterion criterion) {
        Goal goal = criterion.goal();
        int covered = patientCase.rows().covered(criterion.structure());
        double value;
        if (goal.metric() instanceof Metric.VolumeAtDose v) {
            double share = 0;
            for (int i = 0; i < criterion.rows().length; i++) {
                share += dose[criterion.rows()[i]] >= criterion.levelGy()
                        ? criterion.shares()[i]
                        : 0;
            }
            value = Math.min(1, share)
                    * (v.unit() == Unit.CC ? covered * patientCase.grid().voxelCc() : 100);
        } else {
            value = Math.max(0, criterion.decidingGy(dose) + criterion.offsetGy());
        }
        return new GoalResult(
                goal,
                value,
                Math.max(0, criterion.missGy(dose)),
                (double) covered / criterion.structure().size());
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
