package apertura.ui.viewmodel;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import apertura.Plans;
import apertura.dose.StructureDose;
import apertura.dose.phantom.PelvisPhantom;
import apertura.evaluation.Statistics;
import apertura.io.cases.Choice;
import apertura.io.dicom.Exported;
import apertura.io.files.Folders;
import apertura.io.goals.GoalFiles;
import apertura.io.goals.Protocol;
import apertura.io.hdf5.CaseFile;
import apertura.io.workspace.WorkspaceFile;
import apertura.model.BadInputException;
import apertura.model.BeamAngle;
import apertura.model.Goal;
import apertura.model.GoalResult;
import apertura.model.GoalSet;
import apertura.model.Metric;
import apertura.model.Plan;
import apertura.model.Progress;
import apertura.model.Sense;
import apertura.model.Settings;
import apertura.model.Structure;
import apertura.model.Unit;
import apertura.planning.Planner;
import apertura.planning.Sweep;
import apertura.ui.Fx;
import java.io.File;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The view-models, without a window. */
class SessionTest implements Prompts {
    @TempDir
    Path folder;

    private final List<String> errors = new ArrayList<>();
    private Unsaved unsavedAnswer = Unsaved.CANCEL;
    private Optional<Boolean> recoverAnswer = Optional.empty();
    private Path movedCase;
    private Path caseFile;
    private CaseViewModel viewModel;
    private Jobs jobs;
    private Session session;
    private Runs runs;

    @BeforeEach
    void openACoarsePhantom() throws TimeoutException {
        Fx.start();
        caseFile = folder.resolve("coarse.h5");
        CaseFile.write(new PelvisPhantom(10, 8, 15).build(), caseFile, false, Progress.NONE);
        Fx.run(this::newSession);
        step(() -> session.start(caseFile));
        Fx.run(() -> viewModel.editor().setGoals(PelvisPhantom.goals()));
    }

    @AfterEach
    void close() {
        unsavedAnswer = Unsaved.DISCARD;
        AtomicBoolean closed = new AtomicBoolean();
        Fx.run(() -> session.close(() -> closed.set(true)));
        Fx.await("closing", closed::get);
    }

    private void newSession() {
        viewModel = new CaseViewModel();
        jobs = new Jobs(this);
        runs = new Runs(viewModel, jobs);
        session = new Session(viewModel, jobs, this, new Preferences(folder), folder);
    }

    private void step(Runnable action) {
        Fx.run(action);
        Fx.await("the end of the job", () -> !jobs.busy().get());
    }

    private Path save() {
        Fx.run(() -> session.save(true));
        Fx.await("the save", () -> !session.unsaved().get());
        return folder.resolve("work.apertura");
    }

    @Test
    void normalisingMeetsTheFigureAndKeepsTheFirstPlan() {
        step(runs::optimise);
        Structure target = viewModel.patientCase().structure("PTV70");
        step(() -> runs.normalise(target, new Metric.DoseAtVolume(95, Unit.PERCENT), 64));
        assertEquals(
                List.of("Plan 1", "Plan 1, normalised"),
                viewModel.plans().stream().map(p -> p.name().get()).toList());
        StructureDose dose = Plans.dose(
                        viewModel.patientCase(), viewModel.selectedPlan().plan())
                .in(target)
                .orElseThrow();
        assertEquals(64, Statistics.of(dose).d95Gy(), 1e-6);
        assertTrue(dose.value(new Metric.VolumeAtDose(64, Unit.PERCENT)) >= 95);
    }

