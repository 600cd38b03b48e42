package apertura.ui.slice;

import apertura.evaluation.picture.PlaneValues;
import apertura.model.Case;
import apertura.model.Contours;
import apertura.model.Grid;
import apertura.model.Structure;
import apertura.model.Vec3;
import apertura.structures.Lattice;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Optional;

/** A structure where a slice cuts it: ones inside and zeros outside, on a plane of the grid. */
record Section(Structure structure, Grid grid, PlaneValues mask) {
    /** Contours are cut on the finer grid that the slices step through, and voxels on their own. */
    static Optional<Section> of(Case patientCase, Structure structure, Plane plane, Vec3 cursorMm) {
        Contours contours = structure.contours();
        if (contours == null) {
            Grid grid = patientCase.grid();
            BitSet inside = new BitSet(grid.voxelCount());
            for (int voxel : structure.voxels()) {
                inside.set(voxel);
            }
            return plane.cut(grid, cursorMm, voxel -> inside.get(voxel) ? 1 : 0)
                    .map(mask -> new Section(structure, grid, mask));
        }
        Grid grid = Navigation.grid(patientCase);
        Lattice all = Lattice.of(grid);
        Lattice points = switch (plane) {
            case AXIAL -> all;
            case CORONAL -> new Lattice(all.x0Mm(), cursorMm.y(), all.dxMm(), all.dyMm(), all.nx(), 1);
            case SAGITTAL -> new Lattice(cursorMm.x(), all.y0Mm(), all.dxMm(), all.dyMm(), 1, all.ny());
        };
        double[] planesMm = plane == Plane.AXIAL ? new double[] {cursorMm.z()} : grid.planesMm();
        if (Arrays.stream(planesMm).allMatch(z -> contours.at(z).isEmpty())) {
            return Optional.empty();
        }
        int size = points.nx() * points.ny();
        PlaneValues mask =
                plane == Plane.AXIAL ? new PlaneValues(grid.nx(), grid.ny()) : new PlaneValues(size, grid.nz());
        for (int z = 0; z < planesMm.length; z++) {
            int first = z * size;
            contours.at(planesMm[z])
                    .ifPresent(slab -> points.inside(
                            slab.outlines(), (from, to) -> Arrays.fill(mask.values(), first + from, first + to, 1)));
        }
        return Optional.of(new Section(structure, grid, mask));
    }

    static boolean holds(Case patientCase, Structure structure, Vec3 pointMm) {
        Contours contours = structure.contours();
        if (contours == null) {
            return structure.contains(patientCase.grid().voxelAt(pointMm));
        }
        BitSet inside = new BitSet();
        contours.at(pointMm.z())
                .ifPresent(
                        slab -> new Lattice(pointMm.x(), pointMm.y(), 1, 1, 1, 1).inside(slab.outlines(), inside::set));
        return !inside.isEmpty();
    }
}
