package apertura.ui;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import apertura.Plans;
import apertura.dose.phantom.PelvisPhantom;
import apertura.evaluation.scenario.Scenarios;
import apertura.evaluation.scenario.WorstCase;
import apertura.io.goals.GoalFiles;
import apertura.model.Decimals;
import apertura.model.GoalResult;
import apertura.model.Plan;
import apertura.planning.Planner;
import apertura.ui.viewmodel.Inputs;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.TimeoutException;
import java.util.stream.IntStream;
import javafx.geometry.Bounds;
import javafx.geometry.Point2D;
import javafx.scene.Node;
import javafx.scene.input.KeyCode;
import javafx.scene.input.MouseButton;
import javax.imageio.ImageIO;
import org.junit.jupiter.api.Test;

/** The window, driven by clicks and keys. Only the desktop's file choosers are stood in for. */
class WorkstationTest extends WindowDriver {
    @Test
    void optimiseOnTheSampleChangesTheDvhAndTheTableAndMeetsEveryGoal() throws TimeoutException {
        show(null);
        assertTrue(stage.getTitle().contains("Apertura"));
        assertEquals(PelvisPhantom.goals(), viewModel.goals());
        assertEquals("Phantom, Pelvis · ID SAMPLE", label("#patient"));
        int[] emptyDvh = pixels("#dvh");
        assertEquals(Collections.nCopies(10, "Not judged"), column("Result"));

        robot.clickOn("#optimise");
        awaitExact("Plan 1");

        assertEquals(Collections.nCopies(10, "Met"), column("Result"));
        GoalResult first = Plans.evaluate(
                        viewModel.patientCase(), viewModel.selectedPlan().plan(), viewModel.goals())
                .results()
                .get(0);
        assertEquals(Decimals.fixed(first.value(), 1) + " %", column("Achieved").get(0));
        int[] dvh = pixels("#dvh");
        assertTrue(
                IntStream.range(0, dvh.length)
                                .filter(i -> dvh[i] != emptyDvh[i])
                                .count()
                        > 3000,
                "seven curves");
    }

    @Test
    void openEditOptimiseStopCompareSaveAndReopen() throws TimeoutException {
        Path caseFile = coarseCase();
        show(caseFile);
        robot.clickOn(robot.lookup("#use-the-source-s-goals")
                .match(WorkstationTest::isShowing)
                .queryButton());
        robot.clickOn(robot.lookup(".tab-label").match(hasText("Goals")).queryLabeled());
        robot.clickOn("#optimise");
        awaitExact("Plan 1");

        robot.doubleClickOn("V40 ≤ 30 %").write("V40 <= 300%");
        assertTrue(label("#goal-problem").contains("cannot exceed 100 %"));
        robot.eraseText(4).write("1%").type(KeyCode.ENTER);
        assertEquals("Rectum: V40 <= 1%", viewModel.goals().goals().get(3).toString());
        Fx.await("the mark", () -> robot.lookup("goals changed").tryQuery().isPresent());

        // So many iterations that only Stop can end the run.
        Fx.run(() -> viewModel.editor().changeSettings(s -> s.method(Planner.method("coexdurcg"))));
        robot.clickOn("#more-settings").clickOn("#iterations").write("10000000").clickOn("#optimise");
        Fx.await("estimates", () -> viewModel.shown().figures().get().estimated());
        assertTrue(column("Estimate").get(0).startsWith("≈"));
        robot.clickOn("#stop");
        awaitExact("Plan 2");
        assertTrue(viewModel.selectedPlan().plan().apertureCount() > 0);
        assertFalse(column("Achieved").get(0).startsWith("≈"));

        robot.clickOn(robot.lookup(".compare").match(WorkstationTest::isShowing).<Node>query());
        Fx.await("the comparison", () -> viewModel.reference().figures().get() != null);
        assertEquals(10, column("Plan 1").size());
        List<String> achieved = column("Plan 2");
        assertNotEquals(achieved, column("Plan 1"));

        Path work = folder.resolve("work.apertura");
        chosen.add(work);
        robot.clickOn("#save");
        Fx.await("the save", () -> !stage.getTitle().contains("unsaved"));
        Inputs inputs = viewModel.editor().inputs().get();
        chosen.add(caseFile);
        robot.clickOn("#open");
        Fx.await("the bare case", () -> viewModel.plans().isEmpty());
        chosen.add(work);
        robot.clickOn("#open");
        awaitExact("Plan 2");
        assertEquals(inputs, viewModel.editor().inputs().get());
        assertEquals(2, viewModel.plans().size());
        assertEquals(achieved, column("Achieved"));
    }

