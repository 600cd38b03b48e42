package apertura.evaluation.scenario;

import apertura.dose.Dose;
import apertura.model.Case;
import apertura.model.Grid;
import apertura.model.RowMap;
import apertura.model.Structure;
import apertura.model.Vec3;
import apertura.structures.Masks;
import java.util.Arrays;
import java.util.BitSet;
import java.util.function.IntToDoubleFunction;
import org.jspecify.annotations.Nullable;

/**
 * The static dose cloud: the dose stays where it was planned, and the voxel at x gets that at x + s. It is trilinear
 * among the voxels whose dose is known. Air round the body outline holds no dose, whether the source says 0 or nothing.
 */
public final class Cloud {
    /** The most voxels that one reading takes. */
    public static final int CORNERS = 8;

    private final Grid grid;
    private final RowMap rows;
    /** The body; null where there is no outline, so that no voxel is known to be air. */
    private final @Nullable BitSet body;

    public Cloud(Case patientCase) {
        grid = patientCase.grid();
        rows = patientCase.rows();
        body = patientCase.body().map(outline -> Masks.of(outline.voxels())).orElse(null);
    }

    public Stencil under(Shift shift) {
        return new Stencil(shift);
    }

    /** The dose that a patient receives who lies off by the shift. */
    public Dose shifted(Dose dose, Shift shift) {
        if (shift.isNone()) {
            return dose;
        }
        Vec3 by = shift.mm();
        Stencil stencil = under(shift);
        return dose.shifted(
                by,
                dose.isStored()
                        ? voxel -> dose.at(grid.centreMm(voxel).plus(by))
                        : voxel -> stencil.apply(voxel, dose::atVoxel));
    }

    /** The share of a structure that the shift takes out of the body outline, where the cloud is too cold. */
    public double shareInAir(Structure structure, Shift shift) {
        Stencil stencil = under(shift);
        long count = Arrays.stream(structure.voxels())
                .filter(voxel -> {
                    int nearest = stencil.nearest(voxel);
                    return nearest >= 0 && outsideBody(nearest) && !outsideBody(voxel);
                })
                .count();
        return (double) count / Math.max(1, structure.size());
    }

    boolean outsideBody(int voxel) {
        return body != null && !body.get(voxel);
    }

    /** One shift as a linear map from voxels to voxels. */
    public final class Stencil {
        private final int[] whole = new int[3];
        private final int[] rounded = new int[3];
        private final double[] shares = new double[CORNERS];

        private Stencil(Shift shift) {
            Vec3 spacing = grid.spacingMm();
            double[] steps = {
                shift.mm().x() / spacing.x(),
                shift.mm().y() / spacing.y(),
                shift.mm().z() / spacing.z()
            };
            Arrays.fill(shares, 1);
            for (int axis = 0; axis < 3; axis++) {
                whole[axis] = (int) Math.floor(steps[axis]);
                rounded[axis] = (int) Math.round(steps[axis]);
                double part = steps[axis] - whole[axis];
                for (int corner = 0; corner < CORNERS; corner++) {
                    shares[corner] *= (corner >> axis & 1) == 1 ? part : 1 - part;
                }
            }
        }

        /** Fills in the voxels that this one reads, each with a matrix row, and their weights. Returns how many, or -1 where its dose is unknown. */
        public int read(int voxel, int[] voxels, double[] weights) {
            int nearest = nearest(voxel);
            boolean known = rows.rowOf(voxel) >= 0;
            if (nearest < 0 || (rows.rowOf(nearest) < 0 && !(known && outsideBody(nearest)))) {
                return -1;
            }
            int ix = grid.ix(voxel) + whole[0];
            int iy = grid.iy(voxel) + whole[1];
            int iz = grid.iz(voxel) + whole[2];
            int count = 0;
            double total = 0;
            for (int corner = 0; corner < CORNERS; corner++) {
                if (shares[corner] > 0) {
                    int at = grid.index(
                            within(ix + (corner & 1), grid.nx()),
                            within(iy + (corner >> 1 & 1), grid.ny()),
                            within(iz + (corner >> 2), grid.nz()));
                    if (rows.rowOf(at) >= 0) {
                        voxels[count] = at;
                        weights[count++] = shares[corner];
                        total += shares[corner];
                    } else if (known && outsideBody(at)) {
                        total += shares[corner];
                    }
                }
            }
            for (int i = 0; i < count; i++) {
                weights[i] /= total;
            }
            return count;
        }

        /** The voxel's dose under the shift; NaN where it is unknown. */
        double apply(int voxel, IntToDoubleFunction plannedGy) {
            int[] voxels = new int[CORNERS];
            double[] weights = new double[CORNERS];
            int count = read(voxel, voxels, weights);
            double gy = count < 0 ? Double.NaN : 0;
            for (int i = 0; i < count; i++) {
                gy += weights[i] * plannedGy.applyAsDouble(voxels[i]);
            }
            return gy;
        }

        /** The voxel that holds the shifted centre, or -1 outside the grid. */
        private int nearest(int voxel) {
            int ix = grid.ix(voxel) + rounded[0];
            int iy = grid.iy(voxel) + rounded[1];
            int iz = grid.iz(voxel) + rounded[2];
            return ix < 0 || iy < 0 || iz < 0 || ix >= grid.nx() || iy >= grid.ny() || iz >= grid.nz()
                    ? -1
                    : grid.index(ix, iy, iz);
        }

        private static int within(int index, int count) {
            return Math.max(0, Math.min(count - 1, index));
        }
    }
}
