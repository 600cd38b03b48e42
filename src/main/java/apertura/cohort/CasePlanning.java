package apertura.cohort;

import apertura.dose.Dose;
import apertura.evaluation.Evaluation;
import apertura.evaluation.audit.CaseNotes;
import apertura.io.cases.CaseFiles;
import apertura.io.cases.ImportOptions;
import apertura.io.dicom.ClinicPlans;
import apertura.io.goals.GoalFile;
import apertura.io.goals.ProtocolFit;
import apertura.io.plan.PlanFile;
import apertura.model.BadInputException;
import apertura.model.Case;
import apertura.model.ClinicPlan;
import apertura.model.DoseGrid;
import apertura.model.GoalSet;
import apertura.model.Note;
import apertura.model.Progress;
import apertura.model.Settings;
import apertura.planning.run.Monitor;
import apertura.planning.run.Outcome;
import apertura.structures.Definitions;
import apertura.workflow.OpenPlan;
import apertura.workflow.Optimise;
import apertura.workflow.Planned;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** One case from its files to its plan and figures. */
final class CasePlanning {
    private static final String GOALS = "goals.txt";

    private CasePlanning() {}

    static CaseResult run(Job job, Path place) {
        long startNs = System.nanoTime();
        Case opened = CaseFiles.open(
                Path.of(job.source()),
                new ImportOptions(false, job.choice(), List.of(), job.referenceGy()),
                Progress.NONE);
        ProtocolFit fit = ProtocolFit.of(GoalFile.read(place.resolve(Job.PROTOCOL)), opened);
        Case patientCase = Definitions.add(opened, fit.file().definitions());
        GoalSet goals = fit.file().goals();
        Settings settings = PlanFile.settingsOf(job.settings());
        Planned planned = (job.start().isEmpty()
                        ? Optimise.afresh(patientCase, goals, settings)
                        : Optimise.from(OpenPlan.read(Path.of(job.start()), patientCase), goals, settings))
                .run(Monitor.NONE);
        Outcome outcome = planned.outcome();
        Evaluation evaluation = outcome.evaluation();
        List<String> warnings =
                new ArrayList<>(CaseNotes.of(outcome.plan(), evaluation).warnings());
        warnings.addAll(Note.warnings(planned.plan().notes()));
        warnings.addAll(evaluation.warnings());
        Judged own = null;
        try {
            own = ownDose(job, patientCase, warnings)
                    .map(dose -> Judged.of(
                            Evaluation.of(
                                    Dose.stored(patientCase.withoutBeams(), dose)
                                            .inFractions(outcome.plan().fractions()),
                                    outcome.goals()),
                            fit))
                    .orElse(null);
        } catch (BadInputException e) {
            warnings.add("The case's own dose is left out: " + e.getMessage() + ".");
        }
        Judged ours = Judged.of(evaluation, fit);

        fit.file().write(place.resolve(GOALS));
        planned.write(place.resolve(Job.PLAN));
        return new CaseResult(
                job.stamp(),
                "",
                "",
                (System.nanoTime() - startNs) / 1e9,
                place.resolve(Job.PLAN).toFile().length(),
                outcome.plan().angleCount(),
                outcome.plan().apertureCount(),
                fit.matches(),
                warnings,
                ours,
                own);
    }

    private static Optional<DoseGrid> ownDose(Job job, Case patientCase, List<String> warnings) {
        List<ClinicPlan> plans = job.reference().isEmpty()
                ? patientCase.clinic().plans()
                : ClinicPlans.read(List.of(Path.of(job.reference())), patientCase, job.referenceGy(), Progress.NONE);
        List<ClinicPlan> dosed =
                plans.stream().filter(plan -> plan.dose() != null).toList();
        if (dosed.size() > 1) {
            throw new BadInputException(
                    "it has " + dosed.size() + "; put the one to compare with beside it as NAME-reference.dcm");
        }
        dosed.forEach(plan -> plan.warnings().forEach(warning -> warnings.add("Its own dose: " + warning)));
        return dosed.stream().findFirst().map(ClinicPlan::dose);
    }
}
