package apertura.ui.viewmodel;

import apertura.model.BeamAngle;
import apertura.model.Goal;
import apertura.model.GoalSet;
import apertura.model.Settings;
import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;
import javafx.beans.binding.BooleanExpression;
import javafx.beans.property.ReadOnlyObjectProperty;
import javafx.beans.property.ReadOnlyObjectWrapper;
import javafx.beans.value.ObservableValue;

/** The goals and settings under edit, with undo and redo. */
public final class Editor {
    private final ReadOnlyObjectWrapper<Inputs> inputs =
            new ReadOnlyObjectWrapper<>(new Inputs(GoalSet.EMPTY, Settings.DEFAULT));
    private final ObservableValue<GoalSet> goals = inputs.map(Inputs::goals);
    private final ObservableValue<Settings> settings = inputs.map(Inputs::settings);
    private final History<Inputs> history = new History<>(Integer.MAX_VALUE);

    Editor() {}

    public ReadOnlyObjectProperty<Inputs> inputs() {
        return inputs.getReadOnlyProperty();
    }

    public ObservableValue<GoalSet> goals() {
        return goals;
    }

    public ObservableValue<Settings> settings() {
        return settings;
    }

    public void set(Inputs changed) {
        if (!changed.equals(inputs.get())) {
            history.remember(inputs.get());
            inputs.set(changed);
        }
    }

    public void setGoals(GoalSet changed) {
        set(new Inputs(changed, inputs.get().settings()));
    }

    public void changeSettings(UnaryOperator<Settings.Builder> change) {
        Inputs now = inputs.get();
        set(new Inputs(now.goals(), change.apply(now.settings().toBuilder()).build()));
    }

    /** Puts another goal in the place of the one at this index. */
    public void replaceGoal(int index, Goal goal) {
        GoalSet now = inputs.get().goals();
        List<Goal> changed = new ArrayList<>(now.goals());
        changed.set(index, goal);
        setGoals(new GoalSet(changed, now.prescriptions(), now.fractions(), List.of(), now.biology())
                .followingPrescriptions());
    }

    /** Takes a candidate angle from free to required, to excluded, and back to free. */
    public void cycle(BeamAngle angle) {
        Settings now = inputs.get().settings();
        List<BeamAngle> required = new ArrayList<>(now.required());
        List<BeamAngle> excluded = new ArrayList<>(now.excluded());
        if (required.removeIf(angle::matches)) {
            excluded.add(angle);
        } else if (!excluded.removeIf(angle::matches)) {
            required.add(angle);
        }
        changeSettings(s -> s.required(required).excluded(excluded));
    }

    public BooleanExpression canUndo() {
        return history.canUndo();
    }

    public BooleanExpression canRedo() {
        return history.canRedo();
    }

    public void undo() {
        history.undo(inputs.get()).ifPresent(inputs::set);
    }

    public void redo() {
        history.redo(inputs.get()).ifPresent(inputs::set);
    }

    /** Starts afresh, with nothing to undo. */
    void reset(Inputs first) {
        history.clear();
        inputs.set(first);
    }
}
