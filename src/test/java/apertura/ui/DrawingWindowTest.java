package apertura.ui;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import apertura.dose.Dose;
import apertura.io.cases.CaseFiles;
import apertura.io.workspace.WorkspaceFile;
import apertura.model.Case;
import apertura.model.Progress;
import apertura.model.Structure;
import apertura.model.Unit;
import apertura.structures.Definitions;
import apertura.ui.viewmodel.Formats;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import javafx.scene.control.Label;
import javafx.scene.input.KeyCode;
import org.junit.jupiter.api.Test;

class DrawingWindowTest extends PlannedWindow {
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
}
