package apertura.ui.viewmodel;

import java.util.List;
import java.util.Optional;
import javafx.beans.binding.Bindings;
import javafx.beans.binding.BooleanExpression;
import javafx.collections.FXCollections;
import javafx.collections.ObservableList;

/** The states that undo and redo lead to. The present state is the owner's. */
final class History<T> {
    private final ObservableList<T> past = FXCollections.observableArrayList();
    private final ObservableList<T> future = FXCollections.observableArrayList();
    private final int mostUndone;

    History(int mostUndone) {
        this.mostUndone = mostUndone;
    }

    /** Notes the state that an edit leaves behind. Nothing can be redone after an edit. */
    void remember(T before) {
        past.add(before);
        past.remove(0, Math.max(0, past.size() - mostUndone));
        future.clear();
    }

    BooleanExpression canUndo() {
        return Bindings.isNotEmpty(past);
    }

    BooleanExpression canRedo() {
        return Bindings.isNotEmpty(future);
    }

    Optional<T> undo(T present) {
        return step(past, future, present);
    }

    Optional<T> redo(T present) {
        return step(future, past, present);
    }

    /** Undoes all edits since an earlier state as one step, so that one redo leads back to the present. */
    void undoTo(T earlier, T present) {
        future.add(present);
        past.remove(past.contains(earlier) ? past.indexOf(earlier) : past.size(), past.size());
    }

    void clear() {
        past.clear();
        future.clear();
    }

    private Optional<T> step(List<T> from, List<T> to, T present) {
        if (from.isEmpty()) {
            return Optional.empty();
        }
        to.add(present);
        return Optional.of(from.remove(from.size() - 1));
    }
}
