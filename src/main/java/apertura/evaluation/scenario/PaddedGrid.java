package apertura.evaluation.scenario;

import apertura.dose.Dose;
import apertura.model.Grid;
import apertura.model.Vec3;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;

/**
 * The case's grid with a rim, on which many shifts of a dose cloud cost no test for edges. As in {@link Cloud}, air round
 * the body holds no dose. Any other place whose dose is unknown, or which lies in the rim, takes that of a nearest voxel.
 */
public final class PaddedGrid {
    private static final int AIR = -1;
    private static final int OPEN = -2;

    private final Grid grid;
    private final int[] rim;
    private final int[] strides;
    /** For each place, the voxel whose dose it has, or {@link #AIR}. */
    private final int[] sources;

    /** For doses that are known where this one is, and shifts of up to the reach along each axis. */
    public PaddedGrid(Dose dose, Vec3 reachMm) {
        grid = dose.patientCase().grid();
        Vec3 spacing = grid.spacingMm();
        rim = new int[] {
            (int) (reachMm.x() / spacing.x()) + 1,
            (int) (reachMm.y() / spacing.y()) + 1,
            (int) (reachMm.z() / spacing.z()) + 1
        };
        int nx = grid.nx() + 2 * rim[0];
        int ny = grid.ny() + 2 * rim[1];
        strides = new int[] {1, nx, nx * ny};
        sources = new int[Math.multiplyExact(nx * ny, grid.nz() + 2 * rim[2])];
        int[] own = ownSources(dose);
        Arrays.parallelSetAll(
                sources,
                place -> own[
                        grid.index(
                                inside(place % nx - rim[0], grid.nx()),
                                inside(place / nx % ny - rim[1], grid.ny()),
                                inside(place / (nx * ny) - rim[2], grid.nz()))]);
    }

    private static int inside(int index, int count) {
        return Math.max(0, Math.min(count - 1, index));
    }

    /** The known voxels grow into the unknown ones, a layer at a time, as far as a shift can read. */
    private int[] ownSources(Dose dose) {
        Cloud cloud = new Cloud(dose.patientCase());
        int[] own = new int[grid.voxelCount()];
        Arrays.parallelSetAll(
                own, voxel -> !Double.isNaN(dose.atVoxel(voxel)) ? voxel : cloud.outsideBody(voxel) ? AIR : OPEN);
        int[] open = IntStream.range(0, own.length)
                .filter(voxel -> own[voxel] == OPEN)
                .toArray();
        for (int layer = 0; layer < rim[0] + rim[1] + rim[2] && open.length > 0; layer++) {
            int[] found = Arrays.stream(open)
                    .parallel()
                    .map(voxel -> neighbourSource(own, voxel))
                    .toArray();
            for (int i = 0; i < open.length; i++) {
                own[open[i]] = found[i];
            }
            open = Arrays.stream(open).filter(voxel -> own[voxel] == OPEN).toArray();
        }
        Arrays.stream(open).forEach(voxel -> own[voxel] = AIR);
        return own;
    }

    private int neighbourSource(int[] own, int voxel) {
        for (int side = 0; side < 6; side++) {
            int step = side % 2 * 2 - 1;
            int source = own[
                    grid.index(
                            inside(grid.ix(voxel) + (side / 2 == 0 ? step : 0), grid.nx()),
                            inside(grid.iy(voxel) + (side / 2 == 1 ? step : 0), grid.ny()),
                            inside(grid.iz(voxel) + (side / 2 == 2 ? step : 0), grid.nz()))];
            if (source >= 0) {
                return source;
            }
        }
        return OPEN;
    }

    public int size() {
        return sources.length;
    }

    public int place(int voxel) {
        return grid.ix(voxel)
                + rim[0]
                + strides[1] * (grid.iy(voxel) + rim[1])
                + strides[2] * (grid.iz(voxel) + rim[2]);
    }

    /** The voxel whose dose the place has; negative where it has none. */
    public int source(int place) {
        return sources[place];
    }

    /** The dose at every place. */
    public double[] field(Dose dose) {
        double[] field = new double[sources.length];
        Arrays.parallelSetAll(field, place -> sources[place] < 0 ? 0 : dose.atVoxel(sources[place]));
        return field;
    }

    /** The places that a shift can take these to, or bring here. */
    public BitSet around(BitSet places) {
        BitSet grown = places;
        for (int axis = 0; axis < 3; axis++) {
            BitSet next = new BitSet(sources.length);
            for (int from = grown.nextSetBit(0); from >= 0; from = grown.nextSetBit(grown.nextClearBit(from))) {
                int to = grown.nextClearBit(from);
                for (int step = -rim[axis]; step <= rim[axis]; step++) {
                    next.set(
                            inside(from + step * strides[axis], sources.length + 1),
                            inside(to + step * strides[axis], sources.length + 1));
                }
            }
            grown = next;
        }
        return grown;
    }

    /** The mean over these shifts, each of them trilinear. */
    public Blur blur(List<Vec3> shiftsMm) {
        Vec3 spacing = grid.spacingMm();
        Map<Integer, Double> weights = new TreeMap<>();
        for (Vec3 mm : shiftsMm) {
            double[] steps = {mm.x() / spacing.x(), mm.y() / spacing.y(), mm.z() / spacing.z()};
            for (int corner = 0; corner < Cloud.CORNERS; corner++) {
                int offset = 0;
                double weight = 1.0 / shiftsMm.size();
                for (int axis = 0; axis < 3; axis++) {
                    int step = (int) Math.floor(steps[axis]) + (corner >> axis & 1);
                    weight *= 1 - Math.abs(steps[axis] - step);
                    offset += step * strides[axis];
                }
                if (weight > 0) {
                    weights.merge(offset, weight, Double::sum);
                }
            }
        }
        return new Blur(
                weights.keySet().stream().mapToInt(Integer::intValue).toArray(),
                weights.values().stream().mapToDouble(Double::doubleValue).toArray());
    }
}
