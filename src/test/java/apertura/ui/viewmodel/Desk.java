package apertura.ui.viewmodel;

import static org.junit.jupiter.api.Assertions.assertEquals;

import apertura.io.cases.Choice;
import apertura.model.GoalResult;
import apertura.model.GoalSet;
import apertura.ui.Fx;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicBoolean;

/** The window's view-models without the window, for a test that expects no error and no question. */
final class Desk implements Prompts, AutoCloseable {
    final CaseViewModel viewModel;
    final Jobs jobs;
    final Runs runs;
    final Session session;
    Path movedCase;

    private final Path folder;
    private final List<String> errors = new CopyOnWriteArrayList<>();

    Desk(Path folder) throws IOException, TimeoutException {
        this.folder = Files.createDirectories(folder);
        Fx.start();
        viewModel = Fx.get(CaseViewModel::new);
        jobs = Fx.get(() -> new Jobs(this));
        runs = Fx.get(() -> new Runs(viewModel, jobs));
        session = Fx.get(() -> new Session(viewModel, jobs, this, new Preferences(folder), folder));
    }

    /** A job that leads to another starts it before the window is seen to be idle. */
    void step(Runnable action) {
        Fx.run(action);
        Fx.await("the end of the job", () -> !jobs.busy().get());
        assertEquals(List.of(), errors);
    }

    void open(Path... files) {
        step(() -> session.openDropped(List.of(files)));
    }

    void saveAndReopen() {
        Fx.run(() -> session.save(true));
        Fx.await("the save", () -> !session.unsaved().get());
        open(folder.resolve("work.apertura"));
    }

    Optional<PlanEntry.Change> mark() {
        return Fx.get(() -> viewModel.changeSince(viewModel.selectedPlan()));
    }

    /** Of the selected plan on the case as it is now. */
    double[] shownValues() {
        Fx.await(
                "the figures",
                () -> viewModel
                        .shown()
                        .known(viewModel.selectedPlan(), viewModel.patientCase())
                        .isPresent());
        return Fx.get(() -> viewModel.shown().figures().get()).results().stream()
                .mapToDouble(GoalResult::value)
                .toArray();
    }

    @Override
    public void close() {
        AtomicBoolean closed = new AtomicBoolean();
        Fx.run(() -> session.close(() -> closed.set(true)));
        Fx.await("closing", closed::get);
    }

    @Override
    public void error(String headline, String message) {
        errors.add(headline + ": " + message);
    }

    @Override
    public Unsaved askUnsaved(String caseName) {
        return Unsaved.DISCARD;
    }

    @Override
    public Optional<Path> askWorkFile(String caseName) {
        return Optional.of(folder.resolve("work.apertura"));
    }

    @Override
    public Optional<Path> askCaseLocation(Path missing) {
        return Optional.ofNullable(movedCase);
    }

    @Override
    public Optional<Boolean> askRecover(Path casePath, Instant savedAt) {
        return Optional.of(false);
    }

    @Override
    public Optional<Choice> askChoice(Path path, List<Choice> entries) {
        return Optional.empty();
    }

    @Override
    public Optional<Double> askReferenceDose(Path path) {
        return Optional.empty();
    }

    @Override
    public Optional<GoalSet> askStructures(GoalMatching matching) {
        return Optional.empty();
    }
}
