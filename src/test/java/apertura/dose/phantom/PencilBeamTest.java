package apertura.dose.phantom;

import static org.junit.jupiter.api.Assertions.assertEquals;

import apertura.ReferenceData;
import apertura.io.caseassembly.CubeOrder;
import apertura.io.mat.MatFile;
import apertura.io.mat.MatValue;
import apertura.io.mat.SparseColumns;
import apertura.model.BeamAngle;
import apertura.model.BeamGeometry;
import apertura.model.Beamlet;
import apertura.model.Ct;
import apertura.model.DoseMatrix;
import apertura.model.Grid;
import apertura.model.Progress;
import apertura.model.Structure;
import apertura.model.Vec3;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Against two beamlets of the CORT prostate patient, whose body is taken as water. */
class PencilBeamTest {
    private static final CubeOrder ORDER =
            new CubeOrder(184, 184, 90, new Vec3(-275, -624, 255.871), new Vec3(2.9996, 2.9996, -3));
    private static final Vec3 ISOCENTRE_MM = new Vec3(-14.7632, -360.973, 109.899);

    /** The constants were fitted at gantry 16; gantry 352 had no part in that. */
    @ParameterizedTest
    @ValueSource(ints = {16, 352})
    void agreesWithARealBeamlet(int gantryDeg) throws IOException {
        Grid grid = ORDER.grid();
        Structure body = ORDER.structure(
                "BODY",
                ORDER.mask(variable("cort-prostate/BODY_VOILIST.mat", "v").numbers(), 1));
        short[] hu = new short[grid.voxelCount()];
        Arrays.fill(hu, Pelvis.AIR_HU);
        for (int voxel : body.voxels()) {
            hu[voxel] = 0;
        }
        double[] ours = dense(new PencilBeam(grid, body.voxels(), new Ct(grid, hu), 10)
                .matrix(
                        new BeamGeometry(new BeamAngle(gantryDeg, 0), 0, 1000, ISOCENTRE_MM, 6),
                        List.of(new Beamlet(5, -5, 10, 10))));
        double[] real = dense(SparseColumns.read(
                variable("cort-real-beamlets/gantry" + gantryDeg + ".mat", "D").sparse(), new int[] {0}, ORDER));

        double error = IntStream.of(body.voxels())
                .mapToDouble(v -> Math.pow(ours[v] - real[v], 2))
                .sum();
        double norm =
                IntStream.of(body.voxels()).mapToDouble(v -> real[v] * real[v]).sum();
        double total = Arrays.stream(ours).sum()
                / IntStream.of(body.voxels()).mapToDouble(v -> real[v]).sum();
        assertEquals(0, Math.sqrt(error / norm), 0.045, "relative L2 difference");
        assertEquals(1, total, 0.04, "ratio of the integral doses");
    }

    private static MatValue variable(String file, String name) throws IOException {
        return MatFile.open(ReferenceData.path("data/" + file), Progress.NONE).get(name);
    }

    private static double[] dense(DoseMatrix matrix) {
        DoseMatrix.Column column = matrix.newColumn().read(0);
        double[] gy = new double[matrix.rowCount()];
        for (int i = 0; i < column.size(); i++) {
            gy[column.rows()[i]] += column.values()[i];
        }
        return gy;
    }
}
