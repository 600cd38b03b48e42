package apertura.planning.run;

import apertura.dose.Dvh;
import apertura.model.GoalResult;
import apertura.model.Plan;
import java.util.List;

/**
 * A run in progress. Goal values and DVHs are estimates from the reduced rows.
 *
 * @param phase what the planner is doing, in a few words
 * @param history every iteration so far
 */
public record Snapshot(
        String phase,
        int iteration,
        Plan plan,
        List<GoalResult> estimates,
        List<Dvh> dvhs,
        double sumMaxY,
        List<Convergence> history) {}
