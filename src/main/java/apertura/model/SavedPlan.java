package apertura.model;

import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** A plan with what it was made from. A file with only the contract's fields has none of the latter. */
public record SavedPlan(
        Plan plan,
        GoalSet goals,
        @Nullable Settings settings,
        @Nullable RunSummary summary) {
    public static SavedPlan of(Plan plan) {
        return new SavedPlan(plan, GoalSet.EMPTY, null, null);
    }

    /** The machine that the plan was made for. */
    public Optional<Machine> machine() {
        return Optional.ofNullable(plan.machine())
                .or(() -> Optional.ofNullable(settings).map(Settings::machine));
    }
}