    @Test
    void aPlanIsMarkedWhileItsInputsDifferAndJudgedOnThePresentGoals() {
        step(runs::optimise);
        Supplier<Optional<PlanEntry.Change>> mark = () -> viewModel.changeSince(viewModel.selectedPlan());
        assertEquals(Optional.empty(), mark.get());
        Goal none = new Goal("PTV70", Metric.Statistic.MAX, Sense.AT_MOST, 1);
        Fx.run(() -> viewModel.editor().replaceGoal(1, none));
        assertEquals(Optional.of(PlanEntry.Change.GOALS), mark.get());
        Fx.await(
                "the new verdict",
                () -> Optional.ofNullable(viewModel.shown().figures().get())
                        .flatMap(f -> f.result(none))
                        .isPresent());
        assertFalse(viewModel.shown().figures().get().result(none).orElseThrow().met());
        Fx.run(() -> {
            viewModel.editor().undo();
            viewModel.editor().changeSettings(s -> s.maxAngles(3));
        });
        assertEquals(Optional.of(PlanEntry.Change.SETTINGS), mark.get());
        Fx.run(() -> viewModel.restoreInputs(viewModel.selectedPlan()));
        assertEquals(Optional.empty(), mark.get());
    }

    @Test
    void theIdealFluenceIsDashedAndNeverAPlan() {
        step(runs::optimise);
        step(runs::showIdeal);
        Fx.await("the reference", () -> viewModel.reference().figures().get() != null);
        assertEquals(1, viewModel.plans().size());
        assertNull(viewModel.reference().plan().get());
        step(runs::reweightSelected);
        assertEquals("Plan 1, reweighted", viewModel.selectedPlan().name().get());
        assertNull(viewModel.reference().figures().get());
    }

    @Test
    void aSweepKeepsAPlanForEachPhi() {
        Fx.run(() -> viewModel
                .editor()
                .changeSettings(s -> s.method(Planner.method("dncg")).iterations(10)));
        step(runs::sweep);
        assertEquals(
                Sweep.DEFAULT_PHIS,
                viewModel.plans().stream().map(p -> p.saved().settings().phi()).toList());
    }

    @Test
    void aRefusedRunLeavesTheWorkAsItWas() {
        Fx.run(() -> viewModel.editor().setGoals(GoalFiles.parse("Rectum: Dmax <= 40 Gy")));
        step(runs::optimise);
        assertTrue(errors.get(0).contains("target"), errors.toString());
        assertNull(viewModel.shown().figures().get());
    }

    @Test
    void unsavedWorkIsGivenUpOnlyWhenTheUserSaysSo() {
        step(() -> session.open(caseFile));
        assertEquals(PelvisPhantom.goals(), viewModel.goals());
        unsavedAnswer = Unsaved.SAVE;
        Fx.run(() -> session.open(caseFile));
        Fx.await("the bare case", () -> viewModel.goals().isEmpty());
        step(() -> session.open(folder.resolve("work.apertura")));
        assertEquals(PelvisPhantom.goals(), viewModel.goals());
        assertEquals(List.of(folder.resolve("work.apertura"), caseFile), new Preferences(folder).recent());
    }

    @Test
    void workFollowsAMovedCaseButRefusesAnother() throws IOException {
        Path work = save();
        movedCase = Files.move(caseFile, folder.resolve("moved.h5"));
        step(() -> session.open(work));
        assertEquals(movedCase, viewModel.openCase().source().path());
        CaseFile.write(new PelvisPhantom(12, 4, 15).build(), caseFile, false, Progress.NONE);
        step(() -> session.open(work));
        assertTrue(errors.get(0).contains("another case"), errors.toString());
        assertEquals(movedCase, viewModel.openCase().source().path());
    }

    @Test
    void workIsRecoveredAfterACrash() throws IOException {
        step(runs::optimise);
        Plan plan = viewModel.selectedPlan().plan();
        File copies = folder.resolve("recovery").toFile();
        Supplier<List<Path>> kept =
                () -> Stream.ofNullable(copies.listFiles((parent, name) -> name.endsWith(".apertura")))
                        .flatMap(Stream::of)
                        .map(File::toPath)
                        .toList();
        Fx.await(
                "a copy with the plan",
                () -> kept.get().stream()
                        .anyMatch(copy -> !WorkspaceFile.read(
                                        copy, viewModel.openCase().source(), viewModel.patientCase())
                                .plans()
                                .isEmpty()));
        assertEquals(Optional.empty(), new Recovery(folder).orphan(), "a running window's copy is its own");
        Path orphan = Files.move(kept.get().get(0), copies.toPath().resolve("999999999-1.apertura"));

        recoverAnswer = Optional.of(true);
        Fx.run(this::newSession);
        step(() -> session.start(null));
        assertEquals(plan, viewModel.selectedPlan().plan());
        assertTrue(session.unsaved().get());
        Fx.await("the handover", () -> !Files.exists(orphan) && kept.get().size() == 1);
    }

