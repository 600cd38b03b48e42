package apertura.ui.viewmodel;

import apertura.model.Case;
import apertura.model.Ct;
import apertura.model.Grid;
import apertura.model.Traits;
import apertura.model.Vec3;
import java.util.DoubleSummaryStatistics;
import java.util.stream.IntStream;

/** The box that the slices frame: every structure, and the patient as far as the CT shows one. */
public record Extent(Vec3 centreMm, Vec3 sizeMm) {
    /** Above lung and the couch's foam, below fat. */
    private static final int TISSUE_HU = -300;

    static Extent of(Case patientCase) {
        DoubleSummaryStatistics[] box = {
            new DoubleSummaryStatistics(), new DoubleSummaryStatistics(), new DoubleSummaryStatistics()
        };
        Grid grid = patientCase.grid();
        patientCase.structures().forEach(structure -> grow(box, grid, IntStream.of(structure.voxels())));
        Ct ct = patientCase.ct();
        // A clinic's CT also shows the couch, which a drawn outline leaves out.
        if (ct != null
                && patientCase.structures().stream()
                        .noneMatch(s -> s.size() > 0 && s.traits().type().equals(Traits.EXTERNAL))) {
            int nx = ct.grid().nx();
            grow(box, ct.grid(), IntStream.range(0, ct.hu().length / nx).flatMap(row -> ends(ct.hu(), row * nx, nx)));
        }
        if (box[0].getCount() == 0) {
            grow(box, grid, IntStream.of(0, grid.voxelCount() - 1));
        }
        Vec3 margin = grid.spacingMm();
        return new Extent(
                new Vec3(middle(box[0]), middle(box[1]), middle(box[2])),
                new Vec3(span(box[0]) + 2 * margin.x(), span(box[1]) + 2 * margin.y(), span(box[2]) + 2 * margin.z()));
    }

    /** The first and the last tissue in a row, which is all that a box needs of it. */
    private static IntStream ends(short[] hu, int start, int length) {
        int first = start;
        int last = start + length - 1;
        while (first <= last && hu[first] <= TISSUE_HU) {
            first++;
        }
        while (last > first && hu[last] <= TISSUE_HU) {
            last--;
        }
        return first <= last ? IntStream.of(first, last) : IntStream.empty();
    }

    private static void grow(DoubleSummaryStatistics[] box, Grid grid, IntStream voxels) {
        voxels.forEach(voxel -> {
            Vec3 point = grid.centreMm(voxel);
            box[0].accept(point.x());
            box[1].accept(point.y());
            box[2].accept(point.z());
        });
    }

    private static double middle(DoubleSummaryStatistics range) {
        return (range.getMin() + range.getMax()) / 2;
    }

    private static double span(DoubleSummaryStatistics range) {
        return range.getMax() - range.getMin();
    }
}
