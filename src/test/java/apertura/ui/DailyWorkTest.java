package apertura.ui;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import apertura.dose.Dose;
import apertura.evaluation.Evaluation;
import apertura.evaluation.picture.DoseScale;
import apertura.evaluation.picture.Slice;
import apertura.evaluation.picture.Viewport;
import apertura.evaluation.quality.Futility;
import apertura.io.cases.CaseFiles;
import apertura.io.goals.GoalFiles;
import apertura.io.workspace.WorkspaceFile;
import apertura.model.Case;
import apertura.model.DoseStyle;
import apertura.model.Palette;
import apertura.model.Progress;
import apertura.model.Settings;
import apertura.model.Structure;
import apertura.model.Unit;
import apertura.model.Vec3;
import apertura.planning.Planner;
import apertura.structures.Definitions;
import apertura.ui.slice.SlicePane;
import apertura.ui.viewmodel.Display;
import apertura.ui.viewmodel.Finding;
import apertura.ui.viewmodel.Formats;
import apertura.ui.viewmodel.Inputs;
import apertura.ui.viewmodel.SetupView;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.TimeoutException;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import javafx.geometry.Point2D;
import javafx.geometry.VerticalDirection;
import javafx.scene.Node;
import javafx.scene.control.ColorPicker;
import javafx.scene.control.Label;
import javafx.scene.control.Labeled;
import javafx.scene.input.Clipboard;
import javafx.scene.input.DataFormat;
import javafx.scene.input.KeyCode;
import javafx.scene.input.MouseButton;
import javafx.scene.paint.Color;
import javafx.stage.Screen;
import org.junit.jupiter.api.Test;
import org.testfx.util.WaitForAsyncUtils;

/** What a physicist does with every plan: look at the dose, compare, draw, read the warnings, cancel, and type goals. */
class DailyWorkTest extends WindowDriver {
    private void plan(String goals, String name) {
        Fx.run(() -> viewModel
                .editor()
                .set(new Inputs(
                        GoalFiles.parse(goals),
                        Settings.DEFAULT.toBuilder().iterations(6).build())));
        robot.clickOn("#optimise");
        awaitExact(name);
    }

    private void planned() throws TimeoutException {
        show(coarseCase());
        tab("Goals");
        plan("PTV70: V70 >= 95%\nPTV56: V56 >= 95%\nRectum: Dmean <= 50 Gy", "Plan 1");
    }

    private void tab(String name) {
        robot.clickOn(robot.lookup(".tab-label")
                .match(node -> ((Labeled) node).getText().startsWith(name))
                .queryLabeled());
    }

    private Slice slice(String query, Predicate<Slice> wanted) {
        Node view = robot.lookup(query).query();
        Fx.await("the picture", () -> view.getUserData() instanceof Slice slice && wanted.test(slice));
        return (Slice) Fx.get(view::getUserData);
    }

    private Slice large() {
        return slice(".large-slice", slice -> true);
    }

    private Point2D onScreen(double xMm, double yMm) {
        Viewport view = large().view();
        return Fx.get(() -> robot.lookup(".large-slice").query().localToScreen(view.x(xMm), view.y(yMm)));
    }

    private void drag(double x0, double y0, double x1, double y1) {
        robot.moveTo(onScreen(x0, y0))
                .press(MouseButton.PRIMARY)
                .moveTo(onScreen(x1, y1))
                .release(MouseButton.PRIMARY);
    }

    private void select(String structure) {
        robot.clickOn(robot.from(robot.lookup("#structures").<Node>query())
                .lookup(structure)
                .<Node>query());
    }

    private void type(String field, String text) {
        Fx.run(() -> robot.lookup(field).queryTextInputControl().setText(text));
    }

    private Vec3 cursorMm() {
        return robot.lookup("#slices").<SlicePane>query().cursorMm();
    }

    private double volumeCc(String name) {
        Label bar = robot.lookup("#drawing").query();
        Fx.await(
                "the drawing to be kept",
                () -> !window.jobs().busy().get()
                        && viewModel.patientCase().structures().stream()
                                .anyMatch(s -> s.name().equals(name)
                                        && (!isShowing(bar)
                                                || bar.getText()
                                                        .endsWith(Formats.volume(viewModel
                                                                .patientCase()
                                                                .volumeCc(s))))));
        return Fx.get(
                () -> viewModel.patientCase().volumeCc(viewModel.patientCase().structure(name)));
    }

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
        assertEquals(scale, Fx.get(viewModel::scale));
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
    void drawingEditsAVersionThatIsJudgedAndUndone() throws Exception {
        planned();
        Structure source = viewModel.patientCase().structure("Rectum");
        double before = volumeCc("Rectum");
        String mean = column("Achieved").get(2);
        select("Rectum");
        robot.clickOn("#brush");
        Fx.await("the tools", () -> viewModel.looks().tool().get().draws());
        drag(-100, -20, -60, -20);
        double sliceMm = viewModel.patientCase().ct().grid().spacingMm().z();
        assertEquals((400 + 25 * Math.PI) * sliceMm / 1000, volumeCc("Rectum") - before, 0.05 * sliceMm, "to a pixel");
        assertEquals(
                List.of(source),
                viewModel.patientCase().sourceStructures().stream()
                        .filter(s -> s.name().equals("Rectum"))
                        .toList());
        Fx.await("the mark", () -> robot.lookup("structures changed").tryQuery().isPresent());
        Fx.await(
                "the new verdict",
                () -> viewModel
                        .shown()
                        .figures()
                        .get()
                        .dvh(viewModel.patientCase().structure("Rectum"))
                        .isPresent());
        assertNotEquals(mean, column("Achieved").get(2));
        robot.clickOn("#eraser");
        drag(-110, -20, -50, -20);
        assertEquals(before, volumeCc("Rectum"), 0.05 * sliceMm);
        robot.clickOn("#undo").clickOn("#undo");
        Fx.await(
                "the source's version",
                () -> viewModel.patientCase().structures().contains(source));
    }

