package apertura.ui.export;

import apertura.delivery.Delivery;
import apertura.model.BadInputException;
import apertura.model.Case;
import apertura.model.Machine;
import apertura.model.Plan;
import apertura.ui.viewmodel.Formats;
import apertura.ui.viewmodel.Latest;
import java.util.function.Function;
import javafx.beans.property.SimpleStringProperty;
import javafx.beans.property.StringProperty;

/** A plan's monitor units and time on a machine, or why it is refused. Both are empty until the answer is in. */
final class Forecast {
    private final StringProperty summary = new SimpleStringProperty("");
    private final StringProperty refusal = new SimpleStringProperty("");
    private final Function<Delivery, String> wording;
    private final Latest worker = new Latest("delivery");

    /** Rises with each question, so that an answer to an earlier one is dropped. */
    private int question;

    private record Answer(String summary, String refusal) {}

    Forecast(Function<Delivery, String> wording) {
        this.wording = wording;
    }

    StringProperty summary() {
        return summary;
    }

    StringProperty refusal() {
        return refusal;
    }

    void clear() {
        question++;
        summary.set("");
        refusal.set("");
    }

    void update(Case patientCase, Plan plan, Machine machine) {
        clear();
        int mine = question;
        worker.run(() -> answer(patientCase, plan, machine), answer -> {
            if (mine == question) {
                summary.set(answer.summary);
                refusal.set(answer.refusal);
            }
        });
    }

    private Answer answer(Case patientCase, Plan plan, Machine machine) {
        try {
            return new Answer(wording.apply(Delivery.of(patientCase, plan, machine)), "");
        } catch (BadInputException e) {
            return new Answer("", Formats.sentence(e.getMessage() + "."));
        }
    }
}
