package apertura.evaluation.picture;

import apertura.model.Case;
import apertura.model.Contours;
import apertura.model.Grid;
import apertura.model.Slab;
import apertura.model.Structure;
import apertura.structures.Lattice;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.IntToDoubleFunction;
import java.util.stream.DoubleStream;

/** A structure where a slice cuts it: ones inside and zeros outside, on a plane of the grid. */
record Section(Grid grid, PlaneValues mask) {
    /** Contours are cut on the finer grid that the slices step through, and voxels on their own. */
    static Optional<Section> of(Case patientCase, Structure structure, Plane plane, double throughMm) {
        Contours contours = structure.contours();
        if (contours == null) {
            return plane.cut(patientCase.grid(), throughMm, new Members(structure.voxels()))
                    .map(mask -> new Section(patientCase.grid(), mask));
        }
        Grid grid = Plane.steps(patientCase);
        Lattice all = Lattice.of(grid);
        PlaneValues mask = plane == Plane.AXIAL
                ? new PlaneValues(grid.nx(), grid.ny())
                : new PlaneValues(plane == Plane.CORONAL ? grid.nx() : grid.ny(), grid.nz());
        if (plane == Plane.AXIAL) {
            contours.at(throughMm)
                    .ifPresent(
                            slab -> all.inside(slab.outlines(), (from, to) -> Arrays.fill(mask.values(), from, to, 1)));
        } else {
            double[] planesMm = grid.planesMm();
            for (int z = 0; z < planesMm.length; z++) {
                double[] mm = crossings(
                        contours.at(planesMm[z]).map(Slab::outlines).orElse(List.of()), plane.through, throughMm);
                int first = z * mask.columns();
                int[] columns = Arrays.stream(mm)
                        .mapToInt(at -> (int)
                                Math.max(0, Math.min(mask.columns(), Math.ceil(Plane.index(grid, plane.across, at)))))
                        .toArray();
                for (int c = 0; c + 1 < columns.length; c += 2) {
                    Arrays.fill(mask.values(), first + columns[c], first + columns[c + 1], 1);
                }
            }
        }
        return Optional.of(new Section(grid, mask));
    }

    /** Where the outlines cross the line on which x, for axis 0, or y has this value; ascending. */
    private static double[] crossings(List<double[]> outlines, int axis, double mm) {
        DoubleStream.Builder found = DoubleStream.builder();
        for (double[] xy : outlines) {
            for (int to = axis, from = xy.length - 2 + axis; to < xy.length; from = to, to += 2) {
                if (xy[from] > mm != xy[to] > mm) {
                    found.add(xy[from ^ 1] + (mm - xy[from]) / (xy[to] - xy[from]) * (xy[to ^ 1] - xy[from ^ 1]));
                }
            }
        }
        return found.build().sorted().toArray();
    }

    /** Says 1 for a voxel of the list. It must be asked in ascending order, and then seldom needs to search. */
    private static final class Members implements IntToDoubleFunction {
        private final int[] voxels;
        private int next;

        Members(int[] voxels) {
            this.voxels = voxels;
        }

        @Override
        public double applyAsDouble(int voxel) {
            if (next < voxels.length && voxels[next] < voxel) {
                int found = Arrays.binarySearch(voxels, next, voxels.length, voxel);
                next = found < 0 ? -found - 1 : found;
            }
            boolean member = next < voxels.length && voxels[next] == voxel;
            next += member ? 1 : 0;
            return member ? 1 : 0;
        }
    }
}
