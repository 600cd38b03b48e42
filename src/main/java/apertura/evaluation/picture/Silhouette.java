package apertura.evaluation.picture;

import apertura.model.BeamAxes;
import apertura.model.BeamGeometry;
import apertura.model.Case;
import apertura.model.Grid;
import apertura.model.Structure;
import apertura.model.Vec3;
import apertura.structures.Masks;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;

/** A structure's outline in a beam's-eye view, as pieces {x0, y0, x1, y1} in mm at the isocentre plane. */
public record Silhouette(Structure structure, List<double[]> piecesMm) {
    private static final double PIXEL_MM = 1.5;
    private static final int PIXELS = 320;

    public static Silhouette of(Case patientCase, Structure structure, BeamGeometry beam) {
        Grid grid = patientCase.grid();
        Vec3 spacing = grid.spacingMm();
        // Each voxel leaves a square a little larger than itself, so that no gaps open between neighbours.
        double half = 0.56 * Math.max(PIXEL_MM, Math.max(spacing.z(), Math.max(spacing.x(), spacing.y()))) / PIXEL_MM;
        PlaneValues mask = new PlaneValues(PIXELS, PIXELS);
        BeamAxes axes = beam.axes(patientCase.patient().position());
        BitSet inside = Masks.of(structure.voxels());
        int plane = grid.nx() * grid.ny();
        for (int voxel : structure.voxels()) {
            if (voxel >= plane
                    && inside.get(voxel - 1)
                    && inside.get(voxel + 1)
                    && inside.get(voxel - grid.nx())
                    && inside.get(voxel + grid.nx())
                    && inside.get(voxel - plane)
                    && inside.get(voxel + plane)) {
                // The surface alone casts the whole shadow.
                continue;
            }
            Vec3 seen = axes.project(grid.centreMm(voxel).minus(beam.isocenterMm()), beam.sadMm());
            double column = seen.x() / PIXEL_MM + PIXELS / 2.0;
            double row = seen.y() / PIXEL_MM + PIXELS / 2.0;
            for (int r = (int) Math.max(0, Math.ceil(row - half)); r <= Math.min(PIXELS - 1, row + half); r++) {
                for (int c = (int) Math.max(0, Math.ceil(column - half));
                        c <= Math.min(PIXELS - 1, column + half);
                        c++) {
                    mask.set(c, r, 1);
                }
            }
        }
        List<double[]> pieces = new ArrayList<>();
        mask.outline((c0, r0, c1, r1) -> pieces.add(new double[] {mm(c0), mm(r0), mm(c1), mm(r1)}));
        return new Silhouette(structure, pieces);
    }

    private static double mm(double pixel) {
        return (pixel - PIXELS / 2.0) * PIXEL_MM;
    }
}