    @Test
    void anonymisingKeepsThePlansAndOutlastsReopening() {
        step(runs::optimise);
        step(session::anonymise);
        Path work = save();
        step(() -> session.open(work));
        assertEquals("", Formats.patient(viewModel.patientCase().patient()));
        assertEquals(1, viewModel.plans().size());
    }

    @Test
    void aCaseDroppedWithItsGoalsAndAPlanOpensThemAll() throws IOException {
        step(runs::optimise);
        Path plan = folder.resolve("first.json");
        step(() -> session.documents().savePlan(plan));
        Path goals =
                Files.writeString(folder.resolve("goals.txt"), "ptv 70: D95% ≥ 60 Gy\r\n", StandardCharsets.UTF_16);
        unsavedAnswer = Unsaved.DISCARD;
        Fx.run(() -> session.openDropped(List.of(plan, goals, caseFile)));
        Fx.await(
                "the plan",
                () -> viewModel.plans().stream().anyMatch(p -> p.name().get().equals("first")));
        assertEquals(1, viewModel.goals().goals().size());
        assertEquals(List.of(), errors);
    }

    @Test
    void nothingIsSavedOverTheCase() throws IOException {
        long size = Files.size(caseFile);
        Fx.run(() -> session.documents().saveGoals(caseFile));
        assertEquals(1, errors.size());
        assertEquals(size, Files.size(caseFile));
    }

    @Test
    void everyProtocolCanBeMatchedToTheCase() {
        for (Protocol protocol : Protocol.values()) {
            Fx.run(() -> session.documents().useProtocol(protocol));
            assertEquals(
                    "PTV70",
                    viewModel
                            .goals()
                            .targets(viewModel.patientCase())
                            .get(0)
                            .structure()
                            .name());
            assertEquals(protocol.fractions(), viewModel.settings().fractions());
        }
    }

    private List<Double> judgedValues(int count) {
        Fx.await(
                "the figures",
                () -> !jobs.busy().get()
                        && viewModel.shown().figures().get() != null
                        && viewModel
                                .shown()
                                .figures()
                                .get()
                                .name()
                                .equals(viewModel.selectedPlan().name().get())
                        && viewModel.shown().figures().get().results().size() == count);
        return Fx.get(() -> viewModel.shown().figures().get().results().stream()
                .map(GoalResult::value)
                .toList());
    }

    @Test
    void droppedDicomFilesWithNewStructuresAndDosesAreSavedAsOneWork() throws IOException {
        unsavedAnswer = Unsaved.DISCARD;
        List<Path> dropped = new ArrayList<>(Folders.list(Exported.whole(folder.resolve("clinic"))));
        dropped.add(Files.writeString(folder.resolve("goals.txt"), "Ring = (PTV + 5 mm) - PTV\nRing: Dmean <= 60 Gy"));
        step(() -> session.openDropped(dropped));
        assertEquals(50, judgedValues(1).get(0), 0.02);
        assertEquals(7, viewModel.patientCase().ct().grid().nz());
        step(() -> session.open(Exported.relativeDose(folder.resolve("relative"))));
        assertEquals(25, judgedValues(1).get(0), 0.02);
        assertEquals(List.of(), errors);
        step(runs::optimise);
        assertTrue(errors.remove(0).contains("target"));
        Path work = save();
        step(() -> session.open(caseFile));
        step(() -> session.open(work));
        assertEquals(25, judgedValues(1).get(0), 0.02);
        assertEquals(
                List.of("Roe's plan", "Roe's plan (relative)"),
                viewModel.plans().stream().map(entry -> entry.name().get()).toList());
        assertFalse(session.unsaved().get());
        Fx.run(() -> viewModel.editor().setGoals(GoalSet.EMPTY));
        step(() ->
                session.documents().structures().remove(viewModel.patientCase().structure("Ring")));
        assertEquals(3, viewModel.patientCase().structures().size());
        assertFalse(viewModel.editor().canUndo().get());
        assertEquals(List.of(), errors);
    }

