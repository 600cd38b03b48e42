package apertura.ui;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import apertura.dose.Dose;
import apertura.evaluation.Evaluation;
import apertura.evaluation.picture.DoseScale;
import apertura.evaluation.picture.Slice;
import apertura.evaluation.quality.Futility;
import apertura.io.goals.GoalFiles;
import apertura.model.DoseStyle;
import apertura.model.Palette;
import apertura.model.Progress;
import apertura.model.Settings;
import apertura.model.Structure;
import apertura.planning.Planner;
import apertura.ui.viewmodel.Display;
import apertura.ui.viewmodel.Finding;
import apertura.ui.viewmodel.Formats;
import apertura.ui.viewmodel.SetupView;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.TimeoutException;
import java.util.stream.IntStream;
import javafx.geometry.VerticalDirection;
import javafx.scene.Node;
import javafx.scene.control.ColorPicker;
import javafx.scene.input.Clipboard;
import javafx.scene.input.DataFormat;
import javafx.scene.input.KeyCode;
import javafx.scene.paint.Color;
import javafx.stage.Screen;
import org.junit.jupiter.api.Test;
import org.testfx.util.WaitForAsyncUtils;

/** What a physicist does with every plan: look at the dose, compare, read the warnings, cancel, and type goals. */
class DailyWorkTest extends PlannedWindow {
    @Test
    void theDosePictureIsTheUsersAndIsSavedButNotHandedToTheNextPatient() throws TimeoutException {
        planned();
        assertEquals(
                List.of(74.9, 70.0, 66.5, 56.0, 53.2, 35.0, 21.0),
                large().scale().isodoses().stream()
                        .map(line -> Math.rint(10 * line.gy()) / 10)
                        .toList());
        robot.clickOn("#isodoses");
        type("#isodose-levels", "5, 20 Gy, 50%");
        type("#wash-from", "5 Gy");
        robot.clickOn("Cool").clickOn("OK");
        DoseScale scale = slice(".large-slice", slice -> slice.scale().style().colours() == DoseStyle.Colours.COOL)
                .scale();
        assertEquals(
                List.of(35.0, 20.0, 5.0),
                scale.isodoses().stream().map(DoseScale.Isodose::gy).toList());
        assertEquals(5, scale.lowGy());

        select("Rectum");
        robot.clickOn("_Structures").clickOn("Colour…");
        Fx.run(() -> robot.lookup("#structure-colour").<ColorPicker>query().setValue(Color.rgb(1, 2, 3)));
        robot.clickOn("Set");
        slice(".large-slice", slice -> slice.structures().stream().anyMatch(shown -> shown.rgb() == 0x010203));

        robot.clickOn("#coldest-point");
        Dose dose = Fx.get(() -> viewModel.slicedDose().dose());
        double leastGy =
                dose.in(dose.patientCase().structure("Rectum")).orElseThrow().minGy();
        Fx.await("the coldest point", () -> Math.abs(dose.at(cursorMm()) - leastGy) < 1e-6);

        robot.clickOn("#dose-profile");
        int[] empty = pixels("#profile");
        drag(-40, 0, 40, 60);
        assertEquals(100, Fx.get(() -> viewModel.looks().ruler().get().lengthMm()), 1.5);
        assertFalse(Arrays.equals(empty, pixels("#profile")));

        Path work = folder.resolve("work.apertura");
        chosen.add(work);
        robot.clickOn("#save");
        Fx.await("the save", () -> !stage.getTitle().contains("unsaved"));
        Fx.run(() -> viewModel.setup().asked().set(new SetupView.Asked(3, false, null)));
        chosen.add(folder.resolve("coarse.h5"));
        robot.clickOn("#open");
        Fx.await("the next patient", () -> viewModel.plans().isEmpty());
        assertEquals(
                List.of(DoseStyle.USUAL, Settings.DEFAULT, SetupView.Asked.NOTHING),
                Fx.get(() -> List.of(
                        viewModel.looks().style().get(),
                        viewModel.settings(),
                        viewModel.setup().asked().get())));
        chosen.add(work);
        robot.clickOn("#open");
        awaitExact("Plan 1");
        assertEquals(scale, Fx.get(viewModel.scales()::colours));
        assertEquals(
                0x010203,
                Palette.of(viewModel.patientCase(), viewModel.patientCase().structure("Rectum")));
    }

    @Test
    void threePlansAreComparedAndTwoStandSideBySide() throws TimeoutException {
        planned();
        String first = column("Achieved").get(2);
        plan("PTV70: V70 >= 95%\nPTV56: V56 >= 95%\nRectum: Dmean <= 25 Gy", "Plan 2");
        plan("PTV70: V60 >= 95%\nPTV56: V50 >= 95%\nRectum: Dmean <= 50 Gy", "Plan 3");
        for (String name : List.of("Plan 1", "Plan 2")) {
            Fx.run(() -> robot.lookup("#plans").queryListView().scrollTo(0));
            WaitForAsyncUtils.waitForFxEvents();
            robot.clickOn(robot.lookup(".compare")
                    .match(node -> isShowing(node) && node.getAccessibleText().endsWith(name))
                    .<Node>query());
        }
        Fx.await("both", () -> viewModel.comparison().displays().size() == 2);
        WaitForAsyncUtils.waitForFxEvents();
        assertEquals("✓ " + first, column("Plan 1").get(2));
        assertEquals(3, column("Plan 2").size());

        robot.clickOn("#side-by-side");
        robot.moveTo(".large-slice")
                .scroll(1, VerticalDirection.UP)
                .press(KeyCode.CONTROL)
                .scroll(2, VerticalDirection.UP)
                .release(KeyCode.CONTROL);
        Fx.await(
                "linked views",
                () -> robot.lookup(".large-slice").query().getUserData() instanceof Slice left
                        && robot.lookup(".compared-slice").query().getUserData() instanceof Slice right
                        && left.throughMm() == right.throughMm()
                        && left.view().centreMm().equals(right.view().centreMm())
                        && Math.abs(left.view().pixelsPerMm() / right.view().pixelsPerMm() - 1) < 0.01
                        && left.dose().equals(viewModel.shown().dose().get().dose())
                        && right.dose()
                                .equals(viewModel.reference().dose().get().dose()));
        for (Display display : List.of(viewModel.shown(), viewModel.reference())) {
            assertTrue(isShowing(
                    robot.lookup(Formats.quality(display.figures().get())).query()));
        }
    }

