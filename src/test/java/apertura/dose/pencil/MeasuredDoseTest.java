package apertura.dose.pencil;

import static org.junit.jupiter.api.Assertions.assertEquals;

import apertura.ReferenceData;
import apertura.delivery.TreatmentField;
import apertura.model.BeamAngle;
import apertura.model.Case;
import apertura.model.Curve;
import apertura.model.Dosimetry;
import apertura.model.Grid;
import apertura.model.Machine;
import apertura.model.PatientPosition;
import apertura.model.Vec3;
import java.io.IOException;
import java.nio.file.Files;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleUnaryOperator;
import org.junit.jupiter.api.Test;

/** The engine on voxels, against measurements in water and Monte Carlo in slabs. */
class MeasuredDoseTest {
    private static final BeamAngle FRONT = new BeamAngle(0, 0);

    /** Voxels are centred on every 5 mm of depth, so those at the surface and at a slab's faces are half filled. */
    private static PencilBeamEngine tank(double density, double fromMm, double toMm) {
        Grid grid = new Grid(81, 66, 21, new Vec3(5, 5, 5), new Vec3(-200, -5, -50));
        DoubleUnaryOperator at = y -> y < 0 ? 0 : y > fromMm && y < toMm ? density : 1;
        Case tank = Phantoms.of(
                grid, PatientPosition.HFS, p -> (at.applyAsDouble(p.y() - 1) + at.applyAsDouble(p.y() + 1)) / 2);
        Curve linear = Curve.of(-1000, 0, 0, 1, 619, 1.35, 1286, 1.7);
        Dosimetry typical = Dosimetry.TYPICAL;
        return new PencilBeamEngine(
                tank,
                Machine.GENERIC.with(new Dosimetry(typical.withLeaves(0, 0).beams(), linear)));
    }

    private static double dose(PencilBeamEngine engine, double sideMm, double ssdMm, double depthMm, double asideMm) {
        TreatmentField field = Phantoms.square(engine, FRONT, new Vec3(0, 1000 - ssdMm, 0), sideMm);
        return Phantoms.doseAt(engine, List.of(field), new Vec3(asideMm, depthMm, 0));
    }

    private static List<String[]> rows(String file) throws IOException {
        return Files.readAllLines(ReferenceData.path("data/beam-data/" + file)).stream()
                .skip(1)
                .map(line -> line.split(",", -1))
                .toList();
    }

    private static double number(String[] row, int column) {
        return Double.parseDouble(row[column]);
    }

    @Test
    void theReferencePointGetsTheCalibration() {
        assertEquals(0.812, dose(tank(1, 0, 0), 100, 900, 100, 0), 0.002);
    }

    @Test
    void waterAgreesWithMeasurements() throws IOException {
        PencilBeamEngine water = tank(1, 0, 0);
        for (String[] row : rows("water.csv")) {
            double gy = dose(water, number(row, 0), number(row, 1), number(row, 2), number(row, 3));
            assertEquals(1, gy / 0.812 / number(row, 4), 0.02, String.join(",", row));
        }
    }

    @Test
    void slabsAgreeWithMonteCarlo() throws IOException {
        PencilBeamEngine water = tank(1, 0, 0);
        Map<String, PencilBeamEngine> slabs = new HashMap<>();
        for (String[] row : rows("slabs.csv")) {
            PencilBeamEngine slab =
                    slabs.computeIfAbsent(row[0], name -> tank(number(row, 1), number(row, 2), number(row, 3)));
            double factor = dose(slab, number(row, 4), number(row, 5), number(row, 6), 0)
                    / dose(water, number(row, 4), number(row, 5), number(row, 6), 0);
            assertEquals(1, factor / number(row, 7), 0.03, String.join(",", row));
        }
    }
}
