package apertura.dose;

import apertura.model.BadInputException;
import apertura.model.Case;
import apertura.model.Clinic;
import apertura.model.Ct;
import apertura.model.Curve;
import apertura.model.Grid;
import apertura.model.Structure;
import apertura.model.Traits;
import apertura.model.Vec3;
import apertura.structures.BodyOutline;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What a case's beams pass through, and the voxels in which they leave a dose. */
public final class DensityMap {
    /** A finer CT is averaged to about this, which is as fine as the rays lie. */
    private static final double FINEST_MM = 2.6;

    private static final int AIR_HU = -950;

    static final Set<String> SUPPORTS = Set.of("SUPPORT", "FIXATION");
    private final Grid grid;
    private final BitSet body;

    private final BitSet dosed;
    private final Grid densityGrid;
    private final Medium medium;

    /** The table turns Hounsfield units into electron densities. */
    public DensityMap(Case patientCase, Curve table) {
        requireComputable(patientCase);
        grid = patientCase.grid();
        Ct ct = patientCase.ct();
        Optional<Structure> outline = patientCase.body();
        body = new BitSet(grid.voxelCount());
        if (outline.isPresent()) {
            add(outline.get().voxels(), body);
        } else if (ct != null) {
            add(BodyOutline.voxels(ct, grid), body);
            bridge(ct, grid);
        } else {
            body.set(0, grid.voxelCount());
        }
        BitSet solid = (BitSet) body.clone();
        dosed = grown(body, grid);
        densityGrid = ct == null ? grid : coarser(ct.grid());
        Padding padding = new Padding(grid, densityGrid);
        // As an index into the overrides, where 0 is none. A smaller structure wins over a larger.
        short[] overridden = new short[grid.voxelCount()];
        List<Double> overrides = new ArrayList<>(List.of(0.0));
        for (Structure structure : patientCase.structures().stream()
                .sorted(Comparator.comparingInt(s -> -s.size()))
                .toList()) {
            String type = structure.traits().type();
            Optional<Double> density = patientCase
                    .density(structure)
                    .or(() -> type.equals(Traits.BOLUS) && !patientCase.isAdded(structure)
                            ? Optional.of(1.0)
                            : Optional.empty());
            if (density.isPresent()) {
                for (int voxel : structure.voxels()) {
                    overridden[voxel] = (short) overrides.size();
                }
                overrides.add(density.get());
                padding.add(structure, density.get());
            }
            if (SUPPORTS.contains(type) && !patientCase.isAdded(structure)) {
                add(structure.voxels(), solid);
            }
        }
        patientCase.sourceStructures().stream()
                .filter(structure -> !SUPPORTS.contains(structure.traits().type()))
                .forEach(structure -> add(structure.voxels(), dosed));
        float[] densities = ct == null ? new float[grid.voxelCount()] : averaged(ct, table);
        if (ct == null) {
            Arrays.fill(densities, 1);
        }
        confine(densities, ct, solid, overridden, overrides);
        medium = padding.medium(densities);
    }

    private static void requireComputable(Case patientCase) {
        for (Clinic.Obstacle obstacle : patientCase.clinic().obstacles()) {
            if (patientCase.structures().stream()
                    .noneMatch(s -> s.name().equals(obstacle.structure())
                            && patientCase.density(s).isPresent())) {
                throw new BadInputException("no dose can be computed, since " + obstacle);
            }
        }
    }

    private static void add(int[] voxels, BitSet set) {
        for (int voxel : voxels) {
            set.set(voxel);
        }
    }

    /** Adds the light matter that has body on both sides, such as a phantom's lung slab, which is no enclosed hole. */
    private void bridge(Ct ct, Grid grid) {
        int[] found = body.stream().toArray();
        int[] strides = {1, grid.nx(), grid.nx() * grid.ny(), grid.voxelCount()};
        for (int axis = 0; axis < 3; axis++) {
            int stride = strides[axis];
            // For each line along the axis, one more than the last voxel of the body on it.
            int[] last = new int[grid.voxelCount() / strides[axis + 1] * stride];
            for (int voxel : found) {
                int line = voxel / strides[axis + 1] * stride + voxel % stride;
                for (int gap = last[line] - 1 + stride; last[line] > 0 && gap < voxel; gap += stride) {
                    int inCt = ct.grid().voxelAt(grid.centreMm(gap));
                    if (inCt >= 0 && ct.hu()[inCt] > AIR_HU) {
                        body.set(gap);
                    }
                }
                last[line] = voxel + 1;
            }
        }
    }

