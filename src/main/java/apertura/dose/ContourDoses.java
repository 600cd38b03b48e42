package apertura.dose;

import apertura.model.Contours;
import apertura.model.Grid;
import apertura.model.Slab;
import apertura.model.Structure;
import apertura.model.Vec3;
import apertura.structures.Lattice;
import apertura.structures.Samples;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.Optional;

/** A dose inside contours, at points that each stand for the same volume. */
final class ContourDoses {
    /** A few samples in a million fall outside a dose grid that ends where the structure does. */
    private static final double WHOLE = 0.9999;

    private final Contours contours;
    private final Dose.Field field;
    private final Grid grid;
    private final double[] planesMm;
    private double[] known = new double[1024];
    private int knownCount;
    private int count;

    /** The grid and its planes are those on which the field is given. */
    private ContourDoses(Contours contours, Dose.Field field, Grid grid, double[] planesMm) {
        this.contours = contours;
        this.field = field;
        this.grid = grid;
        this.planesMm = planesMm;
    }

    static Optional<StructureDose> of(
            Structure structure, Contours contours, Dose.Field field, Grid grid, double[] planesMm) {
        ContourDoses doses = new ContourDoses(contours, field, grid, planesMm);
        if (doses.outlinesOwnVoxels()) {
            doses.atVoxels(doses::add);
        } else if (contours.volumeCc() > 0) {
            doses.fill();
        }
        return doses.knownCount == 0
                ? Optional.empty()
                : Optional.of(new StructureDose(
                        structure,
                        Arrays.copyOf(doses.known, doses.knownCount),
                        contours.volumeCc() / doses.count,
                        doses.knownCount > WHOLE * doses.count ? 1 : (double) doses.knownCount / doses.count));
    }

    private void fill() {
        Vec3 spacing = grid.spacingMm();
        Samples.fill(contours, Math.min(spacing.x(), Math.min(spacing.y(), spacing.z())) / 2, this::add);
        if (count == 0) {
            atCorners(this::add);
        }
        // An interpolated dose has its extremes at voxel centres or on the surface, where no sample falls exactly.
        DoubleSummaryStatistics range = new DoubleSummaryStatistics();
        Samples.Sink probe = (x, y, z) -> {
            double gy = field.at(x, y, z);
            if (!Double.isNaN(gy)) {
                range.accept(gy);
            }
        };
        atVoxels(probe);
        atCorners(probe);
        if (range.getCount() > 0 && knownCount > 0) {
            keep(range.getMin());
            keep(range.getMax());
        }
    }

    /** Whether the contours were traced round voxels of this very grid; then they are judged as those voxels. */
    private boolean outlinesOwnVoxels() {
        if (!contours.voxelOutlines()) {
            return false;
        }
        double[] origin = {grid.originMm().x(), grid.originMm().y()};
        double[] spacing = {grid.spacingMm().x(), grid.spacingMm().y()};
        for (Slab slab : contours.slabs()) {
            for (double[] outline : slab.outlines()) {
                for (int i = 0; i < outline.length; i++) {
                    double fromEdge = (outline[i] - origin[i & 1]) / spacing[i & 1] + 0.5;
                    if (Math.abs(fromEdge - Math.rint(fromEdge)) > 1e-3) {
                        return false;
                    }
                }
            }
        }
        int[] voxels = {0};
        atVoxels((x, y, z) -> voxels[0]++);
        return Math.abs(voxels[0] * grid.voxelCc() - contours.volumeCc()) < 1e-3 * contours.volumeCc();
    }

    private void atVoxels(Samples.Sink sink) {
        Lattice plane = Lattice.of(grid);
        for (double z : planesMm) {
            contours.at(z)
                    .ifPresent(slab -> plane.inside(slab.outlines(), (from, to) -> {
                        for (int cell = from; cell < to; cell++) {
                            sink.accept(plane.xMm(cell), plane.yMm(cell), z);
                        }
                    }));
        }
    }

    private void atCorners(Samples.Sink sink) {
        for (Slab slab : contours.slabs()) {
            for (double[] outline : slab.outlines()) {
                for (int i = 0; i < outline.length; i += 2) {
                    sink.accept(outline[i], outline[i + 1], slab.zMm());
                }
            }
        }
    }

    private void add(double xMm, double yMm, double zMm) {
        keep(field.at(xMm, yMm, zMm));
    }

    private void keep(double gy) {
        count++;
        if (!Double.isNaN(gy)) {
            if (knownCount == known.length) {
                known = Arrays.copyOf(known, 2 * knownCount);
            }
            known[knownCount++] = gy;
        }
    }
}