    @Test
    void newStructuresAreDrawnRecoveredAndExported() throws Exception {
        planned();
        double sliceMm = viewModel.patientCase().ct().grid().spacingMm().z();
        robot.clickOn("_Structures").clickOn("Draw a new structure…");
        type("#structure-name", "Node");
        robot.clickOn("Draw");
        Fx.await("the tools", () -> viewModel.looks().tool().get().draws());
        robot.clickOn("#polygon");
        for (int end = 0; end < 2; end++) {
            robot.clickOn(onScreen(60, 0))
                    .clickOn(onScreen(100, 0))
                    .clickOn(onScreen(100, 30))
                    .clickOn(onScreen(60, 30))
                    .type(KeyCode.ENTER);
            volumeCc("Node");
            robot.type(KeyCode.UP, 3 - 3 * end);
        }
        robot.clickOn("#interpolate");
        Fx.await(
                "the slices between",
                () -> viewModel
                                .patientCase()
                                .structure("Node")
                                .contours()
                                .slabs()
                                .size()
                        == 4);
        double drawn = volumeCc("Node");
        assertEquals(4 * 1.2 * sliceMm, drawn, 0.15 * sliceMm);
        robot.clickOn("#done");

        robot.clickOn("_Structures").clickOn("From an isodose…").clickOn("Make");
        double isodoseCc = volumeCc("Dose 95%");
        Dose dose = Fx.get(() -> viewModel.slicedDose().dose());
        assertEquals(
                dose.in(viewModel.patientCase().structure("Dose 95%"))
                        .orElseThrow()
                        .volumeAt(66, Unit.CC),
                isodoseCc,
                0.15 * isodoseCc);

        Path copies = folder.resolve("user/recovery");
        Fx.await(
                "the copy against a crash",
                () -> Stream.ofNullable(copies.toFile().listFiles((parent, name) -> name.endsWith(".apertura")))
                        .flatMap(Stream::of)
                        .anyMatch(
                                copy -> WorkspaceFile.definitions(copy.toPath()).size() == 2));
        Path copy = copies.toFile()
                .listFiles((parent, name) -> name.endsWith(".apertura"))[0]
                .toPath();
        Case recovered = Definitions.set(
                CaseFiles.open(folder.resolve("coarse.h5"), Progress.NONE), WorkspaceFile.definitions(copy));
        assertEquals(drawn, recovered.volumeCc(recovered.structure("Node")));
        assertEquals(
                1,
                WorkspaceFile.read(copy, WorkspaceFile.source(copy), recovered)
                        .plans()
                        .size());

        Path exported = folder.resolve("exported");
        chosen.add(exported);
        robot.clickOn("_Structures").clickOn("Export structures…").clickOn("Export…");
        Fx.await("the export", () -> window.jobs().status().get().startsWith("Exported"));
        assertEquals(drawn, volumeByPydicom(exported.resolve("rtstruct.dcm"), "Node"), 0.005 * drawn);
    }

    /** The shoelace formula on each contour, times the step between the planes. */
    private static double volumeByPydicom(Path file, String name) throws Exception {
        assumeTrue(
                Files.isDirectory(Path.of("/usr/lib/python3/dist-packages/pydicom")),
                "Debian's python3-pydicom is not installed");
        Process python = new ProcessBuilder("/usr/bin/python3", "-c", """
                import sys, numpy as np, pydicom
                rs = pydicom.dcmread(sys.argv[1])
                number = next(roi.ROINumber for roi in rs.StructureSetROISequence if roi.ROIName == sys.argv[2])
                roi = next(roi for roi in rs.ROIContourSequence if roi.ReferencedROINumber == number)
                rings = [np.reshape(np.array(c.ContourData, float), (-1, 3)) for c in roi.ContourSequence]
                area = sum(abs(r[:, 0] @ np.roll(r[:, 1], 1) - r[:, 1] @ np.roll(r[:, 0], 1)) / 2 for r in rings)
                print(area * np.diff(sorted({r[0, 2] for r in rings})).min() / 1000)
                """, file.toString(), name)
                .redirectErrorStream(true)
                .start();
        return Double.parseDouble(new String(python.getInputStream().readAllBytes(), StandardCharsets.UTF_8));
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
