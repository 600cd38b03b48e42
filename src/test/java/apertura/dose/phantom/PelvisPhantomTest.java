package apertura.dose.phantom;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import apertura.dose.Dose;
import apertura.dose.DoseCalculator;
import apertura.evaluation.Statistics;
import apertura.model.BadInputException;
import apertura.model.Beam;
import apertura.model.BeamAngle;
import apertura.model.Case;
import apertura.model.Structure;
import apertura.model.Target;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;

class PelvisPhantomTest {
    private static final Case COARSE = new PelvisPhantom(8, 4, 10).build();

    @Test
    void femoralHeadsHaveTheVolumeOfTheirSphereAndLieOnTheirOwnSide() {
        Case fine = new PelvisPhantom(3, 1, 10).build();
        Structure left = fine.structure("FemoralHead_L");
        assertEquals(4 * Math.PI / 3 * Math.pow(2.3, 3), fine.volumeCc(left), 1.5);
        assertTrue(fine.grid().centreMm(left.voxels()[0]).x() > 0);
        assertTrue(fine.grid()
                        .centreMm(fine.structure("FemoralHead_R").voxels()[0])
                        .x()
                < 0);
    }

    @Test
    void goalsNameTwoTargets() {
        PelvisPhantom.goals().check(COARSE);
        assertEquals(
                List.of(70.0, 56.0),
                PelvisPhantom.goals().targets(COARSE).stream()
                        .map(Target::prescriptionGy)
                        .toList());
    }

    @Test
    void everyOpenFieldCoversBothTargets() {
        for (Beam beam : COARSE.beams()) {
            for (Target target : PelvisPhantom.goals().targets(COARSE)) {
                Statistics figures =
                        Statistics.of(openField(beam).in(target.structure()).orElseThrow());
                assertTrue(figures.minGy() > 0.5 * figures.meanGy(), beam.angle() + ": " + figures);
            }
        }
    }

    @Test
    void gantryNinetyEntersFromThePatientsLeft() {
        Dose dose = openField(COARSE.beam(new BeamAngle(90, 0)));
        assertTrue(COARSE.grid().centreMm(dose.hottestVoxel()).x() > 140);
    }

    @Test
    void refusesResolutionsOutOfRange() {
        assertThrows(BadInputException.class, () -> new PelvisPhantom(Double.NaN, 24, 10));
        assertThrows(BadInputException.class, () -> new PelvisPhantom(5, 0, 10));
        assertThrows(BadInputException.class, () -> new PelvisPhantom(5, 24, 0));
    }

    private static Dose openField(Beam beam) {
        double[] fluence = new double[beam.beamlets().size()];
        Arrays.fill(fluence, 1);
        return DoseCalculator.onMatrices(COARSE).dose(List.of(beam), List.of(fluence));
    }
}
