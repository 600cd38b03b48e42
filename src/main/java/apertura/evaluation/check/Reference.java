package apertura.evaluation.check;

import apertura.delivery.Delivery;
import apertura.dose.Dose;
import apertura.dose.DoseCalculator;
import apertura.model.DoseGrid;
import apertura.model.Grid;
import apertura.model.Plan;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * The dose that a second check is held against.
 *
 * @param beamsGy given some voxels, each beam's mean dose in them; null if only the sum is known
 */
public record Reference(DoseGrid dose, @Nullable Function<int[], double[]> beamsGy) {
    public static Reference of(DoseGrid dose) {
        return new Reference(dose, null);
    }

    /** One of our plans' own dose. */
    public static Reference of(DoseCalculator calculator, Plan plan, Delivery delivery, Dose dose) {
        return new Reference(onGrid(dose), voxels -> calculator.beamsGy(plan, delivery, voxels));
    }

    /** An unknown dose becomes 0, which gamma passes over. */
    static DoseGrid onGrid(Dose dose) {
        Grid grid = dose.ownGrid();
        float[] gy = new float[grid.voxelCount()];
        for (int voxel = 0; voxel < gy.length; voxel++) {
            double here = dose.isStored() ? dose.at(grid.centreMm(voxel)) : dose.atVoxel(voxel);
            gy[voxel] = Double.isNaN(here) ? 0 : (float) here;
        }
        return new DoseGrid(grid, grid.planesMm(), gy);
    }
}
