package apertura.dose.pencil;

import apertura.model.Grid;
import apertura.model.Vec3;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Iterator;
import java.util.Optional;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * Nodes some millimetres apart over a fine grid's voxels. A field's dose is computed at the nodes, and at every voxel only in
 * the cells where it bends too much to be interpolated: its penumbra and its entrance.
 */
final class Mesh {
    /**
     * @param widestMm between two nodes
     * @param tolerance the error that interpolation is expected to stay under, as a share of the field's own peak
     */
    record Fineness(double widestMm, float tolerance) {
        static final Fineness FULL = new Fineness(5.01, 0.003f);
        static final Fineness ROUGH = new Fineness(10.01, 0.01f);
    }

    /** With fewer voxels in a cell, nothing is gained. */
    private static final int LEAST_CELL = 4;

    private final Grid grid;
    private final int[] strides;
    private final float tolerance;

    /** The number of nodes along each axis, with one to spare at either end, and the steps between neighbours. */
    private final int[] counts = new int[3];

    private final int[] steps;
    private final int[] corners;

    /** For each place in a cell, each corner's share. */
    private final float[][] shares;

    /** A cell is named by its first corner. Its voxels run from its start up to the next cell's. */
    private final int[] starts;

    private final int[] members;
    private final short[] places;
    private final int[] cells;
    private final int[] nodes;

    /** A field's dose at a point, given as x, y, z. */
    @FunctionalInterface
    interface Probe {
        float gy(float[] pointMm);
    }

    /** One field's dose at the nodes, and what so many voxels have beyond the interpolated one. */
    record Part(float[] atNodes, int count, int[] voxels, float[] restGy) {}

    private Mesh(Grid grid, int[] voxels, int[] strides, float tolerance) {
        this.tolerance = tolerance;
        this.grid = grid;
        this.strides = strides;
        int[] size = {grid.nx(), grid.ny(), grid.nz()};
        Arrays.setAll(counts, a -> (size[a] - 1) / strides[a] + 4);
        steps = new int[] {1, counts[0], counts[0] * counts[1]};
        int[] used = IntStream.range(0, 8)
                .filter(corner -> IntStream.range(0, 3).allMatch(a -> strides[a] > 1 || (corner >> a & 1) == 0))
                .toArray();
        corners = Arrays.stream(used)
                .map(corner -> IntStream.range(0, 3)
                        .map(a -> (corner >> a & 1) * steps[a])
                        .sum())
                .toArray();
        shares = new float[strides[0] * strides[1] * strides[2]][];
        Arrays.setAll(shares, place -> sharesAt(place, used));
        starts = new int[steps[2] * counts[2] + 1];
        for (int voxel : voxels) {
            starts[cellOf(voxel) + 1]++;
        }
        cells = IntStream.range(0, starts.length - 1)
                .filter(cell -> starts[cell + 1] > 0)
                .toArray();
        Arrays.parallelPrefix(starts, Integer::sum);
        members = new int[voxels.length];
        places = new short[voxels.length];
        int[] next = starts.clone();
        for (int i = 0; i < voxels.length; i++) {
            int at = next[cellOf(voxels[i])]++;
            members[at] = i;
            places[at] = (short) placeOf(voxels[i]);
        }
        nodes = neededNodes();
    }

    /** Empty for a grid that is coarse already. */
    static Optional<Mesh> of(Grid grid, int[] voxels, Fineness fineness) {
        Vec3 mm = grid.spacingMm();
        int[] strides = DoubleStream.of(mm.x(), mm.y(), mm.z())
                .mapToInt(step -> Math.max(1, Math.min(10, (int) (fineness.widestMm / step))))
                .toArray();
        return strides[0] * strides[1] * strides[2] < LEAST_CELL
                ? Optional.empty()
                : Optional.of(new Mesh(grid, voxels, strides, fineness.tolerance));
    }

    private int cellOf(int voxel) {
        int line = voxel / grid.nx();
        return 1
                + voxel % grid.nx() / strides[0]
                + steps[1] * (1 + line % grid.ny() / strides[1])
                + steps[2] * (1 + line / grid.ny() / strides[2]);
    }

    private int placeOf(int voxel) {
        int line = voxel / grid.nx();
        return voxel % grid.nx() % strides[0]
                + strides[0] * (line % grid.ny() % strides[1] + strides[1] * (line / grid.ny() % strides[2]));
    }

