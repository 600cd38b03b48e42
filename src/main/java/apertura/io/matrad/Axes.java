package apertura.io.matrad;

import apertura.io.caseassembly.CubeOrder;
import apertura.io.caseassembly.Nearest;
import apertura.io.files.Limits;
import apertura.io.mat.MatValue;
import apertura.model.BadInputException;
import apertura.model.Vec3;
import java.util.BitSet;

/** One of matRad's grids. Its cubes are indexed [y, x, z]. */
record Axes(Axis x, Axis y, Axis z) {
    /** From dij.doseGrid, dij.ctGrid or ct. Where it lists no centres, they follow from the CT as in matRad. */
    static Axes of(MatValue grid, MatValue ct) {
        double[] size = grid.field("dimensions").or(grid.field("cubeDim")).vector(3);
        return new Axes(
                axis(grid, ct, 0, (int) size[1]), axis(grid, ct, 1, (int) size[0]), axis(grid, ct, 2, (int) size[2]));
    }

    private static Axis axis(MatValue grid, MatValue ct, int number, int count) {
        String name = "xyz".substring(number, number + 1);
        double step = grid.field("resolution").field(name).number();
        if (Limits.count(count, Axis.LONGEST, "voxels along one axis") < 1 || step <= 0) {
            throw new BadInputException(grid.name() + " needs a positive size and resolution along " + name);
        }
        if (grid.field(name).isEmpty()) {
            MatValue first = ct.field("dicomInfo").field("ImagePositionPatient");
            return Axis.of(first.isEmpty() ? -count * step / 2 : first.vector(3)[number], step, count);
        }
        double[] centres = grid.field(name).vector(count);
        return new Axis(centres, centres[count - 1] < centres[0] ? -step : step);
    }

    Vec3 firstMm() {
        return new Vec3(x.firstMm(), y.firstMm(), z.firstMm());
    }

    Vec3 resolutionMm() {
        return new Vec3(x.stepMm(), y.stepMm(), z.stepMm());
    }

    /** Its grid gives true positions only if the axes are even. */
    CubeOrder order() {
        return new CubeOrder(x.size(), y.size(), z.size(), firstMm(), resolutionMm());
    }

    boolean isEven() {
        return x.isEven() && y.isEven() && z.isEven();
    }

    Axes even() {
        return new Axes(x.even(), y.even(), z.even());
    }

    /** This even grid, grown until it holds all of a mask on the other. */
    Axes reaching(Axes other, BitSet mask) {
        BitSet xs = new BitSet();
        BitSet ys = new BitSet();
        BitSet zs = new BitSet();
        mask.stream().forEach(index -> {
            ys.set(index % other.y.size());
            xs.set(index / other.y.size() % other.x.size());
            zs.set(index / other.y.size() / other.x.size());
        });
        return new Axes(x.reaching(other.x, xs), y.reaching(other.y, ys), z.reaching(other.z, zs));
    }

    Axes shifted(double mm) {
        return new Axes(x.shifted(mm), y.shifted(mm), z.shifted(mm));
    }

    /** Takes each voxel from the other grid's that holds its centre. */
    Resampling from(Axes other) {
        return new Resampling(other.x.holding(x), other.y.holding(y), other.z.holding(z), other);
    }

    /** As the first release did, which continued the other grid's outermost voxels without end. */
    Resampling formerlyFrom(Axes other) {
        return new Resampling(
                Nearest.indices(x.centresMm(), other.x.centresMm()),
                Nearest.indices(y.centresMm(), other.y.centresMm()),
                Nearest.indices(z.centresMm(), other.z.centresMm()),
                other);
    }

    /** For each axis of one grid, the voxel numbers of the source grid, or -1. */
    record Resampling(int[] xs, int[] ys, int[] zs, Axes source) {
        /** From one cube index to the other, or to -1. */
        int sourceOf(int index) {
            int iy = ys[index % ys.length];
            int ix = xs[index / ys.length % xs.length];
            int iz = zs[index / ys.length / xs.length];
            return ix < 0 || iy < 0 || iz < 0 ? -1 : iy + source.y.size() * (ix + source.x.size() * iz);
        }

        BitSet of(BitSet mask) {
            BitSet resampled = new BitSet();
            for (int index = 0; index < xs.length * ys.length * zs.length; index++) {
                int from = sourceOf(index);
                resampled.set(index, from >= 0 && mask.get(from));
            }
            return resampled;
        }
    }
}
