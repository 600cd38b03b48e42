package apertura.evaluation.quality;

import apertura.dose.Dose;
import apertura.evaluation.Evaluation;
import apertura.evaluation.Statistics;
import apertura.model.Decimals;
import apertura.model.Target;
import apertura.model.Vec3;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.DoubleStream;
import org.jspecify.annotations.Nullable;

/**
 * How well a dose fits its targets. It is measured on the voxels of the outline, or on all without one.
 *
 * @param levels one for each prescription, the highest first
 * @param gradientIndex the volume at half the lowest prescription over that at the whole of it; NaN if none gets it
 * @param homogeneity (D2 − D98) / D50 of the highest target
 * @param far null if no voxel lies so far from the targets
 */
public record Quality(
        List<Level> levels,
        double gradientIndex,
        double homogeneity,
        @Nullable FarSpot far) {
    public static final double FAR_MM = 20;

    private static final double REFERENCE_ISODOSE = 0.95;

    /** Beyond these a plan is called poor. Modulated plans usually stay well inside them. */
    private static final double LEAST_CONFORMITY = 0.6;

    private static final double MOST_FAR_SHARE = 0.85;
    private static final double MOST_INHOMOGENEITY = 0.25;

    /** Paddick's index of the 95 % isodose, with every target of this prescription or more as the volume to treat. */
    public record Level(double prescriptionGy, double conformity) {}

    /**
     * The hottest place away from the targets.
     *
     * @param doseGy the least dose in the hottest 1 cc there
     * @param share of the highest prescription
     * @param atMm the hottest voxel there
     */
    public record FarSpot(double doseGy, double share, Vec3 atMm) {}

    /** Empty without a target. */
    public static Optional<Quality> of(Evaluation evaluation) {
        List<Target> targets = evaluation.targets();
        Dose dose = evaluation.dose();
        if (targets.isEmpty()) {
            return Optional.empty();
        }
        double[] prescribedGy =
                targets.stream().mapToDouble(Target::prescriptionGy).distinct().toArray();
        double lowestGy = prescribedGy[prescribedGy.length - 1];
        Census census = new Census(
                dose,
                targets,
                DoubleStream.concat(
                                Arrays.stream(prescribedGy).map(gy -> REFERENCE_ISODOSE * gy),
                                DoubleStream.of(lowestGy, lowestGy / 2))
                        .toArray());
        List<Level> levels = new ArrayList<>();
        BitSet wanted = new BitSet();
        for (double gy : prescribedGy) {
            targets.stream()
                    .filter(target -> target.prescriptionGy() == gy)
                    .flatMapToInt(target -> Arrays.stream(target.structure().voxels()))
                    .filter(voxel -> !Double.isNaN(dose.atVoxel(voxel)))
                    .forEach(wanted::set);
            double covered = wanted.stream()
                    .filter(voxel -> dose.atVoxel(voxel) >= REFERENCE_ISODOSE * gy)
                    .count();
            levels.add(new Level(
                    gy, covered == 0 ? 0 : covered * covered / wanted.cardinality() / census.count(levels.size())));
        }
        int whole = census.count(levels.size());
        return Optional.of(new Quality(
                List.copyOf(levels),
                whole == 0 ? Double.NaN : (double) census.count(levels.size() + 1) / whole,
                dose.in(targets.get(0).structure())
                        .map(doses -> Statistics.of(doses).homogeneity())
                        .orElse(Double.NaN),
                census.far(prescribedGy[0])));
    }

    public double conformity(double prescriptionGy) {
        return levels.stream()
                .filter(level -> level.prescriptionGy == prescriptionGy)
                .mapToDouble(Level::conformity)
                .findFirst()
                .orElse(Double.NaN);
    }

    /** The mean over the levels. */
    public double conformity() {
        return levels.stream().mapToDouble(Level::conformity).average().orElse(Double.NaN);
    }

    /** A sentence that names each poor figure, if there is one. */
    public Optional<String> criticism() {
        List<String> faults = new ArrayList<>();
        if (conformity() < LEAST_CONFORMITY) {
            faults.add("its conformity is " + Decimals.fixed(conformity(), 2));
        }
        if (far != null && far.share > MOST_FAR_SHARE) {
            faults.add(Decimals.fixed(100 * far.share, 0) + "% of the prescription lies over " + Decimals.plain(FAR_MM)
                    + " mm from the targets");
        }
        if (homogeneity > MOST_INHOMOGENEITY) {
            faults.add("its target dose is uneven (" + Decimals.fixed(homogeneity, 2) + ")");
        }
        return faults.isEmpty()
                ? Optional.empty()
                : Optional.of("Whatever the goals say, this dose is poor: " + String.join(", and ", faults) + ".");
    }

    /** Each figure's name and its value as text, the same in the terminal, the window and the report. */
    public Map<String, String> figures() {
        Map<String, String> figures = new LinkedHashMap<>();
        levels.forEach(level -> figures.put(
                "Conformity at " + Decimals.plain(level.prescriptionGy) + " Gy", index(level.conformity, 2)));
        figures.put("Gradient index", index(gradientIndex, 1));
        figures.put("Homogeneity", index(homogeneity, 2));
        if (far != null) {
            figures.put(
                    "Hottest 1 cc beyond " + Decimals.plain(FAR_MM) + " mm",
                    Decimals.fixed(far.doseGy, 1) + " Gy (" + Decimals.fixed(100 * far.share, 0) + "%)");
        }
        return figures;
    }

    private static String index(double value, int places) {
        return Double.isFinite(value) ? Decimals.fixed(value, places) : "none";
    }
}