    /** How many voxels along an axis a place lies from its cell's first corner. */
    private int offset(int place, int axis) {
        return axis == 0
                ? place % strides[0]
                : axis == 1 ? place / strides[0] % strides[1] : place / (strides[0] * strides[1]);
    }

    private float[] sharesAt(int place, int[] used) {
        float[] own = new float[used.length];
        for (int c = 0; c < used.length; c++) {
            own[c] = 1;
            for (int a = 0; a < 3; a++) {
                float along = (float) offset(place, a) / strides[a];
                own[c] *= (used[c] >> a & 1) == 1 ? along : 1 - along;
            }
        }
        return own;
    }

    /** The cells' corners, and their neighbours for the second differences. */
    private int[] neededNodes() {
        BitSet needed = new BitSet();
        for (int cell : cells) {
            for (int corner : corners) {
                needed.set(cell + corner);
                for (int a = 0; a < 3; a++) {
                    if (strides[a] > 1) {
                        needed.set(cell + corner - steps[a]);
                        needed.set(cell + corner + steps[a]);
                    }
                }
            }
        }
        return needed.stream().toArray();
    }

    private float[] pointMm(int node, int place, float[] into) {
        Vec3 origin = grid.originMm();
        Vec3 mm = grid.spacingMm();
        into[0] = (float) (origin.x() + mm.x() * ((node % counts[0] - 1) * strides[0] + offset(place, 0)));
        into[1] = (float) (origin.y() + mm.y() * ((node / steps[1] % counts[1] - 1) * strides[1] + offset(place, 1)));
        into[2] = (float) (origin.z() + mm.z() * ((node / steps[2] - 1) * strides[2] + offset(place, 2)));
        return into;
    }

    Part sample(Probe field) {
        float[] atNodes = new float[starts.length - 1];
        float[] point = new float[3];
        float peak = 0;
        for (int node : nodes) {
            atNodes[node] = field.gy(pointMm(node, 0, point));
            peak = Math.max(peak, atNodes[node]);
        }
        int count = 0;
        int[] voxels = new int[members.length / 8 + shares.length];
        float[] restGy = new float[voxels.length];
        for (int cell : cells) {
            if (bends(atNodes, cell, tolerance * peak)) {
                if (count + shares.length > voxels.length) {
                    voxels = Arrays.copyOf(voxels, 2 * voxels.length);
                    restGy = Arrays.copyOf(restGy, voxels.length);
                }
                for (int i = starts[cell]; i < starts[cell + 1]; i++) {
                    if (places[i] > 0) {
                        voxels[count] = members[i];
                        restGy[count++] = field.gy(pointMm(cell, places[i], point)) - between(atNodes, cell, places[i]);
                    }
                }
            }
        }
        return new Part(atNodes, count, voxels, restGy);
    }

    /** Linear interpolation errs by an eighth of the second difference. */
    private boolean bends(float[] atNodes, int cell, float toleranceGy) {
        for (int corner : corners) {
            int node = cell + corner;
            float sum = 0;
            for (int a = 0; a < 3; a++) {
                sum += strides[a] > 1
                        ? Math.abs(atNodes[node - steps[a]] + atNodes[node + steps[a]] - 2 * atNodes[node])
                        : 0;
            }
            if (sum > 8 * toleranceGy) {
                return true;
            }
        }
        return false;
    }

    private float between(float[] atNodes, int cell, int place) {
        float sum = 0;
        for (int c = 0; c < corners.length; c++) {
            sum += shares[place][c] * atNodes[cell + corners[c]];
        }
        return sum;
    }

    /** The sum of the parts, for each voxel. It takes them one at a time, in order. */
    float[] sum(Iterator<Part> parts) {
        float[] atNodes = new float[starts.length - 1];
        float[] gy = new float[members.length];
        parts.forEachRemaining(part -> {
            for (int node : nodes) {
                atNodes[node] += part.atNodes[node];
            }
            for (int i = 0; i < part.count; i++) {
                gy[part.voxels[i]] += part.restGy[i];
            }
        });
        for (int cell : cells) {
            for (int i = starts[cell]; i < starts[cell + 1]; i++) {
                gy[members[i]] = Math.max(0, gy[members[i]] + between(atNodes, cell, places[i]));
            }
        }
        return gy;
    }
}
