package apertura.ui.viewmodel;

import apertura.io.cases.CaseFiles;
import apertura.io.cases.Choice;
import apertura.io.cases.ImportOptions;
import apertura.io.goals.GoalFiles;
import apertura.io.workspace.CaseSource;
import apertura.io.workspace.Workspace;
import apertura.io.workspace.WorkspaceFile;
import apertura.model.BadInputException;
import apertura.model.GoalSet;
import apertura.model.Progress;
import apertura.model.Settings;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;
import javafx.beans.property.ReadOnlyBooleanProperty;
import org.jspecify.annotations.Nullable;

/** Opens cases and saved work into the view-model, and sees that nothing on it is lost. */
public final class Session {
    private final CaseViewModel viewModel;
    private final Jobs jobs;
    private final Prompts prompts;
    private final Preferences preferences;
    private final Documents documents;
    private final Recovery recovery;
    private final Autosave autosave;
    private Runnable onOpened = () -> {};

    public Session(CaseViewModel viewModel, Jobs jobs, Prompts prompts, Preferences preferences, Path userFolder) {
        this.viewModel = viewModel;
        this.jobs = jobs;
        this.prompts = prompts;
        this.preferences = preferences;
        documents = new Documents(viewModel, jobs, prompts);
        recovery = new Recovery(userFolder);
        autosave = new Autosave(viewModel, jobs, prompts, preferences, recovery);
    }

    public Documents documents() {
        return documents;
    }

    public ReadOnlyBooleanProperty unsaved() {
        return autosave.unsaved();
    }

    public void setOnOpened(Runnable listener) {
        onOpened = listener;
    }

    /** Offers what a crash left behind; otherwise opens the file or, without one, the sample. */
    public void start(@Nullable Path file) {
        Optional<Path> orphan = recovery.orphan();
        if (orphan.isPresent() && recover(orphan.get())) {
            return;
        }
        open(file == null ? sample() : file);
    }

    private boolean recover(Path orphan) {
        CaseSource source;
        try {
            source = WorkspaceFile.source(orphan);
        } catch (BadInputException unreadable) {
            return false;
        }
        Optional<Boolean> wanted = prompts.askRecover(
                source.path(), Instant.ofEpochMilli(orphan.toFile().lastModified()));
        if (wanted.orElse(false)) {
            openWork(orphan, () -> autosave.recovered(orphan));
        } else if (wanted.isPresent()) {
            autosave.discard(orphan);
        }
        return wanted.orElse(false);
    }

    private static Path sample() {
        return Path.of(System.getProperty("apertura.home", "."), "sample-data", "pelvis.h5")
                .toAbsolutePath()
                .normalize();
    }

    public void openSample() {
        open(sample());
    }

    /** A case, saved work, goals or a plan. */
    public void open(Path path) {
        openDropped(List.of(path));
    }

    /** One after another, the case first, so that it can be dropped together with its goals and plans. */
    public void openDropped(List<Path> paths) {
        documents.attempt("Cannot open the file", () -> {
            List<Path> ordered =
                    paths.stream().sorted(Comparator.comparing(FileKind::of)).toList();
            if (ordered.stream()
                            .map(FileKind::of)
                            .filter(kind -> kind == FileKind.CASE || kind == FileKind.WORK)
                            .count()
                    > 1) {
                throw new BadInputException(
                        "the window holds one case at a time; drop one file, or a CORT or PortPy case's whole folder");
            }
            openInTurn(ordered);
        });
    }

    private void openInTurn(List<Path> paths) {
        if (paths.isEmpty() || jobs.busy().get()) {
            return;
        }
        Path path = paths.get(0);
        Runnable next = () -> openInTurn(paths.subList(1, paths.size()));
        FileKind kind = FileKind.of(path);
        if ((kind == FileKind.GOALS || kind == FileKind.PLAN)
                && viewModel.opened().get() == null) {
            throw new BadInputException(path + " is not a case; open the case first, and then its goals or plans");
        }
        Consumer<@Nullable Path> opened = workFile -> {
            autosave.opened(workFile);
            preferences.remember(path);
            next.run();
        };
        switch (kind) {
            case CASE ->
                autosave.guard(() -> openCase(new CaseSource(path, ImportOptions.DEFAULT), () -> opened.accept(null)));
            case WORK -> autosave.guard(() -> openWork(path, () -> opened.accept(path)));
            case PLAN -> documents.loadPlan(path, next);
            case GOALS -> {
                documents.loadGoals(path);
                next.run();
            }
        }
    }

