package apertura.dose.pencil;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import apertura.delivery.Exposure;
import apertura.delivery.TreatmentField;
import apertura.dose.Dose;
import apertura.dose.DoseEngine;
import apertura.model.BeamAngle;
import apertura.model.Case;
import apertura.model.Ct;
import apertura.model.Grid;
import apertura.model.Machine;
import apertura.model.Progress;
import apertura.model.RowMap;
import apertura.model.Structure;
import apertura.model.Vec3;
import apertura.planning.SmallCases;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class MeshTest {
    /** An egg of water with a light core, whose size no stride divides. */
    private static Case egg(Vec3 spacingMm) {
        int nx = (int) (131 / spacingMm.x());
        int ny = (int) (103 / spacingMm.y());
        int nz = (int) (91 / spacingMm.z());
        Grid grid = new Grid(nx, ny, nz, spacingMm, new Vec3(-64, -50, -44));
        short[] hu = new short[grid.voxelCount()];
        for (int voxel = 0; voxel < hu.length; voxel++) {
            Vec3 mm = grid.centreMm(voxel);
            boolean inside = new Vec3(mm.x() / 62, mm.y() / 48, mm.z() / 60).length() < 1;
            hu[voxel] = (short) (!inside ? -1000 : mm.minus(new Vec3(20, 5, 0)).length() < 15 ? -700 : 0);
        }
        Structure body = new Structure(
                "Body",
                IntStream.range(0, hu.length).filter(voxel -> hu[voxel] > -1000).toArray());
        return new Case(
                "egg",
                grid,
                RowMap.identity(grid),
                new Ct(grid, hu),
                List.of(body),
                List.of(),
                SmallCases.PELVIS.provenance());
    }

    @ParameterizedTest
    @CsvSource({"1.2, 1.6, 2.5", "2.1, 2.1, 3"})
    void theInterpolatedDoseIsWithinHalfAPercentOfEveryVoxelsOwn(double x, double y, double z) {
        Case egg = egg(new Vec3(x, y, z));
        PencilBeamEngine engine = new PencilBeamEngine(egg, Machine.GENERIC, 2);
        List<TreatmentField> fields = DoubleStream.of(0, 75, 160, 230, 300)
                .mapToObj(deg -> new TreatmentField(
                        engine.machine().geometry(new BeamAngle(deg, 0), deg / 10, new Vec3(3, -2, 1)),
                        List.of(Exposure.ofJaws(100, -22, 17, -20, 25), Exposure.ofJaws(80, 1, 6, -30, 30))))
                .toList();
        float[] exact = engine.dose(fields, engine.densities().dosedVoxels(), Progress.NONE);
        float[] whole = whole(engine, fields);
        double peak = IntStream.range(0, exact.length)
                .mapToDouble(i -> exact[i])
                .max()
                .orElseThrow();
        assertTrue(Mesh.of(egg.grid(), engine.densities().dosedVoxels(), Mesh.Fineness.FULL)
                .isPresent());
        assertArrayEquals(exact, whole, (float) (0.005 * peak));
        assertArrayEquals(whole, whole(new PencilBeamEngine(egg, Machine.GENERIC, 1), fields));
        assertFalse(Arrays.equals(exact, whole), "the mesh spares no voxel");
    }

    private static float[] whole(DoseEngine engine, List<TreatmentField> fields) {
        Dose dose = engine.dose(fields, Progress.NONE);
        int[] voxels = engine.densities().dosedVoxels();
        float[] gy = new float[voxels.length];
        for (int i = 0; i < gy.length; i++) {
            gy[i] = (float) dose.atVoxel(voxels[i]);
        }
        return gy;
    }
}
