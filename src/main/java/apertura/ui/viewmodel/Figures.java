package apertura.ui.viewmodel;

import apertura.dose.Dvh;
import apertura.model.Goal;
import apertura.model.GoalResult;
import apertura.model.Structure;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * What the DVH and the goal table show of one dose.
 *
 * @param estimated the values come from the reduced rows of a run in progress, not from every voxel
 */
public record Figures(String name, boolean estimated, List<GoalResult> results, List<Dvh> dvhs, List<String> warnings) {
    public Optional<GoalResult> result(Goal goal) {
        return results.stream().filter(result -> result.goal().equals(goal)).findFirst();
    }

    public Optional<Dvh> dvh(Structure structure) {
        return dvhs.stream().filter(dvh -> dvh.structure().equals(structure)).findFirst();
    }

    public int metCount() {
        return (int) results.stream().filter(GoalResult::met).count();
    }

    Figures warned(List<String> more) {
        return new Figures(
                name,
                estimated,
                results,
                dvhs,
                Stream.concat(more.stream(), warnings.stream()).toList());
    }

    Figures named(String other) {
        return new Figures(other, estimated, results, dvhs, warnings);
    }
}
