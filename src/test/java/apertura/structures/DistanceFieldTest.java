package apertura.structures;

import static org.junit.jupiter.api.Assertions.assertEquals;

import apertura.model.Grid;
import apertura.model.Vec3;
import java.util.Random;
import org.junit.jupiter.api.Test;

class DistanceFieldTest {
    @Test
    void distancesMatchBruteForce() {
        Grid grid = new Grid(14, 11, 9, new Vec3(2, 3, 5), new Vec3(0, 0, 0));
        Random random = new Random(5);
        for (int count : new int[] {1, 3, 20, 200}) {
            int[] sources = random.ints(count, 0, grid.voxelCount()).toArray();
            DistanceField field = new DistanceField(grid, sources, 17);
            for (int voxel = 0; voxel < grid.voxelCount(); voxel++) {
                double least = 17;
                for (int source : sources) {
                    Vec3 d = grid.centreMm(voxel).minus(grid.centreMm(source));
                    least = Math.min(least, Math.sqrt(d.x() * d.x() + d.y() * d.y() + d.z() * d.z()));
                }
                assertEquals(least, field.atMm(voxel), 1e-4);
            }
        }
    }
}
