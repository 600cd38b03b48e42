package apertura.ui.viewmodel;

import apertura.dose.Evaluation;
import apertura.io.files.AtomicFile;
import apertura.io.goals.GoalFiles;
import apertura.io.hdf5.CaseFile;
import apertura.io.plan.PlanFile;
import apertura.model.BadInputException;
import apertura.model.Case;
import apertura.model.GoalSet;
import apertura.model.Progress;
import apertura.model.SavedPlan;
import apertura.model.Settings;
import java.nio.file.Path;
import java.util.Optional;
import java.util.function.Consumer;

/** The files that go into and out of the open work: goals, plans and the case itself. */
public final class Documents {
    private final CaseViewModel viewModel;
    private final Jobs jobs;
    private final Prompts prompts;

    Documents(CaseViewModel viewModel, Jobs jobs, Prompts prompts) {
        this.viewModel = viewModel;
        this.jobs = jobs;
        this.prompts = prompts;
    }

    public void loadGoals(Path path) {
        attempt("Cannot load the goals", () -> adopt(GoalFiles.read(path), viewModel.settings()));
    }

    public void useSuggestedGoals() {
        attempt(
                "Cannot use the source's goals",
                () -> adopt(viewModel.patientCase().provenance().suggestedGoals(), viewModel.settings()));
    }

    public void useProtocol(Protocol protocol) {
        attempt(
                "Cannot use the protocol",
                () -> adopt(
                        protocol.goals(),
                        viewModel.settings().toBuilder()
                                .fractions(protocol.fractions())
                                .build()));
    }

    /** A name that the case does not know is asked about, so that no goal is dropped unseen. */
    private void adopt(GoalSet goals, Settings settings) {
        GoalMatching matching = new GoalMatching(goals, viewModel.patientCase());
        if (matching.isComplete()) {
            goals.check(viewModel.patientCase());
        }
        (matching.isComplete() ? Optional.of(goals) : prompts.askStructures(matching)).ifPresent(matched -> {
            viewModel.editor().set(new Inputs(matched, settings));
            jobs.status().set("Loaded " + Formats.count(matched.goals().size(), "goal"));
        });
    }

    public void saveGoals(Path path) {
        write(path, () -> GoalFiles.write(viewModel.goals(), path));
    }

    /** The plan's own goals are taken when there are none yet. */
    public void loadPlan(Path path, Runnable next) {
        Case patientCase = viewModel.patientCase();
        String name = viewModel.freeName(path.getFileName().toString().replaceFirst("(?<=.)\\.[^.]*$", ""), false);
        jobs.start(
                "load " + path.getFileName(),
                control -> PlanEntry.judged(name, PlanFile.read(path, patientCase), patientCase),
                entry -> {
                    if (viewModel.goals().isEmpty()) {
                        viewModel.restoreInputs(entry);
                    }
                    viewModel.add(entry, null);
                    next.run();
                });
    }

    /** With the goals and settings that it was made for. */
    public void savePlan(Path path) {
        Case patientCase = viewModel.patientCase();
        SavedPlan saved = viewModel.selectedPlan().saved();
        writeSlowly(
                path,
                control -> PlanFile.write(
                        saved, patientCase, Evaluation.of(patientCase, saved.plan(), saved.goals()), path));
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
