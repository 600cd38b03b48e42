package apertura.ui;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNull;

import apertura.dose.phantom.PelvisPhantom;
import apertura.io.cases.ImportOptions;
import apertura.io.goals.GoalFiles;
import apertura.io.hdf5.CaseFile;
import apertura.io.workspace.CaseSource;
import apertura.io.workspace.Workspace;
import apertura.io.workspace.WorkspaceFile;
import apertura.model.Case;
import apertura.model.Progress;
import apertura.model.Settings;
import java.nio.file.Path;
import java.util.List;
import javafx.scene.control.Slider;
import javafx.stage.Stage;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.testfx.api.FxRobot;
import org.testfx.api.FxToolkit;
import org.testfx.util.WaitForAsyncUtils;

/** An arc, planned and played in the window by clicks. */
class ArcWindowTest {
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
    void anArcIsPlannedAroundAnAvoidedSectorAndPlayed() throws Exception {
        Case pelvis = new PelvisPhantom(12, 90, 20).build();
        Path caseFile = temp.resolve("case.h5");
        CaseFile.write(pelvis, caseFile, false, Progress.NONE);
        Path work = temp.resolve("work.apertura");
        WorkspaceFile.write(
                new Workspace(
                        new CaseSource(caseFile, ImportOptions.DEFAULT),
                        GoalFiles.parse("PTV70: Rx 70 Gy"),
                        Settings.DEFAULT.toBuilder().maxAngles(3).iterations(12).build(),
                        List.of()),
                pelvis,
                work);
        Fx.start();
        Fx.run(() -> {
            window = new MainWindow(new Stage(), temp.resolve("user"));
            window.show(work);
        });
        Fx.await("the case", () -> !robot.lookup("#optimise").query().isDisabled());
        robot.clickOn("#technique")
                .clickOn("Arc (VMAT)")
                .clickOn("#more-settings")
                .clickOn("#avoid")
                .write("60-120\n");
        assertNull(Fx.get(() -> window.viewModel().settings()).maxAngles());
        robot.clickOn("#optimise");
        Fx.await("the plan", () -> window.viewModel().plans().size() == 1);
        robot.clickOn("Beams");
        Fx.await(
                "both parts",
                () -> robot.lookup("#beams").tryQuery().isPresent()
                        && robot.lookup("#beams").queryTableView().getItems().size() == 2);
        robot.clickOn("#beam-play");
        Fx.await(
                "the gantry to turn",
                () -> robot.lookup("#beam-shape").queryAs(Slider.class).getValue() > 3);
        assertEquals(
                "124° to 176° clockwise",
                Fx.get(() ->
                        window.viewModel().selectedPlan().plan().arcs().get(1).toString()));
    }
}
