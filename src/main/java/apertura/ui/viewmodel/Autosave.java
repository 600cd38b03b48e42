package apertura.ui.viewmodel;

import apertura.io.workspace.Workspace;
import apertura.io.workspace.WorkspaceFile;
import apertura.model.Case;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import javafx.animation.PauseTransition;
import javafx.application.Platform;
import javafx.beans.InvalidationListener;
import javafx.beans.property.BooleanProperty;
import javafx.beans.property.ReadOnlyBooleanProperty;
import javafx.beans.property.SimpleBooleanProperty;
import javafx.util.Duration;
import org.jspecify.annotations.Nullable;

/** Keeps the work safe: it knows what is unsaved, saves it, and holds a copy against a crash in the meantime. */
final class Autosave {
    private final CaseViewModel viewModel;
    private final Jobs jobs;
    private final Prompts prompts;
    private final Preferences preferences;
    private final Recovery recovery;
    private final BooleanProperty unsaved = new SimpleBooleanProperty();
    private final PauseTransition quiet = new PauseTransition(Duration.seconds(1));

    /** One thread, so that writes and deletions happen in the order they were asked for. */
    private final ExecutorService writer =
            new ThreadPoolExecutor(0, 1, 2, TimeUnit.SECONDS, new LinkedBlockingQueue<>());

    private @Nullable Path file;
    private @Nullable Workspace lastSaved;

    private interface Write {
        void run() throws IOException;
    }

    Autosave(CaseViewModel viewModel, Jobs jobs, Prompts prompts, Preferences preferences, Recovery recovery) {
        this.viewModel = viewModel;
        this.jobs = jobs;
        this.prompts = prompts;
        this.preferences = preferences;
        this.recovery = recovery;
        viewModel.editor().inputs().addListener((property, before, now) -> changed());
        viewModel.opened().addListener((property, before, now) -> changed());
        viewModel.navigating().stored().addListener((property, before, now) -> changed());
        viewModel.looks().style().addListener((property, before, now) -> changed());
        viewModel.plans().addListener((InvalidationListener) plans -> changed());
        quiet.setOnFinished(event -> copy(() -> {}));
    }

    ReadOnlyBooleanProperty unsaved() {
        return unsaved;
    }

    /** The view-model now holds what this file, or a case without one, held. */
    void opened(@Nullable Path workFile) {
        file = workFile;
        lastSaved = work();
        changed();
    }

    /** The view-model now holds a crashed window's copy, which goes once this window has its own. */
    void recovered(Path orphan) {
        file = null;
        lastSaved = null;
        changed();
        copy(() -> discard(orphan));
    }

    void discard(Path orphan) {
        write(() -> Files.deleteIfExists(orphan), () -> {}, this::warn);
    }

    private Workspace work() {
        List<PlanEntry> plans = viewModel.plans();
        return new Workspace(
                viewModel.openCase().source(),
                viewModel.goals(),
                viewModel.settings(),
                plans.stream()
                        .filter(entry -> entry.own().isPresent())
                        .map(entry -> new Workspace.NamedPlan(entry.name().get(), entry.saved()))
                        .toList(),
                viewModel.patientCase().definitions(),
                plans.stream()
                        .flatMap(entry -> entry.source().stream())
                        .distinct()
                        .toList(),
                plans.stream()
                        .flatMap(entry ->
                                entry
                                        .check()
                                        .map(check -> new Workspace.NamedCheck(
                                                entry.name().get(), check))
                                        .stream())
                        .toList(),
                viewModel.looks().style().get(),
                plans.stream()
                        .filter(entry -> !entry.parts().isEmpty())
                        .map(entry -> new Workspace.NamedSum(entry.name().get(), entry.parts()))
                        .toList(),
                viewModel.navigating().stored().get());
    }

    private void changed() {
        unsaved.set(viewModel.opened().get() != null && !work().equals(lastSaved));
        quiet.playFromStart();
    }

    private void copy(Runnable next) {
        if (unsaved.get()) {
            Workspace work = work();
            Case patientCase = viewModel.patientCase();
            write(() -> recovery.keep(work, patientCase), next, this::warn);
        } else {
            write(recovery::drop, next, this::warn);
        }
    }

    private void warn(Throwable failure) {
        jobs.status().set("No copy can be kept against a crash, so save often: " + failure.getMessage());
    }

    /** Goes on only if the work was written. */
    void save(boolean askForName, Runnable next) {
        Optional<Path> target = file == null || askForName
                ? prompts.askWorkFile(viewModel.patientCase().name())
                : Optional.of(file);
        target.ifPresent(path -> {
            Workspace work = work();
            Case patientCase = viewModel.patientCase();
            write(
                    () -> WorkspaceFile.write(work, patientCase, path),
                    () -> {
                        if (patientCase.equals(viewModel.patientCase())) {
                            file = path;
                            lastSaved = work;
                            changed();
                        }
                        preferences.remember(path);
                        jobs.status().set("Saved " + path);
                        next.run();
                    },
                    failure -> prompts.error("Cannot save " + path.getFileName(), Jobs.explain(failure)));
        });
    }

    /** Goes on once the work is saved, or the user has agreed to lose it. */
    void guard(Runnable next) {
        switch (unsaved.get() ? prompts.askUnsaved(viewModel.patientCase().name()) : Prompts.Unsaved.DISCARD) {
            case SAVE -> save(false, next);
            case DISCARD -> next.run();
            case CANCEL -> {}
        }
    }

    /** The window is closing as the user asked, so nothing is to be recovered. */
    void close(Runnable next) {
        quiet.stop();
        write(recovery::drop, next, failure -> next.run());
    }

    private void write(Write write, Runnable done, Consumer<Throwable> failed) {
        writer.execute(() -> {
            try {
                write.run();
                Platform.runLater(done);
            } catch (IOException | RuntimeException | OutOfMemoryError e) {
                Platform.runLater(() -> failed.accept(e));
            }
        });
    }
}
