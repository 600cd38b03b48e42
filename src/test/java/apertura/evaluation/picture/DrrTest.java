package apertura.evaluation.picture;

import static org.junit.jupiter.api.Assertions.assertEquals;

import apertura.Sites;
import apertura.model.BeamAngle;
import apertura.model.BeamGeometry;
import apertura.model.Case;
import apertura.model.Ct;
import apertura.model.Rectangle;
import apertura.model.Vec3;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class DrrTest {
    /** A head-first supine patient's left is +x from the front and -x from behind, and the head is up. */
    @ParameterizedTest
    @CsvSource({"0, 30.6", "180, -29.4"})
    void aBoneAppearsWhereTheSourceSeesIt(double gantryDeg, double xMm) {
        Case head = Sites.head();
        head.ct().hu()[head.grid().voxelAt(new Vec3(29, -19, 20))] = 1500;
        BeamGeometry beam = new BeamGeometry(new BeamAngle(gantryDeg, 0), 0, 1000, new Vec3(-1, 1, 0), 6);
        Case boneAlone = new Case(
                "bone",
                head.grid(),
                head.rows(),
                new Ct(head.grid(), airAround(head.ct().hu())),
                List.of(),
                List.of(),
                head.provenance());
        int[] pixels =
                Drr.of(boneAlone, beam, new Rectangle(-50, 50, -50, 50), 100).orElseThrow();
        int[] lit = IntStream.range(0, pixels.length)
                .filter(pixel -> (pixels[pixel] & 255) > 0)
                .toArray();
        assertEquals(
                xMm,
                Arrays.stream(lit)
                        .mapToDouble(pixel -> pixel % 100 - 49.5)
                        .average()
                        .orElseThrow(),
                0.6);
        assertEquals(
                20,
                Arrays.stream(lit)
                        .mapToDouble(pixel -> 49.5 - Math.floorDiv(pixel, 100))
                        .average()
                        .orElseThrow(),
                1);
    }

    private static short[] airAround(short[] hu) {
        short[] bone = new short[hu.length];
        IntStream.range(0, hu.length).forEach(voxel -> bone[voxel] = hu[voxel] > 0 ? hu[voxel] : -1000);
        return bone;
    }
}