    @Test
    void workOnAFolderThatHasGainedAStructureSetAsksWhichIsMeant() throws IOException {
        unsavedAnswer = Unsaved.DISCARD;
        Path clinic = Exported.whole(folder.resolve("clinic"));
        Files.delete(clinic.resolve("rp"));
        step(() -> session.open(clinic.resolve("ct999")));
        Fx.run(() -> viewModel.editor().setGoals(GoalFiles.parse("PTV: Dmean >= 1 Gy")));
        Path work = save();
        step(() -> session.open(caseFile));
        Exported.secondSet(clinic);
        Files.move(clinic.resolve("rs"), clinic.resolve("the-last"));
        step(() -> session.open(work));
        assertEquals(List.of(), errors);
        assertEquals(50, judgedValues(1).get(0), 0.02);
    }

    @Test
    void aStructureThatAGoalNeedsIsNotRemoved() throws IOException {
        Path goals =
                Files.writeString(folder.resolve("goals.txt"), "Ring = (PTV70 + 20 mm) - PTV70\nRing: Dmean <= 60 Gy");
        step(() -> session.open(goals));
        step(() ->
                session.documents().structures().remove(viewModel.patientCase().structure("Ring")));
        assertTrue(errors.get(0).contains("Ring: Dmean <= 60 Gy"), errors.toString());
        assertTrue(viewModel.patientCase().isDefined(viewModel.patientCase().structure("Ring")));
    }

    @Test
    void rowsAreEditedInPlace() {
        Structure rectum = viewModel.patientCase().structure("Rectum");
        GoalRows rows = new GoalRows(
                viewModel.goalRows().adding(viewModel.patientCase().structure("PTV70"), "rx 72 Gy"),
                viewModel.patientCase());
        assertEquals("Rx 72 Gy", rows.rows().get(0).text());
        GoalSet edited = rows.replacing(rows.rows().get(2), rectum, "D2cc ≤ 70 Gy", 1);
        assertEquals(
                new Goal("Rectum", new Metric.DoseAtVolume(2, Unit.CC), Sense.AT_MOST, 70, 1),
                edited.goals().get(1));
        assertEquals(10, edited.goals().size());
        assertEquals(PelvisPhantom.goals(), rows.without(List.of(rows.rows().get(0))));
        assertThrows(
                BadInputException.class,
                () -> rows.adding(viewModel.patientCase().structure("PTV70"), "Rx 60 Gy"));
    }

    @Test
    void anAngleCyclesThroughRequiredAndExcluded() {
        BeamAngle angle = new BeamAngle(45, 0);
        Fx.run(() -> viewModel.editor().cycle(angle));
        assertEquals(List.of(angle), viewModel.settings().required());
        Fx.run(() -> viewModel.editor().cycle(angle));
        assertEquals(Settings.DEFAULT.toBuilder().excluded(List.of(angle)).build(), viewModel.settings());
        Fx.run(() -> viewModel.editor().cycle(angle));
        assertEquals(Settings.DEFAULT, viewModel.settings());
    }

    @Override
    public void error(String headline, String message) {
        errors.add(message);
    }

    @Override
    public Unsaved askUnsaved(String caseName) {
        return unsavedAnswer;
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
        return recoverAnswer;
    }

    @Override
    public Optional<Double> askReferenceDose(Path path) {
        return Optional.of(0.5);
    }

    @Override
    public Optional<Choice> askChoice(Path path, List<Choice> entries) {
        return Optional.of(entries.get(entries.size() - 1));
    }

    @Override
    public Optional<GoalSet> askStructures(GoalMatching matching) {
        matching.choose(matching.names().get(0), viewModel.patientCase().structure("PTV70"));
        return Optional.of(matching.result());
    }
}
