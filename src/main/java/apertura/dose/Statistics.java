package apertura.dose;

import apertura.model.Metric;
import apertura.model.RowMap;
import apertura.model.Target;
import apertura.model.Unit;
import java.util.Arrays;
import java.util.stream.IntStream;

/** A structure's standard figures, over its covered voxels. */
public record Statistics(
        double minGy, double meanGy, double maxGy, double d98Gy, double d95Gy, double d50Gy, double d2Gy) {
    /** The isodose, as a share of the prescription, that conformity is measured on. */
    private static final double REFERENCE_ISODOSE = 0.95;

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

    /** Paddick's conformity index on the 95 % isodose, over the voxels whose dose is known; 1 is a perfect fit. */
    public static double conformity(Dose dose, Target target) {
        double isodoseGy = REFERENCE_ISODOSE * target.prescriptionGy();
        RowMap rows = dose.patientCase().rows();
        double inside = Arrays.stream(target.structure().voxels())
                .filter(v -> dose.atVoxel(v) >= isodoseGy)
                .count();
        double anywhere = IntStream.range(0, rows.voxelCount())
                .filter(v -> dose.atVoxel(v) >= isodoseGy)
                .count();
        return anywhere == 0 ? 0 : inside * inside / (rows.covered(target.structure()) * anywhere);
    }
}