    private void openCase(CaseSource source, Runnable done) {
        Path path = source.path();
        read(path, control -> {
            OpenCase opened;
            try {
                opened = OpenCase.read(source, control);
            } catch (BadInputException e) {
                // Asked only now, since it reads the file again and most files hold one case.
                List<Choice> choices = source.options().choice() == 0 ? CaseFiles.choices(path) : List.of();
                if (choices.isEmpty()) {
                    throw e;
                }
                return () -> prompts.askImEntry(path, choices)
                        .ifPresent(choice ->
                                openCase(new CaseSource(path, new ImportOptions(false, choice.number())), done));
            }
            GoalSet goals =
                    path.equals(sample()) ? GoalFiles.read(path.resolveSibling("pelvis-goals.txt")) : GoalSet.EMPTY;
            goals.check(opened.patientCase());
            return () -> show(opened, new Inputs(goals, Settings.DEFAULT), List.of(), done);
        });
    }

    private void openWork(Path path, Runnable done) {
        documents.attempt("Cannot open " + path.getFileName(), () -> {
            CaseSource stated = WorkspaceFile.source(path);
            Optional<Path> found =
                    Files.exists(stated.path()) ? Optional.of(stated.path()) : prompts.askCaseLocation(stated.path());
            found.map(casePath -> new CaseSource(casePath, stated.options()))
                    .ifPresent(source -> read(path, control -> {
                        OpenCase opened = OpenCase.read(source, control);
                        Workspace work = WorkspaceFile.read(path, source, opened.patientCase());
                        List<PlanEntry> plans = new ArrayList<>();
                        for (Workspace.NamedPlan plan : work.plans()) {
                            control.report(
                                    "Judging the plans",
                                    (double) plans.size() / work.plans().size());
                            plans.add(PlanEntry.judged(plan.name(), plan.saved(), opened.patientCase()));
                        }
                        return () -> show(opened, new Inputs(work.goals(), work.settings()), plans, done);
                    }));
        });
    }

    /** The reading gives the step that follows on the JavaFX thread; until then the view-model keeps what it has. */
    private void read(Path path, Function<Progress, Runnable> reading) {
        jobs.start(
                "open " + path.getFileName(),
                control -> {
                    Runnable next = reading.apply(control);
                    control.report("Opened", 1);
                    return next;
                },
                Runnable::run);
    }

    private void show(OpenCase opened, Inputs inputs, List<PlanEntry> plans, Runnable done) {
        viewModel.load(opened, inputs, plans);
        String advice = viewModel.goals().isEmpty()
                ? " Load or add goals next."
                : plans.isEmpty() ? " Press Optimise to plan it." : "";
        jobs.status().set("Opened " + opened.patientCase().name() + "." + advice);
        done.run();
        onOpened.run();
    }

    /** Opens the case again without the patient's identity, and keeps the work on it. */
    public void anonymise() {
        CaseSource now = viewModel.openCase().source();
        read(now.path(), control -> {
            OpenCase opened = OpenCase.read(
                    new CaseSource(
                            now.path(), new ImportOptions(true, now.options().choice())),
                    control);
            return () -> {
                viewModel.load(opened, viewModel.editor().inputs().get(), List.copyOf(viewModel.plans()));
                jobs.status().set("The patient's identity is left out of this work. The source file is unchanged.");
            };
        });
    }

    public void save(boolean askForName) {
        autosave.save(askForName, () -> {});
    }

    /** Stops a run and keeps its plan, asks about unsaved work, and then lets the window close. */
    public void close(Runnable closing) {
        jobs.stopThen(() -> autosave.guard(() -> autosave.close(closing)));
    }
}
