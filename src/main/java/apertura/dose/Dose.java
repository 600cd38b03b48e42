package apertura.dose;

import apertura.model.Beam;
import apertura.model.Case;
import apertura.model.Plan;
import apertura.model.PlanBeam;
import apertura.model.Structure;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** A dose distribution over the whole course, from every entry of the case's matrices. */
public final class Dose {
    private static final int PAGE_BITS = 7;
    private static final int IN_PAGE = (1 << PAGE_BITS) - 1;

    private final Case patientCase;
    /** The rows' doses, a page at a time. Most of a grid is air or out of the beams, and its pages are never made. */
    private final double[] @Nullable [] pages;

    private Dose(Case patientCase) {
        this.patientCase = patientCase;
        pages = new double[(patientCase.rows().rowCount() >> PAGE_BITS) + 1][];
    }

    public static Dose of(Case patientCase, Plan plan) {
        Dose dose = new Dose(patientCase);
        for (PlanBeam planned : plan.beams()) {
            Beam beam = patientCase.beam(planned.angle());
            dose.add(beam, beam.fluence(planned.apertures()));
        }
        return dose;
    }

    /** The dose of free beamlet weights, one array for each of the beams. */
    public static Dose ofFluence(Case patientCase, List<Beam> beams, List<double[]> fluences) {
        Dose dose = new Dose(patientCase);
        for (int b = 0; b < beams.size(); b++) {
            dose.add(beams.get(b), fluences.get(b));
        }
        return dose;
    }

    private void add(Beam beam, double[] fluence) {
        double[][] wide = {new double[0]};
        DoseOperator.of(beam).deposit(fluence, (rows, values, size, weight) -> {
            wide[0] = wide[0].length < size ? new double[values.length] : wide[0];
            add(rows, values, size, weight, wide[0]);
        });
    }

    private void add(int[] rows, float[] values, int size, double weight, double[] wide) {
        // Widened apart: in one loop, JDK 17 makes each conversion wait for the sum before it.
        for (int i = 0; i < size; i++) {
            wide[i] = values[i];
        }
        for (int i = 0; i < size; i++) {
            double[] page = pages[rows[i] >> PAGE_BITS];
            if (page == null) {
                page = new double[IN_PAGE + 1];
                pages[rows[i] >> PAGE_BITS] = page;
            }
            page[rows[i] & IN_PAGE] += weight * wide[i];
        }
    }

    public Case patientCase() {
        return patientCase;
    }

    /** NaN where the voxel has no matrix row: its dose is unknown, not zero. */
    public double atVoxel(int voxel) {
        int row = patientCase.rows().rowOf(voxel);
        if (row < 0) {
            return Double.NaN;
        }
        double[] page = pages[row >> PAGE_BITS];
        return page == null ? 0 : page[row & IN_PAGE];
    }

    /** The first voxel with the greatest known dose. */
    public int hottestVoxel() {
        int hottest = 0;
        double peak = -1;
        boolean byRow = patientCase.rows().isIdentity();
        for (int voxel = 0; voxel < patientCase.rows().voxelCount(); voxel++) {
            double gy = atVoxel(voxel);
            if (gy > peak) {
                peak = gy;
                hottest = voxel;
            }
            // The rest of a page that was never made holds no dose either.
            if (byRow && pages[voxel >> PAGE_BITS] == null) {
                voxel |= IN_PAGE;
            }
        }
        return hottest;
    }

    public double maxGy() {
        return atVoxel(hottestVoxel());
    }

    /** Empty when none of the structure's voxels has a known dose. */
    public Optional<StructureDose> in(Structure structure) {
        double[] known = new double[patientCase.rows().covered(structure)];
        int count = 0;
        for (int voxel : structure.voxels()) {
            double gy = atVoxel(voxel);
            if (!Double.isNaN(gy)) {
                known[count++] = gy;
            }
        }
        return count == 0
                ? Optional.empty()
                : Optional.of(
                        new StructureDose(structure, known, patientCase.grid().voxelCc()));
    }
}
