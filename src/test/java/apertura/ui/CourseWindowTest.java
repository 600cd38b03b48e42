package apertura.ui;

import static apertura.cli.Commands.run;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import apertura.dose.Dose;
import apertura.dose.Dvh;
import apertura.io.dicom.SumFile;
import apertura.io.export.Export;
import apertura.io.export.Format;
import apertura.io.exportdata.SumData;
import apertura.io.goals.GoalFiles;
import apertura.io.hdf5.CaseFile;
import apertura.io.workspace.Workspace;
import apertura.io.workspace.WorkspaceFile;
import apertura.model.Case;
import apertura.model.Ct;
import apertura.model.GoalSet;
import apertura.model.Grid;
import apertura.model.Patient;
import apertura.model.PatientPosition;
import apertura.model.Progress;
import apertura.model.Provenance;
import apertura.model.Settings;
import apertura.model.Vec3;
import apertura.model.Weighting;
import apertura.planning.SmallCases;
import apertura.ui.controls.Dialogs;
import apertura.ui.viewmodel.CaseViewModel;
import apertura.ui.viewmodel.Figures;
import apertura.ui.viewmodel.Inputs;
import apertura.workflow.GivenDoses;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import javafx.scene.control.Spinner;
import javafx.stage.FileChooser;
import javafx.stage.Stage;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.testfx.api.FxRobot;
import org.testfx.api.FxToolkit;
import org.testfx.util.WaitForAsyncUtils;

/** A returning patient, driven by clicks: an earlier dose on another CT is registered, planned on, added up and kept. */
class CourseWindowTest {
    @TempDir
    Path temp;

    private final FxRobot robot = new FxRobot();
    private MainWindow window;

    @AfterEach
    void closeWindows() throws Throwable {
        FxToolkit.cleanupStages();
        WaitForAsyncUtils.checkException();
    }

    private static Case inFrame(Case source, String frame, Ct ct) {
        return new Case(
                source.name(),
                source.grid(),
                source.rows(),
                ct,
                source.structures(),
                source.beams(),
                new Provenance(
                        "test", new Patient("", "", PatientPosition.HFS, "", frame), 0, List.of(), GoalSet.EMPTY));
    }

    private void idle(String what, BooleanSupplier condition) {
        Fx.await(what, () -> !window.jobs().busy().get() && condition.getAsBoolean());
    }

    private void openWithAnEarlierScanBeside() throws Exception {
        Case sample = SmallCases.PELVIS;
        Grid ct = sample.ct().grid();
        Case earlier = inFrame(
                sample.withoutBeams(),
                "1.2.3.2",
                new Ct(
                        new Grid(
                                ct.nx(),
                                ct.ny(),
                                ct.nz(),
                                ct.spacingMm(),
                                ct.originMm().plus(new Vec3(10, 0, 0))),
                        sample.ct().hu()));
        CaseFile.write(inFrame(sample, "1.2.3.1", sample.ct()), temp.resolve("now.h5"), false, Progress.NONE);
        new Export(Format.DICOM, temp.resolve("old")).writeAnatomy(earlier, false, Progress.NONE);
        SumFile.write(
                SumData.of(
                        earlier,
                        List.of(GivenDoses.of("old", Dose.ofVoxels(earlier, voxel -> 30))),
                        Weighting.PHYSICAL),
                temp.resolve("old.dcm"));
        Fx.start();
        Fx.run(() -> {
            Stage stage = new Stage();
            window = new MainWindow(stage, temp.resolve("user"), new Dialogs(stage) {
                @Override
                public Optional<Path> folder(String title) {
                    return Optional.of(temp.resolve("old"));
                }

                @Override
                public Optional<Path> openFile(String title, FileChooser.ExtensionFilter kind) {
                    return Optional.of(temp.resolve("old.dcm"));
                }

                @Override
                public Optional<Path> saveFile(String title, String name, String extension) {
                    return Optional.of(temp.resolve("saved." + extension));
                }
            });
            window.show(temp.resolve("now.h5"));
        });
    }

