package apertura.io.exportdata;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.awt.geom.Path2D;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;

class MaskTest {
    private static final int SIDE = 14;

    private static Path2D polygon(int[] corners) {
        Path2D path = new Path2D.Double(Path2D.WIND_EVEN_ODD);
        path.moveTo(corners[0], corners[1]);
        for (int i = 2; i < corners.length; i += 2) {
            path.lineTo(corners[i], corners[i + 1]);
        }
        path.closePath();
        return path;
    }

    @Test
    void eachPixelLiesInExactlyOneKeyholeOutlineAndNothingElseDoes() {
        Random random = new Random(1);
        for (int trial = 0; trial < 300; trial++) {
            double density = random.nextDouble();
            boolean[][] inside = new boolean[SIDE][SIDE];
            Mask mask = new Mask(SIDE, SIDE);
            for (int pixel = 0; pixel < SIDE * SIDE; pixel++) {
                if (random.nextDouble() < density) {
                    inside[pixel % SIDE][pixel / SIDE] = true;
                    mask.set(pixel % SIDE, pixel / SIDE);
                }
            }
            List<Path2D> keyholes =
                    mask.keyholeOutlines().stream().map(MaskTest::polygon).toList();
            List<Path2D> plain = mask.outlines().stream().map(MaskTest::polygon).toList();
            for (int pixel = 0; pixel < SIDE * SIDE; pixel++) {
                int x = pixel % SIDE;
                int y = pixel / SIDE;
                int expected = inside[x][y] ? 1 : 0;
                assertEquals(
                        expected,
                        keyholes.stream()
                                .filter(p -> p.contains(x + 0.5, y + 0.5))
                                .count());
                assertEquals(
                        expected,
                        plain.stream().filter(p -> p.contains(x + 0.5, y + 0.5)).count() % 2);
            }
        }
    }
}
