package apertura.dose;

import apertura.model.Case;
import apertura.model.Contours;
import apertura.model.Ct;
import apertura.model.Decimals;
import apertura.model.Grid;
import apertura.model.Note;
import apertura.model.Structure;
import apertura.model.Vec3;
import apertura.structures.BodyOutline;
import apertura.structures.Shapes;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.DoubleSummaryStatistics;
import java.util.List;

/** Whether the outline that a dose is computed in makes sense: it must hold the CT's tissue and the targets. */
final class OutlineDoubts {
    /** A couch, a mask and an arm that is left out come to less than this share of the outline's volume. */
    private static final double MOST_OUTSIDE = 0.25;

    private static final double MOST_TARGET_OUTSIDE = 0.2;
    private static final double LEAST_CC = 50;
    /** Denser than foam and cushions, and lighter than lung. */
    private static final int MATTER_HU = -850;
    /** About this many of the case's voxels are looked at. */
    private static final int SAMPLE = 200_000;

    private final Case patientCase;
    private final DensityMap densities;
    private final List<Note> notes = new ArrayList<>();

    private OutlineDoubts(Case patientCase, DensityMap densities) {
        this.patientCase = patientCase;
        this.densities = densities;
    }

    static List<Note> of(Case patientCase, DensityMap densities) {
        OutlineDoubts doubts = new OutlineDoubts(patientCase, densities);
        Ct ct = patientCase.ct();
        if (ct != null) {
            patientCase.body().ifPresent(body -> doubts.tissue(body, ct));
        }
        for (Structure structure : patientCase.structures()) {
            doubts.target(structure);
            if (ct != null) {
                doubts.beyond(structure, ct);
            }
        }
        return doubts.notes;
    }

    private boolean isVacuum(int voxel) {
        return !densities.body().get(voxel)
                && densities.medium().at(patientCase.grid().centreMm(voxel)) == 0;
    }

    /** Looks along some rows of x. Matter between two parts of the outline is a hole in it, such as a lung. */
    private void tissue(Structure body, Ct ct) {
        Grid grid = patientCase.grid();
        // Odd, so that it does not keep to the same rows in each plane.
        int stride = grid.voxelCount() / SAMPLE | 1;
        long outside = 0;
        long enclosed = 0;
        for (int row = 0; row < grid.ny() * grid.nz(); row += stride) {
            BitSet held = densities.body().get(row * grid.nx(), (row + 1) * grid.nx());
            for (int ix = held.nextClearBit(0); ix < grid.nx(); ix = held.nextClearBit(ix + 1)) {
                int at = ct.grid().voxelAt(grid.centreMm(row * grid.nx() + ix));
                if (at >= 0 && ct.hu()[at] > MATTER_HU && isVacuum(row * grid.nx() + ix)) {
                    outside += ct.hu()[at] > BodyOutline.SKIN_HU ? stride : 0;
                    enclosed += ix < held.length() && held.previousSetBit(ix) >= 0 ? stride : 0;
                }
            }
        }
        long lost = outside > MOST_OUTSIDE * body.size()
                ? outside
                : enclosed * grid.voxelCc() > Math.max(LEAST_CC, 0.02 * patientCase.volumeCc(body)) ? enclosed : 0;
        if (lost > 0) {
            notes.add(
                    Note.warning(
                            "The body outline, " + body.name() + ", leaves out about "
                                    + Decimals.fixed(lost * grid.voxelCc(), 0)
                                    + " cc of matter that the CT shows. The beams pass through that as through air; check the outline."));
        }
    }

    private void target(Structure structure) {
        if (patientCase.isAdded(structure)
                || !(structure.traits().type().matches("[PCG]TV")
                        || (structure.isNamedAsTarget()
                                && structure.traits().type().isEmpty()))) {
            return;
        }
        long outside = Arrays.stream(structure.voxels()).filter(this::isVacuum).count();
        if (outside > MOST_TARGET_OUTSIDE * structure.size()) {
            notes.add(Note.warning(Decimals.fixed(100.0 * outside / structure.size(), 0) + " % of " + structure.name()
                    + " lies outside the body outline, where the dose is that in air."));
        }
    }

    /** The ends of the scan are left to {@link Caveats}, which knows whether a beam enters there. */
    private void beyond(Structure structure, Ct ct) {
        Contours contours = structure.contours();
        boolean solid = structure.isNamedAsBody()
                || DensityMap.SUPPORTS.contains(structure.traits().type());
        if (contours == null || !solid || patientCase.density(structure).isPresent()) {
            return;
        }
        DoubleSummaryStatistics[] range = Shapes.ranges(contours);
        Vec3 first = ct.grid().originMm().minus(ct.grid().spacingMm());
        Vec3 last =
                ct.grid().centreMm(ct.grid().voxelCount() - 1).plus(ct.grid().spacingMm());
        if (range[0].getMin() < first.x()
                || range[0].getMax() > last.x()
                || range[1].getMin() < first.y()
                || range[1].getMax() > last.y()) {
            notes.add(
                    Note.warning(
                            structure.name()
                                    + " reaches beyond the CT's field of view. It is air there, except in structures that have a density."));
        }
    }
}