    @Test
    void aBadFileIsExplainedAndTheOpenCaseStays() throws Exception {
        Path caseFile = coarseCase();
        show(caseFile);
        Path cut = Files.write(folder.resolve("cut.h5"), Arrays.copyOf(Files.readAllBytes(caseFile), 5000));
        chosen.add(cut);
        robot.clickOn("#open");
        Fx.await("the message", () -> robot.lookup("#error-message").tryQuery().isPresent());
        assertTrue(label("#error-message").startsWith(cut + ": "), label("#error-message"));
        assertTrue(label("#error-message").contains("cut short"), label("#error-message"));
        robot.clickOn("OK");
        assertEquals(caseFile, viewModel.openCase().source().path());
    }

    @Test
    void goalsAreAddedDraggedUndoneAndSavedAsAPicture() throws Exception {
        show(coarseCase());
        robot.clickOn(robot.lookup(".tab-label").match(hasText("Goals")).queryLabeled());
        robot.clickOn("#new-goal").write("V50 >= 50%").type(KeyCode.ENTER);
        assertEquals("PTV70: V50 >= 50%", viewModel.goals().goals().get(0).toString());

        Bounds chart = robot.bounds(robot.lookup("#dvh").<Node>query()).query();
        Point2D marker = new Point2D(
                chart.getMinX() + 46 + (chart.getWidth() - 60) * 50 / 60,
                chart.getMaxY() - 36 - (chart.getHeight() - 62) * 50 / 102);
        robot.moveTo(marker).press(MouseButton.PRIMARY);
        robot.moveBy(0, -(chart.getHeight() - 62) * 40 / 102).release(MouseButton.PRIMARY);
        assertEquals("PTV70: V50 >= 90%", viewModel.goals().goals().get(0).toString());
        robot.clickOn("#optimise");
        awaitExact("Plan 1");
        robot.clickOn("#undo");
        assertEquals(50, viewModel.goals().goals().get(0).limit());

        Path png = folder.resolve("dvh.png");
        chosen.add(png);
        robot.clickOn("#save-dvh-as-png");
        assertEquals(640, ImageIO.read(png.toFile()).getHeight());
    }

    @Test
    void setUpErrorsAreShownAndACourseIsAdapted() throws TimeoutException {
        show(coarseCase());
        Fx.run(() -> viewModel.editor().setGoals(GoalFiles.parse("PTV70: V70 >= 95%\nRectum: Dmean <= 50 Gy nominal")));
        robot.clickOn(robot.lookup(".tab-label").match(hasText("Goals")).queryLabeled())
                .clickOn("#optimise");
        awaitExact("Plan 1");
        int[] plain = pixels("#dvh");
        robot.clickOn("#set-up-errors").clickOn("#shift").write("6").clickOn("Show");
        Fx.await("the scenarios", () -> viewModel.setup().shifted().get() != null);
        Plan plan = viewModel.selectedPlan().plan();
        Scenarios scenarios = Scenarios.of(Plans.dose(viewModel.patientCase(), plan), 6);
        WorstCase.Judged worst =
                scenarios.judge(viewModel.goals().goals()).get(0).worst();
        assertEquals(
                List.of(
                        "✗ " + Decimals.fixed(worst.result().value(), 1) + " %  "
                                + worst.shift().direction(),
                        "Nominal only"),
                column("Worst at 6 mm, static cloud"));
        int[] banded = pixels("#dvh");
        assertTrue(
                IntStream.range(0, plain.length)
                                .filter(i -> plain[i] != banded[i])
                                .count()
                        > 3000,
                "bands");
        robot.clickOn("Layers").clickOn("Least dose in any scenario");
        Fx.await("the least dose", () -> viewModel.setup().pictured().get() != null);
        assertEquals(
                scenarios.least().maxGy(), Fx.get(() -> viewModel.slicedDose().maxGy()), 1e-9);

        robot.clickOn("_Plan").clickOn("Adapt…");
        Fx.run(() -> robot.lookup("#shifts").queryTextInputControl().setText("0 4 0\n".repeat(10)));
        robot.clickOn("Refit the rest");
        awaitExact("Plan 1, adapted");
        assertEquals(plan.fractions() - 10, viewModel.selectedPlan().plan().fractions());
        assertTrue(label("#notice").contains("10 fractions as delivered"));
        assertTrue(
                Fx.get(() -> viewModel.shown().figures().get().results().get(0).value()) > 90);
    }
}
