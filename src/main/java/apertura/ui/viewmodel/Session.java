package apertura.ui.viewmodel;

import apertura.io.cases.CaseFiles;
import apertura.io.cases.Choice;
import apertura.io.cases.ImportOptions;
import apertura.io.dicom.DicomFiles;
import apertura.io.export.Export;
import apertura.io.export.Format;
import apertura.io.goals.GoalFiles;
import apertura.io.workspace.CaseSource;
import apertura.io.workspace.Workspace;
import apertura.io.workspace.WorkspaceFile;
import apertura.model.BadInputException;
import apertura.model.Case;
import apertura.model.Definition;
import apertura.model.DoseStyle;
import apertura.model.GoalSet;
import apertura.model.PlanSet;
import apertura.model.Progress;
import apertura.model.Settings;
import apertura.workflow.OpenPlan;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Collectors;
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

    /** Writes the sample without its beams to a new folder in this one, and opens that. */
    public void openSampleAsDicom(Path parent) {
        Path folder = parent.resolve("apertura-sample");
        Path goals = folder.resolve("goals.txt");
        jobs.start(
                "write the sample",
                progress -> {
                    if (!Files.exists(folder)) {
                        Case anatomy = CaseFiles.open(sample(), progress).withoutBeams();
                        new Export(Format.DICOM, folder).writeAnatomy(anatomy, false, progress);
                        GoalFiles.write(anatomy.provenance().suggestedGoals(), goals);
                    }
                    return List.of(folder, goals);
                },
                this::openDropped);
    }

    /** A case, saved work, goals or a plan. */
    public void open(Path path) {
        openDropped(List.of(path));
    }

    /** One after another, the case first, so that it can be dropped together with its goals and plans. */
    public void openDropped(List<Path> given) {
        documents.attempt("Cannot open the file", () -> {
            // Whoever picks one CT slice means its series.
            List<Path> paths = given.size() == 1 && DicomFiles.isCtSlice(given.get(0))
                    ? List.of(given.get(0).toAbsolutePath().resolve("..").normalize())
                    : given;
            Map<FileKind, List<Path>> byKind = paths.stream().collect(Collectors.groupingBy(FileKind::of));
            Function<FileKind, List<Path>> of = kind -> byKind.getOrDefault(kind, List.of());
            List<Path> work = of.apply(FileKind.WORK);
            List<Path> sources = new ArrayList<>(of.apply(FileKind.CASE));
            List<Path> doses = of.apply(FileKind.CLINIC_PLAN);
            boolean folders = sources.stream().allMatch(Files::isDirectory);
            sources.addAll(of.apply(FileKind.DICOM));
            // Doses join the DICOM files that come with them, or else the case, whatever its source.
            boolean joined = work.isEmpty()
                    && (!of.apply(FileKind.DICOM).isEmpty()
                            || (sources.isEmpty() && viewModel.opened().get() == null));
            if (work.size() + (folders ? Math.min(1, sources.size()) : sources.size()) > 1) {
                throw new BadInputException(
                        "the window holds one case at a time; drop one file, one folder, or the DICOM files of one patient");
            }
            List<Consumer<Runnable>> steps = new ArrayList<>();
            sources.addAll(joined ? doses : List.of());
            if (!sources.isEmpty()) {
                CaseSource source = new CaseSource(
                        sources.get(0), new ImportOptions(false, 0, sources.subList(1, sources.size()), Double.NaN));
                steps.add(next -> autosave.guard(() ->
                        openCase(source, () -> opened(sources.size() == 1 ? source.path() : null, null, next))));
            }
            work.forEach(path ->
                    steps.add(next -> autosave.guard(() -> openWork(path, () -> opened(path, path, next)))));
            if (steps.isEmpty() && !paths.isEmpty() && viewModel.opened().get() == null) {
                throw new BadInputException(
                        paths.get(0) + " is not a case; open the case first, and then its goals or plans");
            }
            of.apply(FileKind.GOALS).forEach(path -> steps.add(next -> documents.loadGoals(path, next)));
            of.apply(FileKind.PLAN).forEach(path -> steps.add(next -> documents.loadPlan(path, next)));
            of.apply(FileKind.SET).forEach(path -> steps.add(next -> documents.loadSet(path, next)));
            if (!joined && !doses.isEmpty()) {
                steps.add(next -> documents.loadClinicPlans(doses, next));
            }
            inTurn(steps);
        });
    }

    private void inTurn(List<Consumer<Runnable>> steps) {
        if (!steps.isEmpty() && !jobs.busy().get()) {
            steps.get(0).accept(() -> inTurn(steps.subList(1, steps.size())));
        }
    }

    private void opened(@Nullable Path recent, @Nullable Path workFile, Runnable next) {
        autosave.opened(workFile);
        if (recent != null) {
            preferences.remember(recent);
        }
        next.run();
    }

    private void openCase(CaseSource source, Runnable done) {
        Path path = source.path();
        read(path, control -> {
            OpenCase opened;
            try {
                opened = OpenCase.read(source, null, control);
            } catch (BadInputException e) {
                // Asked only now, since it reads the file again and most files hold one case.
                List<Choice> choices =
                        source.options().choice() == 0 ? CaseFiles.choices(path, source.options()) : List.of();
                if (choices.isEmpty()) {
                    throw e;
                }
                return () -> prompts.askChoice(path, choices)
                        .ifPresent(choice ->
                                openCase(new CaseSource(path, source.options().choosing(choice.number())), done));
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
            found.ifPresent(casePath -> openWork(path, new CaseSource(casePath, stated.options()), true, done));
        });
    }

    /** A folder may have gained a CT or a structure set since the work was saved; then the user is asked, once. */
    private void openWork(Path path, CaseSource source, boolean mayAsk, Runnable done) {
        read(path, control -> {
            try {
                return readWork(path, source, control, done);
            } catch (BadInputException e) {
                List<Choice> choices = mayAsk ? CaseFiles.choices(source.path(), source.options()) : List.of();
                if (choices.isEmpty()) {
                    throw e;
                }
                return () -> prompts.askChoice(source.path(), choices)
                        .ifPresent(choice -> openWork(
                                path,
                                new CaseSource(source.path(), source.options().choosing(choice.number())),
                                false,
                                done));
            }
        });
    }

    private Runnable readWork(Path path, CaseSource source, Progress progress, Runnable done) {
        OpenCase opened = OpenCase.read(source, WorkspaceFile.definitions(path), progress);
        Workspace work = WorkspaceFile.read(path, source, opened.patientCase());
        List<PlanEntry> plans = CaseViewModel.clinicEntries(opened);
        int withCase = plans.size();
        work.doses().forEach(dose -> ClinicDoses.reopen(dose, opened.patientCase(), plans, progress));
        plans.subList(0, withCase).clear();
        work.sums().forEach(sum -> plans.add(PlanEntry.ofSum(sum.name(), sum.parts())));
        work.checks().forEach(check -> plans.add(PlanEntry.of(check.name(), check.result())));
        for (int p = 0; p < work.plans().size(); p++) {
            progress.report("Judging the plans", (double) p / work.plans().size());
            plans.add(PlanEntry.judged(
                    work.plans().get(p).name(),
                    OpenPlan.of(work.plans().get(p).saved(), opened.patientCase()),
                    progress));
        }
        return () -> show(opened, new Inputs(work.goals(), work.settings()), plans, () -> {
            viewModel.looks().style().set(work.style());
            viewModel.navigating().store(work.set());
            done.run();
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
                : plans.isEmpty() && opened.patientCase().isPlannable() ? " Press Optimise to plan it." : "";
        jobs.status().set("Opened " + opened.patientCase().name() + "." + advice);
        done.run();
        onOpened.run();
    }

    /** Opens the case again without the patient's identity, and keeps the work on it. */
    public void anonymise() {
        CaseSource now = viewModel.openCase().source();
        List<Definition> definitions = viewModel.patientCase().definitions();
        read(now.path(), control -> {
            OpenCase opened =
                    OpenCase.read(new CaseSource(now.path(), now.options().anonymised()), definitions, control);
            return () -> {
                DoseStyle style = viewModel.looks().style().get();
                PlanSet set = viewModel.navigating().stored().get();
                viewModel.load(
                        opened,
                        viewModel.editor().inputs().get(),
                        viewModel.plans().stream()
                                .filter(PlanEntry::isRemovable)
                                .toList());
                viewModel.looks().style().set(style);
                viewModel.navigating().store(set);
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
