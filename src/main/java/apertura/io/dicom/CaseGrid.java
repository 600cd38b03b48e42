package apertura.io.dicom;

import apertura.model.Contours;
import apertura.model.Grid;
import apertura.model.Slab;
import apertura.model.Vec3;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/** The grid on which a DICOM case keeps its voxels. Volumes and doses come from the contours, and do not depend on it. */
final class CaseGrid {
    private static final double MOST_VOXELS = 8e6;
    private static final double ROOM_MM = 30;

    private CaseGrid() {}

    /** The CT's, with neighbouring voxels merged along the finest axes until there are few enough. */
    static Grid of(Grid ct) {
        int[] size = {ct.nx(), ct.ny(), ct.nz()};
        double[] spacing = {
            ct.spacingMm().x(), ct.spacingMm().y(), ct.spacingMm().z()
        };
        int[] merged = {1, 1, 1};
        while (count(size, merged, 0) * (double) count(size, merged, 1) * count(size, merged, 2) > MOST_VOXELS) {
            double finest = IntStream.range(0, 3)
                    .filter(a -> merged[a] < size[a])
                    .mapToDouble(a -> merged[a] * spacing[a])
                    .min()
                    .orElseThrow();
            for (int a = 0; a < 3; a++) {
                merged[a] += merged[a] < size[a] && merged[a] * spacing[a] < 1.01 * finest ? 1 : 0;
            }
        }
        Vec3 step = new Vec3(merged[0] * spacing[0], merged[1] * spacing[1], merged[2] * spacing[2]);
        return new Grid(
                count(size, merged, 0),
                count(size, merged, 1),
                count(size, merged, 2),
                step,
                ct.originMm().plus(step.minus(ct.spacingMm()).times(0.5)));
    }

    private static int count(int[] size, int[] merged, int axis) {
        return (size[axis] + merged[axis] - 1) / merged[axis];
    }

    /** Without a CT: round the contours, with room for margins. Empty if there are none. */
    static Optional<Grid> around(List<Contours> all) {
        DoubleSummaryStatistics[] range = {
            new DoubleSummaryStatistics(), new DoubleSummaryStatistics(), new DoubleSummaryStatistics()
        };
        for (Contours contours : all) {
            for (Slab slab : contours.slabs()) {
                range[2].accept(slab.zMm());
                for (double[] outline : slab.outlines()) {
                    for (int i = 0; i < outline.length; i++) {
                        range[i & 1].accept(outline[i]);
                    }
                }
            }
        }
        if (range[2].getCount() == 0) {
            return Optional.empty();
        }
        double[] span = Arrays.stream(range)
                .mapToDouble(r -> r.getMax() - r.getMin() + 2 * ROOM_MM)
                .toArray();
        double step = Math.max(1, Math.ceil(2 * Math.cbrt(span[0] * span[1] * span[2] / MOST_VOXELS)) / 2);
        // A quarter step keeps the centres off the round numbers on which contours and slabs' faces tend to lie.
        double[] first = Arrays.stream(range)
                .mapToDouble(r -> r.getMin() - ROOM_MM + step / 4)
                .toArray();
        return Optional.of(new Grid(
                (int) (span[0] / step) + 1,
                (int) (span[1] / step) + 1,
                (int) (span[2] / step) + 1,
                new Vec3(step, step, step),
                new Vec3(first[0], first[1], first[2])));
    }
}