    /** By one voxel each way, so that a dose between voxel centres holds up to the skin. */
    private static BitSet grown(BitSet set, Grid grid) {
        BitSet grown = set;
        int[] strides = {1, grid.nx(), grid.nx() * grid.ny(), grid.voxelCount()};
        for (int axis = 0; axis < 3; axis++) {
            BitSet next = (BitSet) grown.clone();
            int block = strides[axis + 1];
            for (int from = grown.nextSetBit(0); from >= 0; ) {
                int start = from / block * block;
                int to = Math.min(grown.nextClearBit(from), start + block);
                next.set(Math.max(start, from - strides[axis]), Math.max(start, to - strides[axis]));
                next.set(Math.min(start + block, from + strides[axis]), Math.min(start + block, to + strides[axis]));
                from = grown.nextSetBit(to);
            }
            grown = next;
        }
        return grown;
    }

    private static int factor(double spacingMm) {
        return Math.max(1, (int) (FINEST_MM / spacingMm));
    }

    private static Grid coarser(Grid fine) {
        Vec3 step = fine.spacingMm();
        int fx = factor(step.x());
        int fy = factor(step.y());
        int fz = factor(step.z());
        Vec3 spacing = new Vec3(fx * step.x(), fy * step.y(), fz * step.z());
        return new Grid(
                (fine.nx() + fx - 1) / fx,
                (fine.ny() + fy - 1) / fy,
                (fine.nz() + fz - 1) / fz,
                spacing,
                fine.originMm().plus(spacing.minus(step).times(0.5)));
    }

    private float[] averaged(Ct ct, Curve table) {
        Grid fine = ct.grid();
        int fx = factor(fine.spacingMm().x());
        int fy = factor(fine.spacingMm().y());
        int fz = factor(fine.spacingMm().z());
        float[] shareOfHu = new float[1 << Short.SIZE];
        for (int hu = Short.MIN_VALUE; hu <= Short.MAX_VALUE; hu++) {
            shareOfHu[hu - Short.MIN_VALUE] = (float) table.at(hu) / (fx * fy * fz);
        }
        int[] columns = IntStream.range(0, fine.nx()).map(ix -> ix / fx).toArray();
        float[] sums = new float[densityGrid.voxelCount()];
        for (int line = 0; line < fine.ny() * fine.nz(); line++) {
            int to = densityGrid.index(0, line % fine.ny() / fy, line / fine.ny() / fz);
            for (int ix = 0; ix < columns.length; ix++) {
                sums[to + columns[ix]] += shareOfHu[ct.hu()[line * columns.length + ix] - Short.MIN_VALUE];
            }
        }
        return sums;
    }

    /** Takes away what lies outside the patient, and applies the overrides. Beyond the case's grid, the CT decides. */
    private void confine(float[] densities, @Nullable Ct ct, BitSet solid, short[] overridden, List<Double> overrides) {
        Vec3 start = densityGrid.originMm().minus(grid.originMm());
        Vec3 step = densityGrid.spacingMm();
        int[] xs =
                places(densityGrid.nx(), start.x(), step.x(), grid.spacingMm().x(), grid.nx());
        int[] ys =
                places(densityGrid.ny(), start.y(), step.y(), grid.spacingMm().y(), grid.ny());
        int[] zs =
                places(densityGrid.nz(), start.z(), step.z(), grid.spacingMm().z(), grid.nz());
        BitSet beyond = new BitSet();
        if (ct != null && Stream.of(xs, ys, zs).anyMatch(along -> along[0] < 0 || along[along.length - 1] < 0)) {
            add(BodyOutline.voxels(ct, densityGrid), beyond);
        }
        for (int line = 0, at = 0; line < ys.length * zs.length; line++) {
            int iy = ys[line % ys.length];
            int iz = zs[line / ys.length];
            for (int ix : xs) {
                int voxel = (ix | iy | iz) < 0 ? -1 : grid.index(ix, iy, iz);
                if (voxel >= 0 && overridden[voxel] > 0) {
                    densities[at] = overrides.get(overridden[voxel]).floatValue();
                } else if (voxel < 0 ? !beyond.get(at) : !solid.get(voxel)) {
                    densities[at] = 0;
                }
                at++;
            }
        }
    }

    /** Along one axis, the case's voxel that holds each of the density's, or -1. */
    private static int[] places(int count, double startMm, double stepMm, double voxelMm, int voxels) {
        return IntStream.range(0, count)
                .map(i -> (int) Math.round((startMm + i * stepMm) / voxelMm))
                .map(i -> i >= 0 && i < voxels ? i : -1)
                .toArray();
    }

    public Medium medium() {
        return medium;
    }

    /** The case's voxels that hold the patient. Not to be changed. */
    BitSet body() {
        return body;
    }

    public boolean inBody(Vec3 pointMm) {
        int voxel = grid.voxelAt(pointMm);
        return voxel >= 0 && body.get(voxel);
    }

    /** Whether a voxel of the case can get a dose: the body, the voxels that touch it, and the source's structures other than supports. */
    public boolean isDosed(int voxel) {
        return dosed.get(voxel);
    }

    /** All such voxels, ascending. */
    public int[] dosedVoxels() {
        return dosed.stream().toArray();
    }
}
