package apertura.io;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import apertura.dose.Dose;
import apertura.dose.DoseCalculator;
import apertura.io.cases.CaseFiles;
import apertura.model.Beam;
import apertura.model.Beamlet;
import apertura.model.Case;
import apertura.model.Grid;
import apertura.model.Progress;
import apertura.model.Vec3;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The patient that src/test/resources/cases/make.py writes in every format, in closed form. */
public final class TinyPatient {
    public static final Grid GRID = new Grid(6, 4, 3, new Vec3(4, 5, 10), new Vec3(-10, 20, -5));

    private TinyPatient() {}

    public static Path path(String name) {
        return Path.of("src/test/resources/cases", name);
    }

    public static Case open(String name) {
        return CaseFiles.open(path(name), Progress.NONE);
    }

    /** A copy of a file or folder that a test may change. */
    public static Path copy(String name, Path folder) throws IOException {
        Path target = folder.resolve(name);
        try (Stream<Path> files = Files.walk(path(name))) {
            for (Path file : files.toList()) {
                Files.copy(file, target.resolve(path(name).relativize(file)));
            }
        }
        return target;
    }

    public static double gy(int beam, int beamlet, int voxel) {
        return (GRID.ix(voxel) + 2 * GRID.iy(voxel) + 3 * GRID.iz(voxel) + 5 * beamlet + 7 * beam) % 16 / 16.0;
    }

    public static Dose dose(Case c, int beam, int beamlet) {
        double[] fluence = new double[4];
        fluence[beamlet] = 1;
        return DoseCalculator.onMatrices(c).dose(List.of(c.beams().get(beam)), List.of(fluence));
    }

    public static void assertIs(Case c) {
        assertEquals(
                List.of(6, 4, 3), List.of(c.grid().nx(), c.grid().ny(), c.grid().nz()));
        assertNear(GRID.spacingMm(), c.grid().spacingMm(), 1e-9);
        assertNear(GRID.originMm(), c.grid().originMm(), 1e-9);
        assertArrayEquals(box(0, 4, 0, 3, 0, 2), c.structure("Body").voxels());
        assertArrayEquals(box(1, 2, 1, 2, 0, 1), c.structure("Target").voxels());
        assertArrayEquals(
                box(2, 3, 2, 3, 1, 2),
                c.structure(c.provenance().format().equals("CORT") ? "Ruckenmark" : "Rückenmark")
                        .voxels());
        assertEquals(
                List.of(0.0, 90.0, 270.0),
                c.beams().stream().map(b -> b.angle().gantryDeg()).toList());
        for (int b = 0; b < 3; b++) {
            Beam beam = c.beams().get(b);
            assertNear(new Vec3(-4, 27.5, 0), beam.geometry().isocenterMm(), 1e-9);
            assertEquals(1000, beam.geometry().sadMm());
            for (int j = 0; j < 4; j++) {
                assertEquals(
                        new Beamlet(j < 2 ? -5 : 5, j % 2 == 0 ? -5 : 5, 10, 10),
                        beam.beamlets().get(j));
                Dose dose = dose(c, b, j);
                for (int voxel : c.structure("Body").voxels()) {
                    assertEquals(gy(b, j, voxel), dose.atVoxel(voxel), 1e-7);
                }
            }
        }
        assertEquals(c.provenance().format().equals("CORT"), c.ct() == null);
        for (int v = 0; v < GRID.voxelCount() && c.ct() != null; v++) {
            assertEquals(
                    100 * GRID.ix(v) + 10 * GRID.iy(v) + GRID.iz(v) - 300,
                    c.ct().hu()[v]);
        }
    }

    private static int[] box(int x0, int x1, int y0, int y1, int z0, int z1) {
        return IntStream.range(0, GRID.voxelCount())
                .filter(v -> GRID.ix(v) >= x0
                        && GRID.ix(v) <= x1
                        && GRID.iy(v) >= y0
                        && GRID.iy(v) <= y1
                        && GRID.iz(v) >= z0
                        && GRID.iz(v) <= z1)
                .toArray();
    }

    public static void assertNear(Vec3 expected, Vec3 actual, double tolerance) {
        assertArrayEquals(
                new double[] {expected.x(), expected.y(), expected.z()},
                new double[] {actual.x(), actual.y(), actual.z()},
                tolerance);
    }
}
