package apertura.io.dicom;

import apertura.io.exportdata.Mask;
import apertura.model.Case;
import apertura.model.Ct;
import apertura.model.Grid;
import apertura.model.Structure;
import apertura.model.Vec3;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.NavigableMap;
import java.util.NavigableSet;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.IntStream;

/** Contours round a structure's voxels, on the CT's slices, where importers want them. */
final class VoxelOutlines {
    private VoxelOutlines() {}

    /** By z. Each slice takes the outline of the voxels around it. */
    static NavigableMap<Double, List<double[]>> of(Case patientCase, Structure structure) {
        Grid grid = patientCase.grid();
        NavigableMap<Integer, Mask> masks = new TreeMap<>();
        for (int voxel : structure.voxels()) {
            masks.computeIfAbsent(grid.iz(voxel), iz -> new Mask(grid.nx(), grid.ny()))
                    .set(grid.ix(voxel), grid.iy(voxel));
        }
        NavigableSet<Double> planes = planes(patientCase);
        double[] centres = grid.planesMm();
        // The margin settles a slice that lies exactly between two voxels.
        double margin = 1e-4 * grid.spacingMm().z();
        double half = grid.spacingMm().z() / 2;
        NavigableMap<Double, List<double[]>> outlines = new TreeMap<>();
        masks.forEach((iz, mask) -> {
            List<double[]> traced = traced(mask, grid);
            planes.subSet(centres[iz] - half - margin, centres[iz] + half - margin)
                    .forEach(z -> outlines.put(z, traced));
        });
        if (outlines.isEmpty() && !masks.isEmpty()) {
            // The structure lies between two CT slices, and must not vanish.
            double z = centres[masks.firstKey()];
            double nearest =
                    Collections.min(planes.descendingSet(), Comparator.comparingDouble(plane -> Math.abs(plane - z)));
            outlines.put(nearest, traced(masks.firstEntry().getValue(), grid));
        }
        return outlines;
    }

    /** The CT's slices, continued to the ends of the grid. */
    private static NavigableSet<Double> planes(Case patientCase) {
        Ct ct = patientCase.ct();
        double[] own = patientCase.grid().planesMm();
        double[] slices = ct == null ? own : ct.slicesMm();
        double step = (ct == null ? patientCase.grid() : ct.grid()).spacingMm().z();
        double half = patientCase.grid().spacingMm().z() / 2;
        NavigableSet<Double> planes =
                new TreeSet<>(Arrays.stream(slices).boxed().toList());
        for (int i = 1; slices[0] - i * step > own[0] - half - step; i++) {
            planes.add(slices[0] - i * step);
        }
        for (int i = 1; slices[slices.length - 1] + i * step < own[own.length - 1] + half + step; i++) {
            planes.add(slices[slices.length - 1] + i * step);
        }
        return planes;
    }

    static List<double[]> traced(Mask mask, Grid grid) {
        Vec3 origin = grid.originMm();
        Vec3 spacing = grid.spacingMm();
        return mask.keyholeOutlines().stream()
                .map(corners -> IntStream.range(0, corners.length)
                        .mapToDouble(i -> i % 2 == 0
                                ? origin.x() + (corners[i] - 0.5) * spacing.x()
                                : origin.y() + (corners[i] - 0.5) * spacing.y())
                        .toArray())
                .toList();
    }
}
