package apertura.ui;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import apertura.evaluation.Evaluation;
import apertura.io.hdf5.CaseFile;
import apertura.io.workspace.WorkspaceFile;
import apertura.model.Progress;
import apertura.model.Settings;
import apertura.planning.SmallCases;
import apertura.ui.controls.Dialogs;
import apertura.ui.viewmodel.CaseViewModel;
import apertura.ui.viewmodel.Figures;
import apertura.ui.viewmodel.Inputs;
import apertura.ui.viewmodel.Navigating;
import apertura.workflow.OpenPlan;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import javafx.scene.control.Slider;
import javafx.stage.Stage;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.testfx.api.FxRobot;
import org.testfx.api.FxToolkit;
import org.testfx.util.WaitForAsyncUtils;

/** Building a set, sliding, locking and keeping, driven by clicks. */
class TradeOffWindowTest {
    @TempDir
    Path temp;

    private final FxRobot robot = new FxRobot();
    private MainWindow window;

    @AfterEach
    void closeWindows() throws Throwable {
        FxToolkit.cleanupStages();
        WaitForAsyncUtils.checkException();
    }

    private Slider slider(int objective) {
        return robot.lookup("#objective-" + objective).query();
    }

    @Test
    void theKeptPlanIsTheBlendThatWasShownAndTheSetIsSavedWithTheWork() throws Exception {
        CaseFile.write(SmallCases.PELVIS, temp.resolve("case.h5"), false, Progress.NONE);
        Fx.start();
        Fx.run(() -> {
            Stage stage = new Stage();
            window = new MainWindow(stage, temp.resolve("user"), new Dialogs(stage) {
                @Override
                public Optional<Path> saveFile(String title, String name, String extension) {
                    return Optional.of(temp.resolve("saved." + extension));
                }
            });
            window.show(temp.resolve("case.h5"));
        });
        CaseViewModel model = window.viewModel();
        Navigating navigating = model.navigating();
        Fx.await(
                "the case",
                () -> model.opened().get() != null && !window.jobs().busy().get());
        Fx.run(() -> model.editor()
                .set(new Inputs(
                        SmallCases.GOALS,
                        Settings.DEFAULT.toBuilder().maxApertures(40).build())));
        robot.clickOn("Trade-off").clickOn("#build-set");
        Fx.await(
                "the set",
                () -> !window.jobs().busy().get() && navigating.canKeep().get());
        double[] balancedGy = Fx.get(() -> navigating.valuesGy().get());

        robot.clickOn("#lock-1");
        double toGy = Fx.get(() -> (2 * balancedGy[0] + slider(0).getMin()) / 3);
        Fx.run(() -> slider(0).setValue(toGy));
        Fx.await("the blend", () -> Math.abs(navigating.valuesGy().get()[0] - toGy) < 0.02);
        assertTrue(
                toGy < balancedGy[0] - 0.1 && Fx.get(() -> navigating.valuesGy().get()[1]) < balancedGy[1] + 0.02);
        Figures shown = Fx.get(() -> model.shown().figures().get());

        robot.clickOn("#keep");
        Fx.await("the plan", () -> model.plans().size() == 1);
        Evaluation afresh = OpenPlan.of(Fx.get(() -> model.selectedPlan().saved()), SmallCases.PELVIS)
                .evaluate(SmallCases.GOALS, Progress.NONE);
        assertEquals(
                shown.results().get(5).value(), afresh.results().get(5).value(), shown.metCount() == 6 ? 1e-6 : 0.5);
        assertEquals(6, afresh.metCount());

        robot.clickOn("#balanced");
        Fx.await("the balanced plan", () -> model.selected().get() == null);
        Fx.run(() -> model.compare(model.plans().get(0)));
        robot.clickOn("Compare");
        Fx.await("the changes", () -> robot.lookup("Worse").tryQuery().isPresent());

        robot.clickOn("#save");
        Fx.await("the work", () -> Files.exists(temp.resolve("saved.apertura")));
        assertEquals(
                Fx.get(() -> navigating.stored().get().members()),
                WorkspaceFile.read(
                                temp.resolve("saved.apertura"),
                                Fx.get(() -> model.openCase().source()),
                                SmallCases.PELVIS)
                        .set()
                        .members());
    }
}
