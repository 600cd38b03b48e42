package apertura.planning.goals;

import apertura.dose.RowSelection;
import apertura.model.Case;
import apertura.model.Goal;
import apertura.model.Metric;
import apertura.model.Structure;
import apertura.planning.descent.Penalty;
import apertura.solver.ScalarFunction;
import java.util.function.IntUnaryOperator;
import java.util.function.UnaryOperator;

/**
 * A kind of goal as the optimisers see it, on sampled rows. Functions of {@code x} take doses in units of the highest
 * prescription, and grow as the goal gets worse.
 */
public interface SampledGoal {
    /** {@code meanRow} turns weighted rows into a row that holds their mean, and {@code voxelOfRow} says where a row lies. */
    static SampledGoal of(
            StructureGoal structureGoal,
            Case patientCase,
            RowSelection.Mean members,
            UnaryOperator<RowSelection.Mean> meanRow,
            IntUnaryOperator voxelOfRow) {
        return structureGoal.goal().basis().isPlain()
                ? plain(structureGoal, patientCase, members, meanRow)
                : ConvertedGoal.of(structureGoal, patientCase, members, voxelOfRow);
    }

    /** The one list of kinds, for rows that hold the dose of which the goal speaks. */
    static SampledGoal plain(
            StructureGoal structureGoal,
            Case patientCase,
            RowSelection.Mean members,
            UnaryOperator<RowSelection.Mean> meanRow) {
        Goal goal = structureGoal.goal();
        if (goal.metric() instanceof Metric.Probability model) {
            return new PowerMeanGoal(
                    goal,
                    structureGoal.structure(),
                    members.rows(),
                    members.weights(),
                    model.response().exponent().orElse(Double.NaN),
                    0);
        }
        if (goal.metric() == Metric.Statistic.MEAN && !goal.isLinearMean()) {
            return new PowerMeanGoal(goal, structureGoal.structure(), members.rows(), members.weights(), 1, 0);
        }
        if (goal.metric() instanceof Metric.Geud geud) {
            return new PowerMeanGoal(goal, structureGoal.structure(), members.rows(), members.weights(), geud.a(), 0);
        }
        RowSelection.Mean rows = goal.metric() == Metric.Statistic.MEAN ? meanRow.apply(members) : members;
        double allowed = QuantileGoal.allowedShare(
                goal,
                patientCase.rows().covered(structureGoal.structure()),
                patientCase.grid().voxelCc());
        return new QuantileGoal(goal, structureGoal.structure(), rows.rows(), rows.weights(), allowed, 0);
    }

    Goal goal();

    Structure structure();

    int[] rows();

    /** Each row's share of the volume, summing to 1. */
    float[] shares();

    /** What the deciding dose on every voxel exceeded the one on these rows by, when last measured. */
    double offsetGy();

    SampledGoal withOffset(double gy);

    /** The goal holds on these rows when this lies on the right side of {@link #levelGy}. */
    float decidingGy(float[] dose);

    /** An estimate of the goal's value in its own unit. */
    default double value(float[] dose, double coveredCc) {
        return Math.max(0, decidingGy(dose) + offsetGy());
    }

    /** No dose can break it. */
    default boolean alwaysHolds() {
        return false;
    }

    /** A few voxels decide it, so a sample can miss them. */
    default boolean isExtreme() {
        return false;
    }

    /** Adds the default planner's cost of missing {@code aimGy}, as it is near this dose. */
    void addPenalty(Penalty penalty, double weight, float aimGy, float probeGy, float[] dose, float decidingGy);

    /** Half the sum of that cost's slopes, at unit weight. */
    double pull(float aimGy, float[] dose, float decidingGy);

    /** Notes in {@code gradient} how the rows that decide the goal, to within {@code nearGy}, make it worse. */
    void markDeciding(float[] dose, double nearGy, float[] gradient);

    /** The goal's part in the published objectives. {@code prescribedGy} is each row's prescription. */
    GoalTerm term(double unitGy, float[] prescribedGy);

    /** The published convex model's constraint; {@code firstEta} is its smoothing at the first iteration. */
    ConvexStandIn convexStandIn(double unitGy, double firstEta);

    /** The sign times the deciding dose, as a smooth function of x. */
    ScalarFunction smoothed(double unitGy);

    /** +1 for an upper limit, −1 for a lower one. */
    default int sign() {
        return goal().sense().sign();
    }

    /** The dose that these rows must keep to for the goal to hold on every voxel. */
    default double levelGy() {
        return goal().doseGy() - offsetGy();
    }

    default double importance() {
        return StructureGoal.importance(goal());
    }

    /** How far the deciding dose lies on the wrong side; negative when the goal holds. */
    default double missGy(float[] dose) {
        return sign() * (decidingGy(dose) - levelGy());
    }
}
