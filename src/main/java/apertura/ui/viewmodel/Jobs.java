package apertura.ui.viewmodel;

import apertura.model.BadInputException;
import apertura.model.Progress;
import apertura.planning.run.Monitor;
import java.util.concurrent.CancellationException;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Consumer;
import java.util.function.Function;
import javafx.animation.KeyFrame;
import javafx.animation.PauseTransition;
import javafx.animation.Timeline;
import javafx.application.Platform;
import javafx.beans.property.BooleanProperty;
import javafx.beans.property.DoubleProperty;
import javafx.beans.property.IntegerProperty;
import javafx.beans.property.ReadOnlyBooleanProperty;
import javafx.beans.property.ReadOnlyDoubleProperty;
import javafx.beans.property.ReadOnlyIntegerProperty;
import javafx.beans.property.SimpleBooleanProperty;
import javafx.beans.property.SimpleDoubleProperty;
import javafx.beans.property.SimpleIntegerProperty;
import javafx.beans.property.SimpleStringProperty;
import javafx.beans.property.StringProperty;
import javafx.concurrent.Service;
import javafx.concurrent.Task;
import javafx.util.Duration;
import org.jspecify.annotations.Nullable;

/** The one piece of long work that the window does at a time, with its progress and a way to stop it. */
public final class Jobs {
    /** A job that has not ended this long after it was cancelled is left to end by itself, and its result is dropped. */
    private static final Duration GRACE = Duration.seconds(1.2);

    private final Prompts prompts;
    private final BooleanProperty finishing = new SimpleBooleanProperty();
    private final IntegerProperty seconds = new SimpleIntegerProperty();
    private final Timeline clock =
            new Timeline(new KeyFrame(Duration.seconds(1), event -> seconds.set(seconds.get() + 1)));
    private final BooleanProperty busy = new SimpleBooleanProperty();
    private final StringProperty status = new SimpleStringProperty("");
    private final DoubleProperty progress = new SimpleDoubleProperty();
    private Control current = new Control();

    public Jobs(Prompts prompts) {
        this.prompts = prompts;
        clock.setCycleCount(Timeline.INDEFINITE);
    }

    /** For how long the job has run. */
    public ReadOnlyIntegerProperty seconds() {
        return seconds;
    }

    /** Whether a stopped run is computing the dose of the plan that it keeps. */
    public ReadOnlyBooleanProperty finishing() {
        return finishing;
    }

    public ReadOnlyBooleanProperty busy() {
        return busy;
    }

    /** A line on the work in hand, or on what last happened. */
    public StringProperty status() {
        return status;
    }

    /** From 0 to 1, or -1 when the end is not known. */
    public ReadOnlyDoubleProperty progress() {
        return progress;
    }

    /**
     * Does the work in the background and hands over its result on the JavaFX thread. Nothing happens while busy.
     *
     * @param verb what is being done, to follow "Cannot": "open pelvis.h5"
     */
    public <T> void start(String verb, Function<Control, T> work, Consumer<T> done) {
        if (busy.get()) {
            return;
        }
        Control control = new Control();
        current = control;
        Service<T> service = new Service<>() {
            @Override
            protected Task<T> createTask() {
                return new Task<>() {
                    @Override
                    protected T call() {
                        return work.apply(control);
                    }
                };
            }
        };
        service.setOnSucceeded(event -> finish(control, () -> done.accept(service.getValue())));
        service.setOnFailed(event -> finish(control, () -> fail(verb, service.getException())));
        status.set("Starting to " + verb + "…");
        progress.set(-1);
        seconds.set(0);
        clock.playFromStart();
        busy.set(true);
        service.start();
    }

    /** Outside the service's own event, since the result may open a dialog or start the next job. */
    private void finish(Control control, Runnable result) {
        Platform.runLater(() -> {
            if (control.over) {
                return;
            }
            control.over = true;
            clock.stop();
            finishing.set(false);
            status.set("");
            busy.set(false);
            result.run();
            control.afterwards.run();
        });
    }

