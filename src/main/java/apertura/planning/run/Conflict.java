package apertura.planning.run;

import apertura.model.Goal;
import apertura.planning.goals.StructureGoal;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Collectors;

/** A missed goal and the goals that pull against it, strongest first. With none, the limits or the beams do. */
public record Conflict(Goal missed, List<Goal> opponents) {
    /** What the goal gave way to, as a clause without a capital. */
    public String cause(Function<Goal, String> name) {
        if (opponents.isEmpty()) {
            return "no other goal pulls against it, so the limits or the beams hold it back";
        }
        List<Goal> first = opponents.stream()
                .filter(goal -> StructureGoal.gravity(goal) > StructureGoal.gravity(missed))
                .toList();
        return first.isEmpty()
                ? "it competes with " + opponents.stream().map(name).collect(Collectors.joining("; "))
                : "it gave way to " + first.stream().map(name).collect(Collectors.joining("; "));
    }
}
