package apertura.dose;

import apertura.model.Case;
import apertura.model.DoseGrid;
import apertura.model.Vec3;

/** A dose on a grid of its own, as an RT Dose has it. */
final class StoredDose extends Dose {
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
}
