package apertura.planning;

import apertura.model.Case;
import apertura.model.GoalSet;
import apertura.model.Plan;
import apertura.model.Settings;
import org.jspecify.annotations.Nullable;

/** Everything that a run needs. {@code start} is an earlier plan to go on from. */
public record Request(
        Case patientCase,
        GoalSet goals,
        Settings settings,
        @Nullable Plan start) {
    public Request(Case patientCase, GoalSet goals, Settings settings) {
        this(patientCase, goals, settings, null);
    }
}
