package apertura.evaluation.check;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import apertura.dose.pencil.Phantoms;
import apertura.model.BadInputException;
import apertura.model.BeamAngle;
import apertura.model.ClinicPlan;
import apertura.model.ControlPoint;
import apertura.model.DoseGrid;
import apertura.model.Grid;
import apertura.model.Machine;
import apertura.model.PatientPosition;
import apertura.model.Progress;
import apertura.model.Rectangle;
import apertura.model.TreatmentBeam;
import apertura.model.Vec3;
import apertura.workflow.Recalculate;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class GammaTest {
    private static final Grid GRID = new Grid(41, 3, 3, new Vec3(1, 5, 5), new Vec3(0, 0, 0));

    private static DoseGrid ramp(double gyPerMm, double shiftMm) {
        float[] gy = new float[GRID.voxelCount()];
        for (int voxel = 0; voxel < gy.length; voxel++) {
            gy[voxel] = (float) (100 + gyPerMm * (GRID.ix(voxel) - 40 + shiftMm));
        }
        return new DoseGrid(GRID, GRID.planesMm(), gy);
    }

    /** On a ramp of slope g, a dose error e has gamma e / √(tolerance² + (g · distance)²). */
    @ParameterizedTest
    @CsvSource({"2, 1, 100", "2, 2.4, 100", "2, 2.7, 0", "0.5, 7, 0"})
    void aShiftedRampHasItsClosedForm(double gyPerMm, double shiftMm, double passPercent) {
        Gamma gamma = Gamma.of(
                ramp(gyPerMm, 0), ramp(gyPerMm, shiftMm), at -> at.x() >= 10 && at.x() <= 30, Gamma.Criteria.USUAL);
        assertEquals(gyPerMm * shiftMm / Math.hypot(3, 2 * gyPerMm), gamma.values()[GRID.index(20, 1, 1)], 0.02);
        assertEquals(passPercent, gamma.passPercent());
        assertEquals(21 * 9, gamma.points());
    }

    @ParameterizedTest
    @ValueSource(strings = {"wedge", "block", "electron radiation", "bolus"})
    void whatTheEngineLacksIsRefusedByName(String extra) {
        ControlPoint open = new ControlPoint(0, 0, new Rectangle(-20, 20, -20, 20), new double[0], new double[0]);
        TreatmentBeam beam = new TreatmentBeam(
                3,
                "AP",
                Machine.GENERIC.geometry(new BeamAngle(0, 0), 0, Phantoms.ORIGIN),
                100,
                1,
                List.of(extra),
                new double[0],
                false,
                List.of(open));
        ClinicPlan plan = new ClinicPlan(
                "p", "", "", PatientPosition.HFS, 1, List.of(), List.of(beam), null, List.of(), List.of());
        BadInputException refusal = assertThrows(
                BadInputException.class,
                () -> Recalculate.on(Machine.GENERIC).of(Phantoms.cylinder(), plan, Progress.NONE));
        assertTrue(String.valueOf(refusal.getMessage()).startsWith("beam 3 (AP) uses: " + extra));
    }
}
