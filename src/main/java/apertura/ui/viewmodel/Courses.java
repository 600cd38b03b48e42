package apertura.ui.viewmodel;

import apertura.io.dicom.SpatialRegistration;
import apertura.io.dicom.SumFile;
import apertura.io.exportdata.SumData;
import apertura.io.files.AtomicFile;
import apertura.io.pdf.SumReport;
import apertura.io.workspace.CaseSource;
import apertura.model.Case;
import apertura.model.ClinicPlan;
import apertura.model.GivenDose;
import apertura.model.GoalSet;
import apertura.model.Note;
import apertura.model.Progress;
import apertura.model.Rigid;
import apertura.model.Weighting;
import apertura.workflow.DoseName;
import apertura.workflow.GivenDoses;
import apertura.workflow.GridDose;
import apertura.workflow.NamedDose;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** A patient's courses in the open work: their sums, and those on top of which new plans are made. */
public final class Courses {
    private final CaseViewModel viewModel;
    private final Jobs jobs;

    /**
     * A dose that can be counted.
     *
     * @param fractions 0 if unknown
     * @param opening may compute a plan's dose, so it is not for the JavaFX thread
     */
    public record Candidate(String name, int fractions, boolean isPrior, Function<Progress, GivenDose> opening) {
        public Candidate in(int count) {
            return new Candidate(name, count, isPrior, opening);
        }
    }

    public Courses(CaseViewModel viewModel, Jobs jobs) {
        this.viewModel = viewModel;
        this.jobs = jobs;
    }

    /** The earlier doses, then every other dose of the list; a sum gives its parts. */
    public List<Candidate> candidates() {
        Case patientCase = viewModel.patientCase();
        Map<String, Candidate> found = new LinkedHashMap<>();
        Consumer<Candidate> offer = candidate -> found.putIfAbsent(candidate.name, candidate);
        viewModel
                .goals()
                .biology()
                .priors()
                .forEach(
                        prior -> offer.accept(new Candidate(prior.name(), prior.fractions(), true, progress -> prior)));
        for (PlanEntry entry : viewModel.plans()) {
            String name = entry.name().get();
            ClinicPlan theirs = entry.clinic().orElse(null);
            if (theirs != null && theirs.dose() != null) {
                offer.accept(new Candidate(
                        name,
                        theirs.fractions(),
                        false,
                        progress -> GivenDoses.of(theirs.with(name, theirs.dose(), theirs.notes()), Rigid.IDENTITY)));
            } else if (theirs == null && entry.parts().isEmpty()) {
                offer.accept(new Candidate(
                        name,
                        statedFractions(entry),
                        false,
                        progress -> GivenDoses.of(
                                name,
                                entry.open(patientCase)
                                        .orElseThrow()
                                        .course(progress)
                                        .whole())));
            }
        }
        viewModel.plans().stream()
                .flatMap(entry -> entry.parts().stream())
                .forEach(part -> offer.accept(new Candidate(part.name(), part.fractions(), false, progress -> part)));
        return List.copyOf(found.values());
    }

    private static int statedFractions(PlanEntry entry) {
        return entry.own()
                .map(own ->
                        own.saved().summary() != null && own.saved().summary().fractionsAssumed()
                                ? 0
                                : own.saved().plan().courseFractions())
                .orElse(entry.fractions());
    }

    private static List<GivenDose> open(List<Candidate> chosen, Progress progress) {
        return chosen.stream()
                .map(candidate -> candidate.opening.apply(progress).in(candidate.fractions))
                .toList();
    }

    public void addSum(List<Candidate> chosen) {
        add("add up the doses", progress -> new Opened(open(chosen, progress), List.of()));
    }

    public void setPriors(List<Candidate> chosen) {
        jobs.start(
                "take the earlier doses",
                progress -> open(chosen, progress),
                priors -> viewModel.editor().setGoals(viewModel.goals().withPriors(priors)));
    }

    private GivenDoses opener(List<SpatialRegistration> accepted) {
        CaseSource source = viewModel.openCase().source();
        return new GivenDoses(
                viewModel.patientCase(),
                source.options().referenceGy(),
                accepted,
                Stream.concat(Stream.of(source.path()), source.options().with().stream())
                        .toList());
    }

    /** Adds the dose to the list or, if its CT must first be registered, hands that CT's frame of reference on. */
    public void addFromAnotherCt(Path dose, Consumer<String> unregistered) {
        GivenDoses doses = opener(List.of());
        jobs.start(
                "open " + dose.getFileName(),
                progress -> doses.unregisteredFrame(dose),
                frame -> frame.ifPresentOrElse(unregistered, () -> add(dose, List.of())));
    }

    /** With registrations that the user has accepted. */
    public void add(Path dose, List<SpatialRegistration> accepted) {
        GivenDoses doses = opener(accepted);
        add(
                "open " + dose.getFileName(),
                progress -> new Opened(doses.open(new DoseName(dose, 0), progress), doses.notes()));
    }

    private record Opened(List<GivenDose> parts, List<Note> notes) {}

    private void add(String verb, Function<Progress, Opened> opening) {
        Case patientCase = viewModel.patientCase();
        record Result(Opened opened, NamedDose sum) {}
        jobs.start(
                verb,
                progress -> {
                    Opened opened = opening.apply(progress);
                    return new Result(opened, GridDose.sum(patientCase, opened.parts));
                },
                result -> {
                    List<GivenDose> parts = result.opened.parts;
                    String name = viewModel.freeName(
                            parts.stream().map(GivenDose::name).collect(Collectors.joining(" + ")), false);
                    viewModel.add(
                            PlanEntry.ofSum(
                                    name,
                                    parts.size() == 1 ? List.of(parts.get(0).named(name)) : parts),
                            result.sum);
                    jobs.status().set(Note.join(" ", result.opened.notes));
                });
    }

    /** The selected sum in the kind of dose that is on display, as a report or else as an RT Dose. */
    public void saveSelected(Path path, boolean asReport) {
        Case patientCase = viewModel.patientCase();
        List<GivenDose> parts = viewModel.selectedPlan().parts();
        Weighting kind = viewModel.doseView().get().usual();
        GoalSet goals = viewModel.goals();
        CaseSource source = viewModel.openCase().source();
        jobs.start(
                "save " + path.getFileName(),
                progress -> {
                    AtomicFile.checkDistinct(path, source.parts().toArray(Path[]::new));
                    SumData sum = SumData.of(patientCase, parts, kind);
                    if (asReport) {
                        SumReport.write(sum, goals, path);
                    } else {
                        SumFile.write(sum, path);
                    }
                    return "Saved " + path + " as " + sum.dose().weighting() + ". "
                            + String.join(" ", Note.warnings(sum.notes()));
                },
                jobs.status()::set);
    }
}
