package apertura.io.matrad;

import apertura.io.caseassembly.CubeOrder;
import apertura.io.caseassembly.Nearest;
import apertura.io.files.Limits;
import apertura.io.mat.MatValue;
import apertura.model.BadInputException;
import apertura.model.Vec3;
import java.util.BitSet;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;

/** The voxel centres of one of matRad's grids, in mm. */
record Axes(double[] x, double[] y, double[] z, Vec3 resolutionMm) {
    private static final int LONGEST_AXIS = 100_000;

    /** From dij.doseGrid, dij.ctGrid or ct. Where it lists no centres, they follow from the CT as in matRad. */
    static Axes of(MatValue grid, MatValue ct) {
        double[] size = grid.field("dimensions").or(grid.field("cubeDim")).vector(3);
        MatValue first = ct.field("dicomInfo").field("ImagePositionPatient");
        int[] counts = {(int) size[1], (int) size[0], (int) size[2]};
        double[][] centres = new double[3][];
        double[] steps = new double[3];
        for (int a = 0; a < 3; a++) {
            String axis = "xyz".substring(a, a + 1);
            int count = Limits.count(counts[a], LONGEST_AXIS, "voxels along one axis");
            double step = grid.field("resolution").field(axis).number();
            if (count < 1 || step <= 0) {
                throw new BadInputException(grid.name() + " needs a positive size and resolution along " + axis);
            }
            if (grid.field(axis).isEmpty()) {
                double start = first.isEmpty() ? -count * step / 2 : first.vector(3)[a];
                centres[a] = IntStream.range(0, count)
                        .mapToDouble(i -> start + i * step)
                        .toArray();
            } else {
                centres[a] = grid.field(axis).vector(count);
            }
            steps[a] = centres[a][count - 1] < centres[a][0] ? -step : step;
        }
        return new Axes(centres[0], centres[1], centres[2], new Vec3(steps[0], steps[1], steps[2]));
    }

    CubeOrder order() {
        return new CubeOrder(x.length, y.length, z.length, new Vec3(x[0], y[0], z[0]), resolutionMm);
    }

    /** Gives each voxel of this grid the membership of the nearest voxel of the other. */
    UnaryOperator<BitSet> resampler(Axes other) {
        int[] xs = Nearest.indices(x, other.x);
        int[] ys = Nearest.indices(y, other.y);
        int[] zs = Nearest.indices(z, other.z);
        return mask -> {
            BitSet resampled = new BitSet();
            int index = 0;
            for (int iz : zs) {
                for (int ix : xs) {
                    for (int iy : ys) {
                        resampled.set(index++, mask.get(iy + other.y.length * (ix + other.x.length * iz)));
                    }
                }
            }
            return resampled;
        };
    }
}
