package apertura.ui;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import apertura.evaluation.check.CheckResult;
import apertura.io.dicom.ClinicPlans;
import apertura.model.BeamQuality;
import apertura.model.Case;
import apertura.model.ClinicPlan;
import apertura.model.EngineChoice;
import apertura.model.EngineKind;
import apertura.model.Progress;
import apertura.model.Settings;
import apertura.ui.controls.Dialogs;
import apertura.ui.viewmodel.CaseViewModel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import javafx.stage.FileChooser;
import javafx.stage.Stage;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.testfx.api.FxRobot;
import org.testfx.api.FxToolkit;
import org.testfx.util.WaitForAsyncUtils;

/** A newcomer's way from the sample as DICOM to a computed plan and its second check, driven by clicks. */
class EngineWindowTest {
    @TempDir
    Path temp;

    private final FxRobot robot = new FxRobot();
    private MainWindow window;

    @AfterEach
    void closeWindows() throws Throwable {
        FxToolkit.cleanupStages();
        WaitForAsyncUtils.checkException();
    }

    @Test
    void aComputedPlanIsShownCheckedAndSaved() throws Exception {
        Path plan = Files.copy(Path.of("src/test/resources/fuzz/seeds/computed-plan.json"), temp.resolve("plan.json"));
        Fx.start();
        Fx.run(() -> {
            Stage stage = new Stage();
            window = new MainWindow(stage, temp.resolve("user"), new Dialogs(stage) {
                @Override
                public Optional<Path> folder(String title) {
                    return Optional.of(temp);
                }

                @Override
                public Optional<Path> openFile(String title, FileChooser.ExtensionFilter kind) {
                    return Optional.of(plan);
                }

                @Override
                public Optional<Path> saveFile(String title, String name, String extension) {
                    return Optional.of(temp.resolve("saved." + extension));
                }
            });
            window.show(null);
        });
        CaseViewModel model = window.viewModel();
        Fx.await(
                "the sample",
                () -> model.opened().get() != null && !window.jobs().busy().get());
        robot.clickOn("_File").clickOn("Try the sample as DICOM…");
        Fx.await(
                "its DICOM",
                () -> model.patientCase().beams().isEmpty()
                        && !model.goals().isEmpty()
                        && !window.jobs().busy().get());
        assertEquals("DICOM", Fx.get(() -> model.patientCase().provenance().format()));
        robot.clickOn("_File").clickOn("Load plan or RT Dose…");
        Fx.await("the plan's dose", () -> model.shown().dose().get() != null);
        double peakGy = Fx.get(() -> model.shown().dose().get().maxGy());
        assertTrue(peakGy > 0.3 && peakGy < 1.2, peakGy + " Gy from 100 MU");
        robot.clickOn("Beams");
        Fx.await(
                "the beam's monitor units",
                () -> robot.lookup("100.0").tryQuery().isPresent());
        robot.clickOn("_Dose").clickOn("Second check…");
        robot.doubleClickOn("#check-noise")
                .write("3")
                .doubleClickOn("#check-tolerance")
                .write("40")
                .clickOn("Compute");
        Fx.await("the result", () -> robot.lookup("#check-summary").tryQuery().isPresent());
        robot.clickOn("#save-rt-dose");
        Case patientCase = Fx.get(model::patientCase);
        ClinicPlan saved = ClinicPlans.read(List.of(temp.resolve("saved.dcm")), patientCase, Double.NaN, Progress.NONE)
                .get(0);
        CheckResult result = Fx.get(() -> model.selectedPlan().check().orElseThrow());
        assertEquals(result.dose().maxGy(), Objects.requireNonNull(saved.dose()).maxGy(), 1e-4);
        assertTrue(
                result.summary().toString().contains("by the Monte Carlo"),
                result.summary().toString());
        assertEquals(40, result.point().tolerancePercent());
        assertEquals(1, result.point().beams().size());
        robot.clickOn("Close")
                .clickOn("#energy")
                .clickOn("10 MV")
                .clickOn("#engine")
                .clickOn("Monte Carlo");
        assertEquals(
                Settings.DEFAULT.toBuilder()
                        .energy(new BeamQuality(10, false))
                        .engine(EngineChoice.of(EngineKind.MONTE_CARLO))
                        .build(),
                Fx.get(() -> model.settings().toBuilder().fractions(null).build()));
    }
}
