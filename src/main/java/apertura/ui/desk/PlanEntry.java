package apertura.ui.desk;

import apertura.dose.Evaluation;
import apertura.model.Case;
import apertura.model.Plan;
import apertura.model.SavedPlan;
import apertura.model.Settings;
import apertura.planning.Conflict;
import apertura.planning.Convergence;
import java.util.List;
import java.util.Optional;
import javafx.beans.property.SimpleStringProperty;
import javafx.beans.property.StringProperty;

/** A plan in the list. It holds no dose, so the list may grow long. */
public final class PlanEntry {
    private final StringProperty name;
    private final SavedPlan saved;
    private final double shortfallGy;
    private final int metCount;
    private final List<Conflict> conflicts;
    private final List<Convergence> history;

    /** The evaluation is of the plan under its own goals. */
    PlanEntry(
            String name, SavedPlan saved, Evaluation evaluation, List<Conflict> conflicts, List<Convergence> history) {
        this.name = new SimpleStringProperty(name);
        this.saved = saved;
        this.conflicts = conflicts;
        this.history = history;
        shortfallGy = evaluation.shortfallGy();
        metCount = evaluation.metCount();
    }

    /** Computes the plan's dose, so it is not for the JavaFX thread. */
    static PlanEntry judged(String name, SavedPlan saved, Case patientCase) {
        return new PlanEntry(
                name, saved, Evaluation.of(patientCase, saved.plan(), saved.goals()), List.of(), List.of());
    }

    public StringProperty name() {
        return name;
    }

    public SavedPlan saved() {
        return saved;
    }

    public Plan plan() {
        return saved.plan();
    }

    /** Under the goals that it was made for, like {@link #metCount}. */
    public double shortfallGy() {
        return shortfallGy;
    }

    public int metCount() {
        return metCount;
    }

    public List<Conflict> conflicts() {
        return conflicts;
    }

    /** Empty for a plan that was read from a file. */
    public List<Convergence> history() {
        return history;
    }

    /** What has changed since the plan was made: "goals", "settings", "goals and settings", or nothing. */
    public Optional<String> changedSince(Inputs now) {
        Settings then = saved.settings();
        boolean goals = !saved.goals().equals(now.goals());
        boolean settings = then != null && !comparable(then).equals(comparable(now.settings()));
        return goals || settings
                ? Optional.of(goals && settings ? "goals and settings" : goals ? "goals" : "settings")
                : Optional.empty();
    }

    private static Settings comparable(Settings settings) {
        return settings.toBuilder().phi(settings.effectivePhi()).threads(null).build();
    }
}
