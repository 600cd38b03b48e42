package apertura.evaluation.quality;

import apertura.evaluation.Evaluation;
import apertura.model.Case;
import apertura.model.Decimals;
import apertura.model.Metric;
import apertura.model.Structure;
import apertura.structures.DistanceField;
import java.util.Arrays;
import java.util.Optional;

/** Why sparing an organ further has gained nothing. */
public final class Futility {
    /** A mean dose that falls by less than this share of itself, and by less than so many Gy, has not fallen. */
    private static final double LEAST_SHARE = 0.05;

    private static final double LEAST_GY = 0.2;

    /** The penumbra's width, within which no beam can treat a target and miss its neighbour. */
    private static final double PENUMBRA_MM = 5;

    /** Scatter and leakage give about this share of the prescription. */
    private static final double SCATTER = 0.03;

    private Futility() {}

    /** A sentence or two; empty if the organ's mean dose has fallen. */
    public static Optional<String> of(String name, Evaluation before, Evaluation after) {
        Case patientCase = after.dose().patientCase();
        Structure organ = patientCase.structure(name);
        double gy = meanGy(before, name);
        if (gy - meanGy(after, name) >= Math.min(LEAST_GY, LEAST_SHARE * gy) && gy > 0) {
            return Optional.empty();
        }
        DistanceField toTargets = new DistanceField(
                patientCase.grid(),
                after.targets().stream()
                        .flatMapToInt(target -> Arrays.stream(target.structure().voxels()))
                        .toArray(),
                2 * PENUMBRA_MM);
        double near = (double) Arrays.stream(organ.voxels())
                        .filter(voxel -> toTargets.atMm(voxel) <= PENUMBRA_MM)
                        .count()
                / organ.size();
        double prescriptionGy = after.targets().get(0).prescriptionGy();
        String why = gy < SCATTER * prescriptionGy
                ? "it gets little more than scatter and leakage"
                : near * prescriptionGy > gy / 2
                        ? Decimals.fixed(100 * near, 0) + " % of it lies in a target or within "
                                + Decimals.plain(PENUMBRA_MM) + " mm of one"
                        : after.results().stream()
                                .filter(result -> !result.met())
                                .findFirst()
                                .map(missed -> "the missed goal " + missed.goal() + " comes first")
                                .orElse(
                                        "the goals leave no room on these beam angles. Give it a goal, and optimise afresh");
        return Optional.of(name + " keeps its mean dose of " + Decimals.fixed(gy, 1) + " Gy: " + why + ".");
    }

    private static double meanGy(Evaluation evaluation, String name) {
        return evaluation
                .dose()
                .in(evaluation.dose().patientCase().structure(name))
                .map(doses -> doses.value(Metric.Statistic.MEAN))
                .orElse(0.0);
    }
}
