package apertura.dose;

import apertura.model.Case;
import apertura.model.Contours;
import apertura.model.Grid;
import apertura.model.RowMap;
import apertura.model.Structure;
import apertura.model.Vec3;
import apertura.structures.Masks;
import apertura.structures.Shapes;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;

/** A case's anatomy on a grid that is fine enough for small fields. */
public final class FineGrid {
    private static final double COARSEST_MM = 2;

    private FineGrid() {}

    /** The case itself if its grid will do. */
    public static Case of(Case patientCase) {
        Grid coarse = patientCase.grid();
        Vec3 was = coarse.spacingMm();
        if (Math.max(was.x(), Math.max(was.y(), was.z())) < COARSEST_MM + 1e-3) {
            return patientCase;
        }
        Vec3 step = new Vec3(
                Math.min(was.x(), COARSEST_MM), Math.min(was.y(), COARSEST_MM), Math.min(was.z(), COARSEST_MM));
        Grid fine = new Grid(
                count(coarse.nx(), was.x(), step.x()),
                count(coarse.ny(), was.y(), step.y()),
                count(coarse.nz(), was.z(), step.z()),
                step,
                coarse.originMm().plus(step.minus(was).times(0.5)));
        return new Case(
                patientCase.name(),
                fine,
                RowMap.identity(fine),
                patientCase.ct(),
                patientCase.structures().parallelStream()
                        .map(structure -> moved(structure, coarse, fine))
                        .toList(),
                List.of(),
                patientCase.provenance(),
                patientCase.clinic(),
                patientCase.definitions());
    }

    private static int count(int voxels, double wasMm, double stepMm) {
        return (int) Math.ceil(voxels * wasMm / stepMm - 1e-6);
    }

    private static Structure moved(Structure structure, Grid coarse, Grid fine) {
        Contours contours = structure.contours();
        if (contours != null) {
            return Shapes.structure(structure.name(), contours, structure.traits(), fine);
        }
        BitSet inside = Masks.of(structure.voxels());
        return new Structure(
                structure.name(),
                IntStream.range(0, fine.voxelCount())
                        .filter(voxel -> inside.get(coarse.nearestVoxel(fine.centreMm(voxel))))
                        .toArray(),
                null,
                structure.traits());
    }
}
