package apertura.ui;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import apertura.Sites;
import apertura.io.goals.GoalFiles;
import apertura.io.hdf5.CaseFile;
import apertura.model.FixedBeam;
import apertura.model.Progress;
import apertura.model.Setting;
import apertura.model.Settings;
import apertura.planning.Planner;
import apertura.ui.viewmodel.Inputs;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import javafx.scene.Node;
import org.junit.jupiter.api.Test;
import org.testfx.util.WaitForAsyncUtils;

class BeamsWindowTest extends PlannedWindow {
    @Test
    void beamsByHandArePlannedSeenOnADrrAndEdited() throws Exception {
        Path file = folder.resolve("breast.h5");
        CaseFile.write(Sites.breast(), file, false, Progress.NONE);
        show(file);
        Fx.run(() -> viewModel
                .editor()
                .set(new Inputs(
                        GoalFiles.parse("Deep: Dmean >= 8 Gy"),
                        Settings.DEFAULT.toBuilder()
                                .set(Setting.CONFORMAL, 8)
                                .fractions(1)
                                .build())));
        robot.clickOn("#beams-by-hand");
        Fx.await("the dialog", () -> robot.lookup("#add-beam").tryQuery().isPresent());
        robot.clickOn("#add-beam").clickOn("#add-beam").clickOn("#add-beam");
        robot.clickOn("#remove-beam-3");
        type("#beam-2-1", "170");
        assertTrue(robot.lookup("Use these beams").queryButton().isDisabled());
        type("#beam-2-1", "");
        type("#beam-2-3", "10");
        robot.clickOn("Use these beams");
        assertEquals(
                Stream.of("0", "180:10").map(FixedBeam::parse).toList(),
                Fx.get(() -> viewModel.settings().beams()));
        robot.clickOn("#optimise");
        awaitExact("Plan 1");

        tab("Beams");
        Fx.await("the beams", () -> robot.lookup("180°").tryQuery().isPresent());
        WaitForAsyncUtils.waitFor(10, TimeUnit.SECONDS, this::showsPlainOpening);
        robot.clickOn("#beam-drr");
        WaitForAsyncUtils.waitFor(10, TimeUnit.SECONDS, () -> !showsPlainOpening());

        robot.clickOn("_Plan").clickOn("Edit a segment…");
        type("#edited-mu", "123");
        robot.clickOn("Make the plan");
        awaitExact("Plan 1, edited");
        assertEquals(
                123, Fx.get(() -> viewModel.selectedPlan().plan().beams().get(0).weight()));

        robot.clickOn("_Plan").clickOn("Leaf errors…");
        Fx.await(
                "the table",
                () -> robot.lookup("Leaves 1 mm further out").tryQuery().isPresent());
        robot.clickOn("Close");
    }

    @Test
    void theCurvesOfComparedPlansAreSavedTogetherAndTheListNamesTheirMethods() throws Exception {
        planned();
        Fx.run(() -> viewModel
                .editor()
                .changeSettings(
                        settings -> settings.method(Planner.method("lcg")).iterations(30)));
        robot.clickOn("#optimise");
        awaitExact("Plan 2");
        assertTrue(robot.from(robot.lookup("#plans").<Node>query())
                .lookup("LCG")
                .tryQuery()
                .isPresent());
        Fx.run(viewModel::toggleComparison);
        tab("Convergence");
        chosen.add(folder.resolve("curves.csv"));
        robot.clickOn("#save-curves");
        assertEquals(
                Map.of("plan", 1L, "Plan 1", 6L, "Plan 2", 30L),
                Files.readAllLines(folder.resolve("curves.csv")).stream()
                        .collect(Collectors.groupingBy(line -> line.split(",", -1)[0], Collectors.counting())));
    }

    private boolean showsPlainOpening() {
        return Arrays.stream(pixels(".root")).filter(argb -> argb == 0xffdcecfd).count() > 200;
    }
}
