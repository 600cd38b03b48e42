package apertura.structures;

import apertura.model.Grid;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;

/** The separate parts of a set of voxels. Voxels that share a face, an edge or a corner belong to one part. */
public final class Parts {
    private Parts() {}

    /** Each as ascending voxels, the largest first. */
    public static List<int[]> of(Grid grid, BitSet voxels) {
        BitSet left = (BitSet) voxels.clone();
        List<int[]> parts = new ArrayList<>();
        int[] found = new int[left.cardinality()];
        for (int seed = left.nextSetBit(0); seed >= 0; seed = left.nextSetBit(seed)) {
            left.clear(seed);
            found[0] = seed;
            int count = 1;
            for (int next = 0; next < count; next++) {
                int x = grid.ix(found[next]);
                int y = grid.iy(found[next]);
                int z = grid.iz(found[next]);
                for (int way = 0; way < 27; way++) {
                    int ix = x + way % 3 - 1;
                    int iy = y + way / 3 % 3 - 1;
                    int iz = z + way / 9 - 1;
                    if ((ix | iy | iz) >= 0
                            && ix < grid.nx()
                            && iy < grid.ny()
                            && iz < grid.nz()
                            && left.get(grid.index(ix, iy, iz))) {
                        found[count] = grid.index(ix, iy, iz);
                        left.clear(found[count++]);
                    }
                }
            }
            parts.add(Arrays.stream(found, 0, count).sorted().toArray());
        }
        parts.sort(Comparator.comparingInt(part -> -part.length));
        return parts;
    }
}