    @Test
    void warningsAreListedWorstFirstAndLeadToTheirPlace() throws TimeoutException {
        planned();
        Fx.run(() -> viewModel
                .editor()
                .setGoals(GoalFiles.parse("PTV70: Rx 55 Gy\nBladder: Dmax <= 5 Gy\nRectum: Dmax <= 5 Gy priority 1")));
        Fx.await("the verdict", () -> viewModel.shown().figures().get().metCount() == 0);
        tab("Warnings");
        List<String> said = Fx.get(
                () -> robot.lookup("#warnings").query().lookupAll(".label").size() > 0
                        ? Finding.of(viewModel).stream().map(Finding::text).toList()
                        : List.of());
        List<String> starts = List.of("The goals have changed", "Rectum Dmax", "Bladder Dmax", "Hot spot of");
        IntStream.range(0, starts.size())
                .forEach(i -> assertTrue(said.get(i).startsWith(starts.get(i)), said.toString()));
        assertEquals(said.size(), Set.copyOf(said).size());
        Dose dose = Fx.get(() -> viewModel.slicedDose().dose());
        for (int row : new int[] {2, 3}) {
            robot.clickOn(
                    Fx.get(() -> robot.lookup(said.get(row)).query().getParent().lookup(".hyperlink")));
            double gy = row == 3
                    ? dose.maxGy()
                    : dose.in(dose.patientCase().structure("Bladder"))
                            .orElseThrow()
                            .maxGy();
            Fx.await("the place", () -> Math.abs(dose.at(cursorMm()) - gy) < 1e-6);
        }
    }

    @Test
    void aJobThatNeverLooksUpIsCancelledAndARunIsAbandoned() throws Exception {
        planned();
        CompletableFuture<String> deaf = new CompletableFuture<>();
        List<String> results = new CopyOnWriteArrayList<>();
        Fx.run(() -> window.jobs().start("wait", control -> deaf.join(), results::add));
        WaitForAsyncUtils.waitForFxEvents();
        robot.clickOn("#cancel");
        Fx.await("the window to be free", () -> !window.jobs().busy().get());
        assertEquals("Cancelled", label("#status"));
        deaf.complete("late");

        Fx.run(() -> viewModel
                .editor()
                .changeSettings(s -> s.method(Planner.method("coexdurcg")).iterations(10_000_000)));
        robot.clickOn("#optimise");
        Fx.await("estimates", () -> viewModel.shown().figures().get().estimated());
        WaitForAsyncUtils.waitForFxEvents();
        robot.clickOn("#abandon");
        awaitExact("Plan 1");
        assertEquals(1, viewModel.plans().size());
        assertEquals(List.of(), results);

        assertEquals("Judging the set-up errors…", Fx.get(() -> {
            viewModel.setup().asked().set(new SetupView.Asked(5, false, null));
            return robot.lookup("#status").queryLabeled().getText();
        }));
        Fx.await("its end", () -> viewModel.background().isEmpty());
    }

    @Test
    void goalLinesAreTypedAndPastedAndSparingStartsFromTheSelection() throws TimeoutException {
        show(coarseCase());
        tab("Goals");
        type("#new-goal", "PTV70: V70 >= 95%");
        robot.clickOn("#new-goal").type(KeyCode.ENTER);
        Fx.run(() -> {
            Clipboard.getSystemClipboard()
                    .setContent(
                            Map.of(
                                    DataFormat.PLAIN_TEXT,
                                    "# From the protocol\r\nPTV70: V70 >= 95%\r\nCore = PTV70 - 5 mm (posterior 0 mm)\r\nRectum: Dmax <= 105%\r\nCore: Dmax <= 80 Gy\r\n"));
            robot.lookup("#new-goal").queryTextInputControl().paste();
        });
        Fx.await("the list", () -> viewModel.goals().goals().size() > 1);
        assertEquals(
                "[PTV70: V70 >= 95%, Rectum: Dmax <= 73.5 Gy, Core: Dmax <= 80 Gy]",
                viewModel.goals().goals().toString());
        type("#new-goal", "Liver: Dmean <= 20 Gy");
        assertTrue(label("#goal-problem").contains("no structure is named \"Liver\""), label("#goal-problem"));

        plan("PTV70: V70 >= 95%", "Plan 1");
        select("Core");
        robot.clickOn("_Plan").clickOn("Spare an organ…");
        assertEquals(
                "Core",
                Fx.get(() -> robot.lookup("#spared-organ")
                        .<Structure>queryComboBox()
                        .getValue()
                        .name()));
        robot.clickOn("Cancel");
        Evaluation same = Fx.get(viewModel::openSelected).get().evaluate(viewModel.goals(), Progress.NONE);
        assertTrue(Futility.of("Core", same, same).orElseThrow().contains("100 % of it lies in a target"));
        assertTrue(Screen.getPrimary()
                .getVisualBounds()
                .contains(stage.getX(), stage.getY(), stage.getWidth(), stage.getHeight()));
    }
}
