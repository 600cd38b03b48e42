package apertura.ui.viewmodel;

import apertura.model.Progress;
import java.util.concurrent.CancellationException;
import java.util.concurrent.atomic.AtomicInteger;
import javafx.application.Platform;
import javafx.beans.property.StringProperty;

/**
 * The progress of work for a pane, as a line of text. It ends the work once the pane has another subject.
 *
 * @param mine the subject that the work is for
 * @param title stands in place of the task's own name, unless it is empty
 */
record Pending(int mine, AtomicInteger subject, String title, StringProperty text) implements Progress {
    @Override
    public void report(String task, double fraction) {
        if (mine != subject.get()) {
            throw new CancellationException("another plan is shown");
        }
        String line = (title.isEmpty() ? task : title)
                + (Double.isNaN(fraction) ? "…" : ": " + (int) (100 * fraction) + " %");
        Platform.runLater(() -> {
            if (mine == subject.get()) {
                text.set(line);
            }
        });
    }
}
