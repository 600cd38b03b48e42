package apertura.dose;

import apertura.model.Case;
import apertura.model.DoseGrid;
import apertura.model.Grid;
import apertura.model.Structure;
import apertura.model.Vec3;

/** A dose on a grid of its own, as an RT Dose has it. */
final class StoredDose extends Dose {
    /** With voxels under this share of the case's, a peak can hide between the case's voxel centres. */
    private static final double FINER = 0.9;

    private final DoseGrid stored;

    StoredDose(Case patientCase, DoseGrid stored) {
        super(patientCase);
        this.stored = stored;
    }

    @Override
    public double atVoxel(int voxel) {
        return at(patientCase().grid().centreMm(voxel));
    }

    @Override
    public double at(Vec3 pointMm) {
        return stored.at(pointMm.x(), pointMm.y(), pointMm.z());
    }

    @Override
    public double between(double xMm, double yMm, double zMm) {
        return stored.at(xMm, yMm, zMm);
    }

    @Override
    Nodes nodes() {
        return new Nodes(stored.grid(), stored.planesMm());
    }

    @Override
    public Vec3 hottestMm() {
        return stored.hottestMm();
    }

    @Override
    public int hottestVoxel() {
        return patientCase().grid().nearestVoxel(stored.hottestMm());
    }

    @Override
    public double maxGy() {
        return stored.maxGy();
    }

    @Override
    void raisePeak(Structure structure, double[] dosesGy, int count) {
        Grid grid = patientCase().grid();
        Grid own = stored.grid();
        if (own.voxelCc() > FINER * grid.voxelCc()) {
            return;
        }
        int hottest = 0;
        for (int i = 1; i < count; i++) {
            hottest = dosesGy[i] > dosesGy[hottest] ? i : hottest;
        }
        for (int node = 0; node < own.voxelCount(); node++) {
            if (stored.gy()[node] > dosesGy[hottest]) {
                Vec3 centre = own.centreMm(node);
                boolean inside = structure.contains(
                        grid.voxelAt(new Vec3(centre.x(), centre.y(), stored.planesMm()[own.iz(node)])));
                dosesGy[hottest] = inside ? stored.gy()[node] : dosesGy[hottest];
            }
        }
    }
}
