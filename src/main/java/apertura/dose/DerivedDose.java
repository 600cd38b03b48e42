package apertura.dose;

import apertura.model.Case;
import java.util.function.IntToDoubleFunction;
import org.jspecify.annotations.Nullable;

/** A dose that follows from others, at the voxels' centres and, where that is given, between them. */
final class DerivedDose extends Dose {
    private final Nodes nodes;
    private final IntToDoubleFunction voxels;
    private final @Nullable Field points;

    DerivedDose(Case patientCase, Nodes nodes, IntToDoubleFunction voxels, @Nullable Field points) {
        super(patientCase);
        this.nodes = nodes;
        this.voxels = voxels;
        this.points = points;
    }

    @Override
    public double atVoxel(int voxel) {
        return voxels.applyAsDouble(voxel);
    }

    @Override
    public double between(double xMm, double yMm, double zMm) {
        return points == null ? super.between(xMm, yMm, zMm) : points.at(xMm, yMm, zMm);
    }

    @Override
    Nodes nodes() {
        return nodes;
    }
}
