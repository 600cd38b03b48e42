package apertura.evaluation;

import apertura.dose.StructureDose;
import apertura.model.Metric;
import apertura.model.Unit;

/** A structure's standard figures, over its covered voxels. */
public record Statistics(
        double minGy, double meanGy, double maxGy, double d98Gy, double d95Gy, double d50Gy, double d2Gy) {

    public static Statistics of(StructureDose dose) {
        return new Statistics(
                dose.value(Metric.Statistic.MIN),
                dose.value(Metric.Statistic.MEAN),
                dose.value(Metric.Statistic.MAX),
                at(dose, 98),
                at(dose, 95),
                at(dose, 50),
                at(dose, 2));
    }

    private static double at(StructureDose dose, double percent) {
        return dose.value(new Metric.DoseAtVolume(percent, Unit.PERCENT));
    }

    /** The homogeneity index (D2 − D98) / D50; 0 is a flat dose. */
    public double homogeneity() {
        return (d2Gy - d98Gy) / d50Gy;
    }
}
