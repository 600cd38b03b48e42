package apertura.io.workspace;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import apertura.evaluation.check.CheckResult;
import apertura.evaluation.check.PointCheck;
import apertura.evaluation.check.SecondCheck;
import apertura.io.cases.ImportOptions;
import apertura.model.Aperture;
import apertura.model.BadInputException;
import apertura.model.Beam;
import apertura.model.BeamAngle;
import apertura.model.BeamGeometry;
import apertura.model.BeamQuality;
import apertura.model.Beamlet;
import apertura.model.Calculation;
import apertura.model.Case;
import apertura.model.DoseGrid;
import apertura.model.DoseMatrix;
import apertura.model.DoseStyle;
import apertura.model.Goal;
import apertura.model.GoalSet;
import apertura.model.Grid;
import apertura.model.Leaf;
import apertura.model.Metric;
import apertura.model.Note;
import apertura.model.Plan;
import apertura.model.PlanBeam;
import apertura.model.Prescription;
import apertura.model.Provenance;
import apertura.model.RowMap;
import apertura.model.RunSummary;
import apertura.model.SavedPlan;
import apertura.model.Sense;
import apertura.model.Settings;
import apertura.model.Structure;
import apertura.model.Vec3;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class WorkspaceFileTest {
    private static final Grid GRID = new Grid(2, 1, 1, new Vec3(5, 5, 5), new Vec3(0, 0, 0));
    private static final BeamAngle ANGLE = new BeamAngle(40, 0);
    private static final Case CASE = new Case(
            "tiny",
            GRID,
            RowMap.identity(GRID),
            null,
            List.of(new Structure("Blåse #1", new int[] {0, 1})),
            List.of(new Beam(
                    new BeamGeometry(ANGLE, 0, 1000, new Vec3(0, 0, 0), 6),
                    List.of(new Beamlet(0, 0, 10, 10)),
                    () -> new DoseMatrix(2, new int[] {0, 2}, new int[] {0, 1}, new float[] {1, 0.5f}))),
            Provenance.of("test"));

    @TempDir
    Path folder;

    private Workspace work(Path casePath) {
        GoalSet goals = new GoalSet(
                List.of(new Goal("Blåse #1", Metric.Statistic.MIN, Sense.AT_LEAST, 30, 1)),
                List.of(new Prescription("Blåse #1", 40)));
        Settings settings =
                Settings.DEFAULT.toBuilder().phi(0.01).required(List.of(ANGLE)).build();
        Plan plan =
                new Plan(20, List.of(new PlanBeam(ANGLE, List.of(new Aperture(61.5, List.of(new Leaf(0, -5, 5)))))));
        SavedPlan saved = new SavedPlan(
                plan,
                goals,
                Settings.DEFAULT,
                new RunSummary("every goal is met", 3, 0.05, 1, true),
                List.of(),
                Calculation.PENCIL);
        return new Workspace(
                new CaseSource(casePath, new ImportOptions(true, 2)),
                goals,
                settings,
                List.of(new Workspace.NamedPlan("Φ \"best\"", saved)));
    }

    private static Workspace read(Path file) {
        return WorkspaceFile.read(file, WorkspaceFile.source(file), CASE);
    }

    private static String versionOne() throws IOException {
        try (InputStream in = WorkspaceFileTest.class.getResourceAsStream("version-1.apertura")) {
            return new String(in.readAllBytes(), StandardCharsets.UTF_8);
        }
    }

    @Test
    void aFolderThatHoldsTheWorkAndItsCaseCanBeMoved() throws IOException {
        Path before = Files.createDirectory(folder.resolve("before"));
        WorkspaceFile.write(work(Files.createFile(before.resolve("tiny.h5"))), CASE, before.resolve("w.apertura"));

        Path after = Files.move(before, folder.resolve("after"));
        assertEquals(work(after.resolve("tiny.h5")), read(after.resolve("w.apertura")));
    }

    @Test
    void aSecondCheckComesBackWithItsVerdictAndItsDose() throws IOException {
        Workspace plain = work(Files.createFile(folder.resolve("tiny.h5")));
        PointCheck point = new PointCheck(
                new Vec3(1, 2, 3),
                List.of(new PointCheck.BeamDose("1 AP", new BeamQuality(6, true), 2.1, Double.NaN)),
                2,
                3);
        CheckResult check = new CheckResult(
                "Plan 1",
                5,
                new DoseGrid(GRID, GRID.planesMm(), new float[] {2.1f, 0.37f}),
                List.of(point.verdict()),
                point,
                List.of(SecondCheck.Row.HEADS),
                List.of(Note.warning("Lung.")));
        Path file = folder.resolve("w.apertura");
        WorkspaceFile.write(
                new Workspace(
                        plain.source(),
                        plain.goals(),
                        plain.settings(),
                        plain.plans(),
                        List.of(),
                        List.of(),
                        List.of(new Workspace.NamedCheck("Checked", check)),
                        DoseStyle.USUAL,
                        List.of(),
                        null),
                CASE,
                file);
        CheckResult back = read(file).checks().get(0).result();
        assertEquals(
                List.of(point, check.summary(), check.structures(), check.notes(), 5),
                List.of(back.point(), back.summary(), back.structures(), back.notes(), back.fractions()));
        assertFalse(back.point().passes());
        assertArrayEquals(check.dose().gy(), back.dose().gy(), 1e-4f);
    }

    @Test
    void versionOneStillOpensInAnyUsualEncoding() throws IOException {
        Workspace expected = work(Files.createFile(folder.resolve("tiny.h5")));
        for (Charset charset : List.of(StandardCharsets.UTF_8, StandardCharsets.UTF_16)) {
            assertEquals(
                    expected,
                    read(Files.writeString(
                            folder.resolve("w.apertura"), versionOne().replace("\n", "\r\n"), charset)));
        }
    }

    @Test
    void aNewerOrCutFileIsRefusedByName() throws IOException {
        String text = versionOne();
        Path file = Files.writeString(
                folder.resolve("w.apertura"), text.replaceFirst("\"version\" : 1", "\"version\" : 2"));
        assertTrue(assertThrows(BadInputException.class, () -> read(file))
                .getMessage()
                .contains("newer release"));
        for (int length = 0; length < text.strip().length(); length += 97) {
            Files.writeString(file, text.substring(0, length));
            assertTrue(assertThrows(BadInputException.class, () -> read(file))
                    .getMessage()
                    .startsWith(file + ": "));
        }
    }
}
