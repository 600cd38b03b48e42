package apertura.ui.viewmodel;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import javafx.beans.property.IntegerProperty;
import javafx.beans.property.ObjectProperty;
import javafx.beans.property.ReadOnlyObjectProperty;
import javafx.beans.property.SimpleIntegerProperty;
import javafx.beans.property.SimpleObjectProperty;
import javafx.beans.value.ObservableValue;
import org.jspecify.annotations.Nullable;

/** The plans beside the selected one. The first also gives the second slice and the difference. */
public final class Comparison {
    private final CaseViewModel viewModel;
    private final ObjectProperty<@Nullable PlanEntry> first = new SimpleObjectProperty<>();
    private final Display firstDisplay;
    private final Map<PlanEntry, Display> further = new LinkedHashMap<>();
    private final IntegerProperty changes = new SimpleIntegerProperty();

    Comparison(CaseViewModel viewModel) {
        this.viewModel = viewModel;
        firstDisplay = watch(new Display(viewModel.doseView()));
    }

    private Display watch(Display display) {
        Stream.<ObservableValue<?>>of(display.figures(), display.statistics(), display.pending())
                .forEach(source -> source.addListener((property, before, now) -> changed()));
        return display;
    }

    private void changed() {
        changes.set(changes.get() + 1);
    }

    /** Changes with the plans and with any of their figures. */
    public ObservableValue<Number> changes() {
        return changes;
    }

    ReadOnlyObjectProperty<@Nullable PlanEntry> first() {
        return first;
    }

    Display firstDisplay() {
        return firstDisplay;
    }

    public List<PlanEntry> entries() {
        return Stream.concat(Stream.ofNullable(first.get()), further.keySet().stream())
                .toList();
    }

    Stream<Display> all() {
        return Stream.concat(Stream.of(firstDisplay), further.values().stream());
    }

    /** Those that have their figures, in the order in which they were added. */
    public List<Display> displays() {
        return all().filter(display -> display.figures().get() != null).toList();
    }

    void set(List<PlanEntry> entries) {
        List<PlanEntry> rest = entries.stream().skip(1).toList();
        for (PlanEntry gone : List.copyOf(further.keySet())) {
            if (!rest.contains(gone)) {
                Objects.requireNonNull(further.remove(gone)).clear();
            }
        }
        for (PlanEntry entry : rest) {
            show(further.computeIfAbsent(entry, added -> watch(new Display(viewModel.doseView()))), entry);
        }
        first.set(entries.isEmpty() ? null : entries.get(0));
        if (entries.isEmpty()) {
            firstDisplay.clear();
        } else {
            show(firstDisplay, entries.get(0));
        }
        changed();
    }

    private void show(Display display, PlanEntry entry) {
        display.show(viewModel.patientCase(), entry, viewModel.goals(), null);
    }
}
