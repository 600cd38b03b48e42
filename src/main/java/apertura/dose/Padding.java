package apertura.dose;

import apertura.model.Contours;
import apertura.model.Grid;
import apertura.model.Structure;
import apertura.model.Traits;
import apertura.model.Vec3;
import apertura.structures.Shapes;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** Densities on the CT's grid, widened so that a couch, a bolus or drawn-in tissue beyond the image has its own too. */
final class Padding {
    /** No part of a couch or a patient that a beam crosses lies farther beyond an image. */
    private static final double FARTHEST_MM = 400;

    private final Grid caseGrid;
    private final Grid inner;
    private final int[] before = new int[3];
    private final int[] after = new int[3];
    /** Those with contours beyond the case's grid, whose voxels do not hold all of them. */
    private final List<Map.Entry<Structure, Double>> offGrid = new ArrayList<>();

    /** In the order in which they are laid on. */
    private final List<Map.Entry<Structure, Double>> reaching = new ArrayList<>();

    Padding(Grid caseGrid, Grid inner) {
        this.caseGrid = caseGrid;
        this.inner = inner;
    }

    void add(Structure structure, double density) {
        int[] size = {inner.nx(), inner.ny(), inner.nz()};
        double[] origin = axes(inner.originMm());
        double[] step = axes(inner.spacingMm());
        DoubleSummaryStatistics[] range = ranges(structure);
        boolean reaches = false;
        for (int axis = 0; axis < 3 && range[0].getCount() > 0; axis++) {
            int below = (int) (Math.min(FARTHEST_MM, origin[axis] - range[axis].getMin()) / step[axis]);
            int above =
                    (int) (Math.min(FARTHEST_MM, range[axis].getMax() - origin[axis] - (size[axis] - 1) * step[axis])
                            / step[axis]);
            before[axis] = Math.max(before[axis], below);
            after[axis] = Math.max(after[axis], above);
            reaches |= below > 0 || above > 0;
        }
        if (structure.contours() != null
                && range[0].getCount() > 0
                && (caseGrid.voxelAt(new Vec3(
                                        range[0].getMin(),
                                        range[1].getMin(),
                                        caseGrid.originMm().z()))
                                < 0
                        || caseGrid.voxelAt(new Vec3(
                                        range[0].getMax(),
                                        range[1].getMax(),
                                        caseGrid.originMm().z()))
                                < 0)) {
            offGrid.add(Map.entry(structure, density));
        }
        if (reaches) {
            reaching.add(Map.entry(structure, density));
        }
    }

    private static double[] axes(Vec3 v) {
        return new double[] {v.x(), v.y(), v.z()};
    }

    private DoubleSummaryStatistics[] ranges(Structure structure) {
        DoubleSummaryStatistics[] range = {
            new DoubleSummaryStatistics(), new DoubleSummaryStatistics(), new DoubleSummaryStatistics()
        };
        Contours contours = structure.contours();
        if (contours != null) {
            return Shapes.ranges(contours);
        }
        for (int voxel : structure.voxels()) {
            double[] mm = axes(caseGrid.centreMm(voxel));
            IntStream.range(0, 3).forEach(axis -> range[axis].accept(mm[axis]));
        }
        return range;
    }

    /** @param densities on the inner grid */
    Medium medium(float[] densities) {
        offGrid.forEach(override -> cells(override.getKey(), inner)
                .filter(cell -> caseGrid.voxelAt(inner.centreMm(cell)) < 0)
                .forEach(cell -> densities[cell] = override.getValue().floatValue()));
        if (reaching.isEmpty()) {
            return new Medium(inner, densities);
        }
        Vec3 step = inner.spacingMm();
        Grid outer = new Grid(
                before[0] + inner.nx() + after[0],
                before[1] + inner.ny() + after[1],
                before[2] + inner.nz() + after[2],
                step,
                inner.originMm().minus(new Vec3(before[0] * step.x(), before[1] * step.y(), before[2] * step.z())));
        float[] padded = new float[outer.voxelCount()];
        reaching.forEach(override -> cells(override.getKey(), outer)
                .forEach(cell -> padded[cell] = override.getValue().floatValue()));
        for (int line = 0; line < inner.ny() * inner.nz(); line++) {
            System.arraycopy(
                    densities,
                    line * inner.nx(),
                    padded,
                    outer.index(before[0], before[1] + line % inner.ny(), before[2] + line / inner.ny()),
                    inner.nx());
        }
        return new Medium(outer, padded);
    }

    private IntStream cells(Structure structure, Grid outer) {
        Contours contours = structure.contours();
        return contours != null
                ? Arrays.stream(
                        Shapes.structure("", contours, Traits.NONE, outer).voxels())
                : IntStream.range(0, outer.voxelCount())
                        .filter(cell -> structure.contains(caseGrid.voxelAt(outer.centreMm(cell))));
    }
}
