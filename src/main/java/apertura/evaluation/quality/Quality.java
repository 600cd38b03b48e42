package apertura.evaluation.quality;

import apertura.dose.Dose;
import apertura.evaluation.Evaluation;
import apertura.evaluation.Statistics;
import apertura.model.BeamAngle;
import apertura.model.ClinicPlan;
import apertura.model.Decimals;
import apertura.model.Plan;
import apertura.model.PlanBeam;
import apertura.model.Target;
import apertura.model.TreatmentBeam;
import apertura.model.Vec3;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * How well a dose fits its targets. It is measured on the voxels of the outline, or on all without one.
 *
 * @param levels one for each prescription, the highest first
 * @param gradientIndex the volume at half the lowest prescription over that at the whole of it; NaN if none gets it
 * @param homogeneity (D2 − D98) / D50 of the highest target
 * @param peaked the target is meant to be uneven; see {@link Evaluation#peaksAsMeant}
 * @param far null if no voxel lies so far from the targets
 */
public record Quality(
        List<Level> levels,
        double gradientIndex,
        double homogeneity,
        @Nullable FarSpot far,
        boolean peaked) {
    public static final double FAR_MM = 20;

    private static final double REFERENCE_ISODOSE = 0.95;

    /** Beams whose axes lie within this angle of one line are a pair of tangents, or of opposed fields. */
    private static final double OPPOSED_DEG = 30;

    /** Beyond these a figure is remarked on. Modulated plans usually stay well inside them. */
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
                census.far(prescribedGy[0]),
                evaluation.peaksAsMeant()));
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

    /** The directions of a plan's beams, at every control point. */
    public static List<BeamAngle> anglesOf(Plan plan) {
        return Stream.concat(
                        plan.beams().stream().map(PlanBeam::angle),
                        plan.arcs().stream()
                                .flatMap(arc -> arc.points().stream())
                                .map(point -> point.angle()))
                .toList();
    }

    /** Empty where they are not known, or where the gantry moves. */
    public static List<BeamAngle> anglesOf(@Nullable ClinicPlan plan) {
        return plan == null || plan.beams().stream().anyMatch(TreatmentBeam::isArc)
                ? List.of()
                : plan.beams().stream().map(beam -> beam.geometry().angle()).toList();
    }

    private static boolean areOpposed(List<BeamAngle> angles) {
        return !angles.isEmpty()
                && angles.stream()
                        .allMatch(one -> angles.stream()
                                .allMatch(
                                        other -> Math.abs(Math.IEEEremainder(one.gantryDeg() - other.gantryDeg(), 180))
                                                <= OPPOSED_DEG));
    }

    /**
     * A sentence on each figure that is out of the ordinary for beams from these directions. Tangents treat all that lies
     * between them, so they are not expected to conform.
     */
    public List<String> criticism(List<BeamAngle> angles) {
        List<String> faults = new ArrayList<>();
        boolean conforms = !areOpposed(angles);
        if (conforms && far != null && far.share > MOST_FAR_SHARE) {
            faults.add("A hot spot of " + Decimals.fixed(far.doseGy, 1) + " Gy (" + Decimals.fixed(100 * far.share, 0)
                    + "% of the prescription) lies in normal tissue, more than " + Decimals.plain(FAR_MM)
                    + " mm from any target, " + far.atMm.asPlace() + ".");
        }
        if (conforms && conformity() < LEAST_CONFORMITY) {
            faults.add("The 95% isodose does not follow the targets closely: the conformity index is "
                    + Decimals.fixed(conformity(), 2) + ".");
        }
        if (!peaked && homogeneity > MOST_INHOMOGENEITY) {
            faults.add("The dose in the target is uneven: the homogeneity index is " + Decimals.fixed(homogeneity, 2)
                    + ".");
        }
        return faults;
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
