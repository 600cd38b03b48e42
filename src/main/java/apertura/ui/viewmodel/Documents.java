package apertura.ui.viewmodel;

import apertura.io.dicom.DicomFiles;
import apertura.io.files.AtomicFile;
import apertura.io.goals.GoalFile;
import apertura.io.goals.Protocol;
import apertura.io.hdf5.CaseFile;
import apertura.io.plan.PlanSetFile;
import apertura.model.BadInputException;
import apertura.model.Case;
import apertura.model.Decimals;
import apertura.model.GoalSet;
import apertura.model.Progress;
import apertura.model.SavedPlan;
import apertura.model.Settings;
import apertura.workflow.OpenPlan;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Supplier;

/** The files that go into and out of the open work: goals, plans and the case itself. */
public final class Documents {
    private final CaseViewModel viewModel;
    private final Jobs jobs;
    private final Prompts prompts;
    private final StructureEdits structures;
    private final ClinicDoses clinicDoses;

    Documents(CaseViewModel viewModel, Jobs jobs, Prompts prompts) {
        this.viewModel = viewModel;
        this.jobs = jobs;
        this.prompts = prompts;
        structures = new StructureEdits(viewModel, jobs);
        clinicDoses = new ClinicDoses(viewModel, jobs, prompts);
    }

    public StructureEdits structures() {
        return structures;
    }

    public void loadGoals(Path path) {
        loadGoals(path, () -> {});
    }

    /** The file's structures are made first, since its goals may name them. */
    void loadGoals(Path path, Runnable next) {
        attempt("Cannot load the goals", () -> {
            GoalFile file = GoalFile.read(path).fittedTo(viewModel.patientCase());
            structures.add(file.definitions(), () -> {
                if (!file.goals().isEmpty()) {
                    attempt("Cannot load the goals", () -> adopt(file.goals(), viewModel.settings()));
                }
                next.run();
            });
        });
    }

    /** Its structures are made first. {@code next} follows only if all of it was taken. */
    public void addGoals(TypedGoals typed, Runnable next) {
        structures.add(
                typed.definitions(),
                () -> attempt("Cannot add the goals", () -> {
                    viewModel.editor().setGoals(typed.goals().apply(viewModel.patientCase()));
                    next.run();
                }));
    }

    /** RT Doses and RT Plans. */
    public void loadClinicPlans(List<Path> paths, Runnable next) {
        attempt("Cannot load " + paths.get(0).getFileName(), () -> clinicDoses.load(paths, next));
    }

    public void useSuggestedGoals() {
        attempt(
                "Cannot use the source's goals",
                () -> adopt(viewModel.patientCase().provenance().suggestedGoals(), viewModel.settings()));
    }

    public void useProtocol(Protocol protocol) {
        attempt("Cannot use the protocol", () -> adopt(protocol.goals(), protocol.over(viewModel.settings())));
    }

    /** A name that the case does not know is asked about, so that no goal is dropped unseen. */
    private void adopt(GoalSet goals, Settings settings) {
        GoalMatching matching = new GoalMatching(goals, viewModel.patientCase());
        if (matching.isComplete()) {
            goals.check(viewModel.patientCase());
        }
        (matching.isComplete() ? Optional.of(goals) : prompts.askStructures(matching)).ifPresent(matched -> {
            viewModel
                    .editor()
                    .set(new Inputs(
                            matched.withPriors(viewModel.goals().biology().priors()),
                            goals.fractions() > 0
                                    ? settings.toBuilder()
                                            .fractions(goals.fractions())
                                            .build()
                                    : settings));
            jobs.status().set("Loaded " + Decimals.count(matched.goals().size(), "goal"));
        });
    }

    public void saveGoals(Path path) {
        write(path, () -> new GoalFile(viewModel.patientCase().definitions(), viewModel.goals()).write(path));
    }

    /** A plan file or an RT Dose. The structures that a plan defines are added. Where there are no goals yet, its goals and densities are taken. */
    public void loadPlan(Path path, Runnable next) {
        attempt("Cannot load " + path.getFileName(), () -> {
            if (DicomFiles.isDicom(path)) {
                loadClinicPlans(List.of(path), next);
            } else {
                Case present = viewModel.patientCase();
                boolean first = viewModel.goals().isEmpty()
                        && viewModel.plans().stream()
                                .allMatch(entry -> entry.own().isEmpty());
                jobs.start(
                        "load " + path.getFileName(),
                        control -> OpenPlan.read(path, present).saved(),
                        saved -> structures.add(
                                first ? saved.definitionsOn(present) : OpenPlan.missingShapes(saved, present),
                                () -> judgePlan(path, saved, next)));
            }
        });
    }

    private void judgePlan(Path path, SavedPlan saved, Runnable next) {
        Case patientCase = viewModel.patientCase();
        String name = viewModel.freeName(path.getFileName().toString().replaceFirst("(?<=.)\\.[^.]*$", ""), false);
        jobs.start(
                "load " + path.getFileName(),
                control -> Runs.Judged.of(name, OpenPlan.of(saved, patientCase), control),
                judged -> {
                    if (viewModel.goals().isEmpty()) {
                        viewModel.restoreInputs(judged.entry());
                    }
                    viewModel.add(judged.entry(), judged.plan());
                    next.run();
                });
    }

    /** A trade-off set, with the structures that it defines. Where there are no goals yet, its own are taken. */
    public void loadSet(Path path, Runnable next) {
        Case present = viewModel.patientCase();
        jobs.start(
                "load " + path.getFileName(),
                control -> PlanSetFile.read(path, present),
                set -> structures.add(OpenPlan.missingShapes(set.pool(), present), () -> {
                    if (viewModel.goals().isEmpty()) {
                        viewModel
                                .editor()
                                .set(new Inputs(
                                        set.pool().goals(),
                                        Objects.requireNonNullElse(set.pool().settings(), viewModel.settings())));
                    }
                    viewModel.navigating().store(set);
                    jobs.status()
                            .set("Loaded a set of "
                                    + Decimals.count(set.members().size(), "plan")
                                    + ". Its sliders are in the Trade-off tab.");
                    next.run();
                }));
    }

    /** With the goals and settings that it was made for. */
    public void savePlan(Path path) {
        Supplier<OpenPlan> plan = viewModel.openSelected();
        writeSlowly(path, control -> plan.get().write(path, control));
    }

    public void saveCase(Path path) {
        Case patientCase = viewModel.patientCase();
        writeSlowly(path, control -> CaseFile.write(patientCase, path, false, control));
    }

    /** Reports how a quick write went, and never lets it replace the open case. */
    public void write(Path path, Runnable writing) {
        attempt("Cannot save " + path.getFileName(), () -> {
            AtomicFile.checkDistinct(path, viewModel.openCase().source().path());
            writing.run();
            jobs.status().set("Saved " + path);
        });
    }

    private void writeSlowly(Path path, Consumer<Progress> writing) {
        Path source = viewModel.openCase().source().path();
        jobs.start(
                "save " + path.getFileName(),
                control -> {
                    AtomicFile.checkDistinct(path, source);
                    writing.accept(control);
                    return "Saved " + path;
                },
                jobs.status()::set);
    }

    void attempt(String headline, Runnable work) {
        try {
            work.run();
        } catch (BadInputException e) {
            prompts.error(headline, Jobs.explain(e));
        }
    }
}
