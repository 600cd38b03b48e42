package apertura.ui.viewmodel;

import apertura.dose.Dose;
import apertura.model.Plan;

/** A plan's dose with its hot spot, which takes a pass over every voxel to find. */
public record DoseMap(Plan plan, Dose dose, int hottestVoxel) {
    static DoseMap of(Plan plan, Dose dose) {
        return new DoseMap(plan, dose, dose.hottestVoxel());
    }

    public double maxGy() {
        return dose.atVoxel(hottestVoxel);
    }
}
