package apertura.ui.viewmodel;

import apertura.io.dicom.ClinicPlans;
import apertura.io.workspace.DoseSource;
import apertura.model.BadInputException;
import apertura.model.Case;
import apertura.model.ClinicPlan;
import apertura.model.Note;
import apertura.model.Progress;
import java.nio.file.Path;
import java.util.List;

/** Adds other systems' doses and plans to the open work. */
public final class ClinicDoses {
    private final CaseViewModel viewModel;
    private final Jobs jobs;
    private final Prompts prompts;

    ClinicDoses(CaseViewModel viewModel, Jobs jobs, Prompts prompts) {
        this.viewModel = viewModel;
        this.jobs = jobs;
        this.prompts = prompts;
    }

    /** A relative dose's reference is asked for. */
    public void load(List<Path> paths, Runnable next) {
        if (!ClinicPlans.needsReference(paths)) {
            load(new DoseSource(paths, Double.NaN), next);
        } else {
            prompts.askReferenceDose(paths.get(0)).ifPresent(gy -> load(new DoseSource(paths, gy), next));
        }
    }

    private void load(DoseSource source, Runnable next) {
        Case patientCase = viewModel.patientCase();
        jobs.start(
                "load " + source.paths().get(0).getFileName(),
                control -> ClinicPlans.read(source.paths(), patientCase, source.referenceGy(), control),
                plans -> {
                    plans.forEach(plan -> viewModel.add(PlanEntry.labelled(plan, source, viewModel.plans()), null));
                    next.run();
                });
    }

    /** Files that have gone keep their place in the work, with the reason. */
    static void reopen(DoseSource source, Case patientCase, List<PlanEntry> into, Progress progress) {
        List<ClinicPlan> plans;
        try {
            plans = ClinicPlans.read(source.paths(), patientCase, source.referenceGy(), progress);
        } catch (BadInputException e) {
            plans = List.of(ClinicPlan.bare(
                    String.valueOf(source.paths().get(0).getFileName()),
                    "",
                    List.of(Note.warning(e.getMessage() + "."))));
        }
        plans.forEach(plan -> into.add(PlanEntry.labelled(plan, source, into)));
    }
}
