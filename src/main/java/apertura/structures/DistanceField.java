package apertura.structures;

import apertura.model.Grid;
import apertura.model.Side;
import java.util.Arrays;
import java.util.function.ToDoubleFunction;

/** The Euclidean distance from a set of voxels, up to a reach. */
public final class DistanceField {
    private final Grid grid;
    private final float reachMm;
    private final int[] low = {Integer.MAX_VALUE, Integer.MAX_VALUE, Integer.MAX_VALUE};
    private final int[] size = new int[3];
    private final float[] squared;

    public DistanceField(Grid grid, int[] voxels, double reachMm) {
        this(grid, voxels, reachMm, side -> 1);
    }

    /** A step away from the voxels towards a side counts so many times its length, which is at least once. */
    DistanceField(Grid grid, int[] voxels, double reachMm, ToDoubleFunction<Side> stretch) {
        this.grid = grid;
        this.reachMm = (float) reachMm;
        int[] high = new int[3];
        for (int voxel : voxels) {
            int[] at = {grid.ix(voxel), grid.iy(voxel), grid.iz(voxel)};
            for (int a = 0; a < 3; a++) {
                low[a] = Math.min(low[a], at[a]);
                high[a] = Math.max(high[a], at[a]);
            }
        }
        double[] spacing = {
            grid.spacingMm().x(), grid.spacingMm().y(), grid.spacingMm().z()
        };
        int[] extent = {grid.nx(), grid.ny(), grid.nz()};
        for (int a = 0; a < 3; a++) {
            int pad = (int) Math.min(extent[a], reachMm / spacing[a]);
            low[a] = Math.max(0, low[a] - pad);
            size[a] = Math.min(extent[a] - 1, high[a] + pad) - low[a] + 1;
        }
        squared = new float[size[0] * size[1] * size[2]];
        Arrays.fill(squared, this.reachMm * this.reachMm);
        for (int voxel : voxels) {
            squared[cell(grid.ix(voxel), grid.iy(voxel), grid.iz(voxel))] = 0;
        }
        int stride = 1;
        for (int a = 0; a < 3; a++) {
            float[] line = new float[size[a]];
            float back = (float) (spacing[a] * stretch.applyAsDouble(Side.of(a, false)));
            float forth = (float) (spacing[a] * stretch.applyAsDouble(Side.of(a, true)));
            for (int outer = 0; outer < squared.length; outer += stride * size[a]) {
                for (int inner = 0; inner < stride; inner++) {
                    spread(outer + inner, stride, back, forth, line);
                }
            }
            stride *= size[a];
        }
    }

    /** One line of the separable transform. Each source spreads only as far as it still lowers a value. */
    private void spread(int start, int stride, float back, float forth, float[] line) {
        for (int i = 0; i < line.length; i++) {
            line[i] = squared[start + i * stride];
        }
        float limit = reachMm * reachMm;
        for (int i = 0; i < line.length; i++) {
            for (int side = -1; side <= 1 && line[i] < limit; side += 2) {
                float spacing = side < 0 ? back : forth;
                for (int j = i + side; j >= 0 && j < line.length; j += side) {
                    float offered = line[i] + (j - i) * spacing * (j - i) * spacing;
                    // Beyond a source that is no worse there, that source is nearer to everything.
                    if (offered >= line[j]) {
                        break;
                    }
                    if (offered < squared[start + j * stride]) {
                        squared[start + j * stride] = offered;
                    }
                }
            }
        }
    }

    private int cell(int ix, int iy, int iz) {
        int x = ix - low[0];
        int y = iy - low[1];
        int z = iz - low[2];
        return x < 0 || y < 0 || z < 0 || x >= size[0] || y >= size[1] || z >= size[2]
                ? -1
                : x + size[0] * (y + size[1] * z);
    }

    /** The reach, for voxels that are further away. */
    public float atMm(int ix, int iy, int iz) {
        int cell = cell(ix, iy, iz);
        return cell < 0 ? reachMm : (float) Math.sqrt(squared[cell]);
    }

    public float atMm(int voxel) {
        return atMm(grid.ix(voxel), grid.iy(voxel), grid.iz(voxel));
    }
}