    @Test
    void anEarlierDoseIsRegisteredPlannedOnAndAddedUp() throws Exception {
        openWithAnEarlierScanBeside();
        CaseViewModel model = window.viewModel();
        idle("the case", () -> model.opened().get() != null);
        Fx.run(() -> model.editor()
                .set(new Inputs(
                        GoalFiles.parse("PTV70: D95% >= 30 Gy\nRectum: alpha/beta 2 Gy\nRectum: Dmax <= 35 Gy EQD2"),
                        Settings.DEFAULT.toBuilder().fractions(10).iterations(3).build())));

        robot.clickOn("_Course").clickOn("Load a dose from another CT…");
        idle("the question", () -> robot.lookup("Register its CT…").tryQuery().isPresent());
        robot.clickOn("Register its CT…");
        idle("the blend", () -> robot.lookup("#nudge-0").tryQuery().isPresent());
        Fx.run(() -> robot.lookup("#nudge-0").<Spinner<Double>>query().increment(4));
        robot.clickOn("Accept");
        idle("the dose", () -> model.plans().size() == 1);
        assertEquals(
                8,
                Fx.get(() ->
                        model.selectedPlan().parts().get(0).toDose().shiftMm().x()),
                0.3);

        robot.clickOn("_Course")
                .clickOn("Earlier doses…")
                .clickOn("#dose-0")
                .clickOn("#fractions-0")
                .write("10");
        robot.clickOn("Use");
        idle("the warning", () -> model.priorNotices().get().toString().contains("already spent"));
        robot.clickOn("#optimise");
        idle("the plan", () -> model.plans().size() == 2);
        robot.clickOn("_Course")
                .clickOn("Show EQD2…")
                .clickOn("Show")
                .clickOn("_Course")
                .clickOn("Show with the earlier doses");
        idle("the cumulative curves", () -> model.shown().label().startsWith("Cumulative EQD2"));
        Figures cumulative = Fx.get(() -> model.shown().figures().get());
        Dvh rectum = cumulative
                .dvh(Fx.get(() -> model.patientCase().structure("Rectum")))
                .orElseThrow();
        assertEquals(100, rectum.volumePercent(rectum.pointAt(37.4)), 1e-9);
        assertEquals(cumulative.results().get(1).value(), rectum.doseGy(rectum.size() - 1), 0.11);

        addUpAndSave(model, cumulative);
    }

    private void addUpAndSave(CaseViewModel model, Figures cumulative) {
        robot.clickOn("_Course")
                .clickOn("Add up doses…")
                .clickOn("#dose-0")
                .clickOn("#dose-1")
                .clickOn("Add up");
        idle("the sum", () -> model.plans().size() == 3);
        Fx.await("its figures", () -> model.shown().figures().get().name().contains("+"));
        assertEquals(
                cumulative.results().get(1).value(),
                Fx.get(() -> model.shown()
                        .figures()
                        .get()
                        .result(model.goals().goals().get(1))
                        .orElseThrow()
                        .value()),
                1e-3);
        robot.clickOn("_Course").clickOn("Save the sum as RT Dose…");
        idle("the file", () -> Files.exists(temp.resolve("saved.dcm")));
        assertTrue(run(
                        2,
                        "sum",
                        temp.resolve("now.h5"),
                        temp.resolve("saved.dcm@1"),
                        "--eqd2",
                        3,
                        "-o",
                        temp.resolve("twice.dcm"))
                .contains("EQD2 with alpha/beta 3 Gy already"));

        robot.clickOn("#save");
        idle("the work", () -> Files.exists(temp.resolve("saved.apertura")));
        Workspace work = WorkspaceFile.read(
                temp.resolve("saved.apertura"), Fx.get(() -> model.openCase().source()), Fx.get(model::patientCase));
        assertEquals(Fx.get(model::goals), work.goals());
        assertEquals(
                Fx.get(() -> model.selectedPlan().parts()), work.sums().get(1).parts());
    }
}
