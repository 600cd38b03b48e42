package apertura.evaluation.picture;

import apertura.model.Case;
import apertura.model.Contours;
import apertura.model.Grid;
import apertura.model.Structure;
import apertura.structures.Lattice;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Optional;
import java.util.function.IntToDoubleFunction;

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
        Lattice points = switch (plane) {
            case AXIAL -> all;
            case CORONAL -> new Lattice(all.x0Mm(), throughMm, all.dxMm(), all.dyMm(), all.nx(), 1);
            case SAGITTAL -> new Lattice(throughMm, all.y0Mm(), all.dxMm(), all.dyMm(), 1, all.ny());
        };
        double[] planesMm = plane == Plane.AXIAL ? new double[] {throughMm} : grid.planesMm();
        int size = points.nx() * points.ny();
        BitSet inside = new BitSet();
        for (int z = 0; z < planesMm.length; z++) {
            int first = z * size;
            contours.at(planesMm[z])
                    .ifPresent(
                            slab -> points.inside(slab.outlines(), (from, to) -> inside.set(first + from, first + to)));
        }
        if (inside.isEmpty()) {
            return Optional.empty();
        }
        PlaneValues mask =
                plane == Plane.AXIAL ? new PlaneValues(grid.nx(), grid.ny()) : new PlaneValues(size, grid.nz());
        inside.stream().forEach(cell -> mask.values()[cell] = 1);
        return Optional.of(new Section(grid, mask));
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