    private void fail(String verb, Throwable failure) {
        if (failure instanceof CancellationException) {
            status.set("Cancelled");
        } else {
            prompts.error("Cannot " + verb, explain(failure));
        }
    }

    /** A failure in the user's terms. One that is the program's own fault also goes to standard error. */
    public static String explain(Throwable failure) {
        if (failure instanceof BadInputException) {
            return String.valueOf(failure.getMessage());
        }
        if (failure instanceof OutOfMemoryError) {
            return "The " + (Runtime.getRuntime().maxMemory() >> 20) + " MB of memory that Apertura may use is not"
                    + " enough. Save your work and start it again with more, for example with JAVA_OPTS=-Xmx16g.";
        }
        failure.printStackTrace(System.err);
        return "This is a fault in Apertura. Save your work, and report it with the text on standard error.\n\n"
                + failure;
    }

    /** A run that has shown a plan keeps its best, which takes the time of its dose. Any other job ends at once. */
    public void stop() {
        Control control = current;
        if (!busy.get() || control.stopped) {
            return;
        }
        control.stopped = true;
        status.set("Stopping…");
        finishing.set(control.hasPlan);
        if (!control.hasPlan) {
            PauseTransition grace = new PauseTransition(GRACE);
            grace.setOnFinished(event -> abandon(control));
            grace.play();
        }
    }

    /** Ends the job now, and keeps nothing of it. */
    public void abandon() {
        if (busy.get()) {
            abandon(current);
        }
    }

    private void abandon(Control control) {
        control.stopped = true;
        control.abandoned = true;
        finish(control, () -> status.set("Cancelled"));
    }

    /** Stops any work in hand, and goes on when its result is in. */
    public void stopThen(Runnable next) {
        if (busy.get()) {
            current.afterwards = next;
            stop();
        } else {
            next.run();
        }
    }

    /** The background side of a job. */
    public final class Control implements Progress {
        private final AtomicReference<@Nullable Runnable> pending = new AtomicReference<>();
        private volatile boolean stopped;
        private volatile boolean abandoned;
        private volatile boolean hasPlan;
        private boolean over;
        private Runnable afterwards = () -> {};

        private Control() {}

        /** Throws {@link CancellationException} once the user has asked to stop. */
        @Override
        public void report(String task, double fraction) {
            if (stopped) {
                throw new CancellationException();
            }
            show(task, fraction, () -> {});
        }

        /** Throws {@link CancellationException} once nobody waits for the result. */
        boolean stopRequested() {
            if (abandoned) {
                throw new CancellationException();
            }
            return stopped;
        }

        /** From now on Stop waits for the run's best plan. */
        void hasPlan() {
            hasPlan = true;
        }

        /** On the JavaFX thread, unless the job has been abandoned by then. */
        void later(Runnable change) {
            Platform.runLater(() -> {
                if (!abandoned) {
                    change.run();
                }
            });
        }

        /** For a solver that has no plan to show while it works. */
        Monitor monitor() {
            return new Monitor() {
                @Override
                public void preparing(String task, double fraction) {
                    show(task, fraction, () -> {});
                }

                @Override
                public boolean stopRequested() {
                    return Control.this.stopRequested();
                }
            };
        }

        /** Updates the window, unless a newer update arrives before the JavaFX thread gets to this one. */
        void show(String text, double fraction, Runnable change) {
            boolean stopping = stopRequested();
            Runnable update = () -> {
                status.set(
                        !stopping
                                ? text
                                : hasPlan ? "Stopping: computing the dose of the best plan so far…" : "Stopping…");
                progress.set(Double.isNaN(fraction) ? -1 : fraction);
                change.run();
            };
            if (pending.getAndSet(update) == null) {
                Platform.runLater(() -> {
                    Runnable newest = pending.getAndSet(null);
                    if (newest != null && !over) {
                        newest.run();
                    }
                });
            }
        }
    }
}
