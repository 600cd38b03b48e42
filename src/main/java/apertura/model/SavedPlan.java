package apertura.model;

import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * A plan with what it was made from. A file with only the contract's fields has none of the latter.
 *
 * @param definitions the structures and densities that the user had added to the case; null where the file does not say
 * @param calculation of its dose, if a dose engine computes that
 */
public record SavedPlan(
        Plan plan,
        GoalSet goals,
        @Nullable Settings settings,
        @Nullable RunSummary summary,
        @Nullable List<Definition> definitions,
        Calculation calculation) {
    public SavedPlan {
        if (calculation.isMonteCarlo() && !plan.isComputed() && !plan.beams().isEmpty()) {
            throw new BadInputException(
                    "the Monte Carlo needs beams with an isocentre of their own, but this plan's dose comes from the case's matrices");
        }
    }
    /** One that takes the definitions of the case on which it is opened or saved. */
    public SavedPlan(Plan plan, GoalSet goals, @Nullable Settings settings, @Nullable RunSummary summary) {
        this(plan, goals, settings, summary, null, Calculation.PENCIL);
    }

    public static SavedPlan of(Plan plan) {
        return new SavedPlan(plan, GoalSet.EMPTY, null, null);
    }

    public SavedPlan with(Plan other) {
        return new SavedPlan(other, goals, settings, summary, definitions, calculation);
    }

    public SavedPlan with(GoalSet others) {
        return new SavedPlan(plan, others, settings, summary, definitions, calculation);
    }

    public SavedPlan with(Settings others) {
        return new SavedPlan(plan, goals, others, summary, definitions, calculation);
    }

    public SavedPlan with(@Nullable RunSummary other) {
        return new SavedPlan(plan, goals, settings, other, definitions, calculation);
    }

    public SavedPlan with(Calculation other) {
        return new SavedPlan(plan, goals, settings, summary, definitions, other);
    }

    /** See {@link RunSummary#aboutPhi}. */
    public Optional<String> aboutPhi() {
        return summary == null
                ? Optional.empty()
                : summary.aboutPhi(plan.angleCount(), Objects.requireNonNullElse(settings, Settings.DEFAULT));
    }

    public SavedPlan madeOn(Case patientCase) {
        return new SavedPlan(plan, goals, settings, summary, patientCase.definitions(), calculation);
    }

    /** Its own, or else the case's. */
    public List<Definition> definitionsOn(Case patientCase) {
        return Objects.requireNonNullElse(definitions, patientCase.definitions());
    }

    /** The machine that the plan was made for. */
    public Optional<Machine> machine() {
        return Optional.ofNullable(plan.machine())
                .or(() -> Optional.ofNullable(settings).map(Settings::machine));
    }
}
