package apertura.structures.registration;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import apertura.model.BadInputException;
import apertura.model.Ct;
import apertura.model.Grid;
import apertura.model.Note;
import apertura.model.Progress;
import apertura.model.Rigid;
import apertura.model.Vec3;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class BoneMatchTest {
    /** Balls of bone at seeded places, as a scanner sees them that takes its coordinates to theirs by {@code toBalls}. */
    private static Ct scan(Grid grid, Rigid toBalls) {
        Random random = new Random(3);
        List<Vec3> centres = Stream.generate(
                        () -> new Vec3(random.nextGaussian(), random.nextGaussian(), random.nextGaussian()).times(30))
                .limit(20)
                .toList();
        short[] hu = new short[grid.voxelCount()];
        for (int voxel = 0; voxel < hu.length; voxel++) {
            Vec3 at = toBalls.apply(grid.centreMm(voxel));
            double nearestMm = centres.stream()
                    .mapToDouble(centre -> centre.minus(at).length())
                    .min()
                    .orElseThrow();
            hu[voxel] = (short) (800 * Math.max(0, Math.min(1, (12 - nearestMm) / 4)) + 20 * random.nextGaussian());
        }
        return new Ct(grid, hu);
    }

    @Test
    void findsAKnownTurnAndShiftOnAnotherGrid() {
        Rigid truth = Rigid.of(new Vec3(5, -7, 9), new Vec3(0, 0, 0), new Vec3(-210, 35, 480));
        Ct own = scan(new Grid(60, 60, 50, new Vec3(3, 3, 3), new Vec3(-90, -90, -75)), Rigid.IDENTITY);
        Ct other = scan(
                new Grid(
                        72,
                        72,
                        30,
                        new Vec3(2.5, 2.5, 4),
                        truth.inverse().shiftMm().minus(new Vec3(85, 95, 45))),
                truth);
        BoneMatch match = BoneMatch.of(own, other, Progress.NONE);
        Rigid error = truth.inverse().then(match.toCase());
        assertEquals(0, error.shiftMm().length(), 0.5);
        assertEquals(0, error.turnDeg().length(), 0.3);
        assertEquals(List.of(), Note.warnings(match.notes()));
        assertEquals(
                2,
                truth.inverse()
                        .then(match.nudged(new Vec3(0, 2, 0), new Vec3(0, 0, 0)))
                        .shiftMm()
                        .y(),
                0.5);
    }

    @Test
    void turnsAreRightHandedAndOnlyRigidMatricesPass() {
        Vec3 none = new Vec3(0, 0, 0);
        assertEquals(
                1,
                Rigid.of(new Vec3(0, 0, 90), none, none)
                        .apply(new Vec3(1, 0, 0))
                        .y(),
                1e-12);
        assertThrows(
                BadInputException.class,
                () -> Rigid.of(new double[] {-1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1}));
        assertThrows(
                BadInputException.class,
                () -> Rigid.of(new double[] {1.1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1}));
    }
}
