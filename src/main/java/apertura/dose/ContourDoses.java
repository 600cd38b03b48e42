package apertura.dose;

import apertura.model.Contours;
import apertura.model.Grid;
import apertura.model.Slab;
import apertura.model.Structure;
import apertura.model.Vec3;
import apertura.structures.Lattice;
import apertura.structures.Samples;
import java.util.Arrays;
import java.util.BitSet;
import java.util.DoubleSummaryStatistics;
import java.util.Optional;

/** A dose inside contours, at points that each stand for the same volume. */
final class ContourDoses {
    /** A few samples in a million fall outside a dose grid that ends where the structure does. */
    private static final double WHOLE = 0.9999;

    /** Positions are written with few digits, so a node this near to a contour's plane lies in it. */
    private static final double ON_PLANE_MM = 0.1;

    private final Contours contours;
    private final Dose.Field field;
    private final Grid grid;
    private final Dose.Nodes nodes;
    private double[] known = new double[1024];
    private int knownCount;
    private int count;

    private ContourDoses(Contours contours, Dose.Field field, Dose.Nodes nodes) {
        this.contours = contours;
        this.field = field;
        this.nodes = nodes;
        grid = nodes.grid();
    }

    static Optional<StructureDose> of(Structure structure, Contours contours, Dose.Field field, Dose.Nodes nodes) {
        ContourDoses doses = new ContourDoses(contours, field, nodes);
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
        atNodes(nodes.shiftMm(), probe);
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
        atNodes(new Vec3(0, 0, 0), sink);
    }

    /**
     * The dose's nodes within the contours, for a patient who lies off by the shift. Between two contour planes a node must lie
     * within both outlines, as it then does for every shape that {@link Samples} blends from them.
     */
    private void atNodes(Vec3 shiftMm, Samples.Sink sink) {
        Lattice plane = Lattice.of(new Grid(
                grid.nx(),
                grid.ny(),
                grid.nz(),
                grid.spacingMm(),
                grid.originMm().minus(shiftMm)));
        for (double planeMm : nodes.planesMm()) {
            double z = planeMm - shiftMm.z();
            contours.at(z).ifPresent(slab -> {
                BitSet inside = new BitSet();
                plane.inside(slab.outlines(), inside::set);
                if (!contours.voxelOutlines() && Math.abs(z - slab.zMm()) > ON_PLANE_MM) {
                    contours.at(z > slab.zMm() ? slab.highMm() + ON_PLANE_MM : slab.lowMm() - ON_PLANE_MM)
                            .ifPresent(neighbour -> {
                                BitSet both = new BitSet();
                                plane.inside(neighbour.outlines(), both::set);
                                inside.and(both);
                            });
                }
                inside.stream().forEach(cell -> sink.accept(plane.xMm(cell), plane.yMm(cell), z));
            });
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
