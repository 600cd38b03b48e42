package apertura.ui;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import apertura.ReferenceData;
import apertura.cli.Commands;
import apertura.io.cases.ImportOptions;
import apertura.io.export.OddCase;
import apertura.io.hdf5.CaseFile;
import apertura.io.workspace.CaseSource;
import apertura.io.workspace.Workspace;
import apertura.io.workspace.WorkspaceFile;
import apertura.model.Case;
import apertura.model.Progress;
import apertura.model.SavedPlan;
import apertura.model.Settings;
import apertura.planning.Planner;
import apertura.ui.controls.Dialogs;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import javafx.scene.control.Label;
import javafx.scene.input.KeyCode;
import javafx.stage.FileChooser;
import javafx.stage.Stage;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.testfx.api.FxRobot;
import org.testfx.api.FxToolkit;
import org.testfx.util.WaitForAsyncUtils;

/** Export from the window, driven by clicks. Only the desktop's file choosers are stood in for. */
class ExportWindowTest {
    @TempDir
    Path temp;

    private final FxRobot robot = new FxRobot();
    private MainWindow window;

    @BeforeEach
    void openWorkWithAPlan() throws Exception {
        Case odd = OddCase.build();
        Path caseFile = temp.resolve("case.h5");
        CaseFile.write(odd, caseFile, false, Progress.NONE);
        Path work = temp.resolve("work.apertura");
        WorkspaceFile.write(
                new Workspace(
                        new CaseSource(caseFile, ImportOptions.DEFAULT),
                        OddCase.GOALS,
                        Settings.DEFAULT,
                        List.of(new Workspace.NamedPlan("Boost", SavedPlan.of(OddCase.PLAN)))),
                odd,
                work);
        Files.createDirectory(temp.resolve("out"));
        Fx.start();
        Fx.run(() -> {
            Stage stage = new Stage();
            window = new MainWindow(stage, temp.resolve("user"), new Dialogs(stage) {
                @Override
                public Optional<Path> folder(String title) {
                    return Optional.of(temp.resolve("out"));
                }

                @Override
                public Optional<Path> openFile(String title, FileChooser.ExtensionFilter kind) {
                    return Optional.of(temp.resolve("machine.json"));
                }

                @Override
                public Optional<Path> saveFile(String title, String name, String extension) {
                    return Optional.of(temp.resolve(name + "." + extension));
                }
            });
            window.show(work);
        });
        awaitText("#delivery", "MU (nominal)");
    }

    @AfterEach
    void closeWindows() throws Throwable {
        FxToolkit.cleanupStages();
        WaitForAsyncUtils.checkException();
    }

    private void awaitText(String id, String part) {
        Fx.await(
                part,
                () -> robot.lookup(id)
                        .<Label>tryQuery()
                        .filter(label -> label.getText().contains(part))
                        .isPresent());
    }

    private void export(String format) {
        robot.clickOn("#export");
        awaitText("#export-verdict", "MU a fraction");
        robot.clickOn(format).clickOn("#export-confirm");
    }

    @Test
    void aMatRadCaseOfEighteenBeamsIsSavedPlannedAndExported() {
        Path source = ReferenceData.path("data/matrad/head-neck.mat");
        Path goals = ReferenceData.path("goals/head-neck.txt");
        Path saved = temp.resolve("head-neck.h5");
        step(() -> window.show(source));
        step(() -> window.documents().saveCase(saved));
        step(() -> window.show(saved));
        step(() -> window.documents().loadGoals(goals));
        assertEquals(saved, Fx.get(() -> window.viewModel().openCase().source().path()));
        assertEquals(18, Fx.get(() -> window.viewModel().patientCase().beams().size()));
        Fx.run(() -> window.viewModel()
                .editor()
                .changeSettings(settings ->
                        settings.method(Planner.method("lcg")).phi(0.05).iterations(15)));
        robot.clickOn("#optimise");
        Fx.await(
                "the plan",
                () -> window.viewModel().hasOwnPlan().get()
                        && !window.jobs().busy().get());
        export("DICOM");
        awaitText("#status", "Exported");
        assertTrue(Commands.run(0, "evaluate", saved, temp.resolve("out/rtdose.dcm"), "--goals", goals)
                .contains("PTV70"));
    }

    private void step(Runnable action) {
        Fx.run(action);
        Fx.await("the end of the job", () -> !window.jobs().busy().get());
    }

    @Test
    void anEarlierExportIsReplacedOnlyIfTheUserAgrees() throws IOException {
        export("DICOM");
        awaitText("#status", "Exported 15 files");
        Path plan = temp.resolve("out/rtplan.dcm");
        byte[] first = Files.readAllBytes(plan);
        export("PDF");
        awaitText("#status", "Boost.pdf");
        assertTrue(Files.readString(temp.resolve("Boost.pdf"), StandardCharsets.ISO_8859_1)
                .startsWith("%PDF"));
        export("DICOM");
        Fx.await("the question", () -> robot.lookup("Replace").tryQuery().isPresent());
        robot.type(KeyCode.ESCAPE);
        assertArrayEquals(first, Files.readAllBytes(plan));
        export("DICOM");
        Fx.await("the question", () -> robot.lookup("Replace").tryQuery().isPresent());
        robot.clickOn("Replace");
        awaitText("#status", "Exported 15 files");
        assertFalse(Arrays.equals(first, Files.readAllBytes(plan)));
    }

    @Test
    void aMachineFileRefusesOrCalibratesThePlan() throws IOException {
        Files.writeString(temp.resolve("machine.json"), "{\"maxRetractionMm\": 20}");
        robot.clickOn("#export").clickOn("#machine-load");
        awaitText("#export-verdict", "cannot deliver aperture 1");
        assertTrue(Fx.get(() -> robot.lookup("#export-confirm").query().isDisabled()));
        Files.writeString(temp.resolve("machine.json"), "{\"muPerWeight\": 4}");
        robot.clickOn("#machine-load");
        awaitText("#export-verdict", "50 MU a fraction, about");
        robot.clickOn("CSV").clickOn("#export-confirm");
        awaitText("#status", "Exported 5 files");
        awaitText("#delivery", "50 MU · ");
        assertTrue(Files.readString(temp.resolve("out/leaves.csv")).contains("calibrated"));
    }
}
