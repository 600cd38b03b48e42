package apertura.evaluation.picture;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class PlaneValuesTest {
    @Test
    void theContourOfAConeIsItsCircle() {
        PlaneValues cone = new PlaneValues(41, 41);
        IntStream.range(0, 41 * 41).forEach(i -> cone.set(i % 41, i / 41, Math.hypot(i % 41 - 20, i / 41 - 20)));
        double[] length = {0};
        cone.contour(12.3, (c0, r0, c1, r1) -> {
            assertEquals(12.3, Math.hypot(c0 - 20, r0 - 20), 0.02);
            length[0] += Math.hypot(c1 - c0, r1 - r0);
        });
        assertEquals(2 * Math.PI * 12.3, length[0], 0.1);
    }

    @Test
    void anOutlineEnclosesExactlyTheMask() {
        Random random = new Random(7);
        PlaneValues mask = new PlaneValues(12, 9);
        IntStream.range(0, 108).forEach(i -> mask.set(i % 12, i / 12, random.nextInt(2)));
        int[] crossingsToTheLeft = new int[108];
        mask.outline((c0, r0, c1, r1) -> IntStream.range(0, 108).forEach(i -> {
            double row = i / 12 + 1e-6;
            if ((r0 > row) != (r1 > row) && c0 + (row - r0) / (r1 - r0) * (c1 - c0) < i % 12) {
                crossingsToTheLeft[i]++;
            }
        }));
        for (int i = 0; i < 108; i++) {
            assertEquals(mask.values()[i], crossingsToTheLeft[i] % 2, "point " + i);
        }
    }
}
