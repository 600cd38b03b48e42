package apertura.model;

import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.function.ToDoubleFunction;

/**
 * The dose on which a goal is judged. Each course is converted alone, voxel by voxel, and then they are added.
 *
 * @param recovery the share of the earlier doses, from 0 to 1, that no longer counts
 */
public record Basis(Weighting weighting, List<GivenDose> priors, double recovery) {
    /** The dose as it stands. */
    public static final Basis PLAIN = of(Weighting.PHYSICAL);

    public static Basis of(Weighting weighting) {
        return new Basis(weighting, List.of(), 0);
    }

    public boolean isPlain() {
        return weighting.isPhysical() && priors.isEmpty();
    }

    /** What still counts of the earlier doses at a point; NaN where one of them is unknown, or else 0 for that one. */
    public ToDoubleFunction<Vec3> earlierGy(boolean unknownAsNone) {
        List<DoubleUnaryOperator> conversions = priors.stream()
                .map(prior -> weighting.from(prior.weighting(), prior.fractions(), prior.name()))
                .toList();
        return point -> {
            double sum = 0;
            for (int p = 0; p < priors.size(); p++) {
                double gy = priors.get(p).at(point.x(), point.y(), point.z());
                sum += unknownAsNone && Double.isNaN(gy)
                        ? 0
                        : conversions.get(p).applyAsDouble(gy);
            }
            return (1 - recovery) * sum;
        };
    }

    /** "EQD2 with alpha/beta 2 Gy, with the earlier dose less 25%"; empty if it is plain. */
    public String describe() {
        return isPlain()
                ? ""
                : weighting
                        + (priors.isEmpty() ? "" : ", including the earlier dose" + (priors.size() > 1 ? "s" : ""))
                        + (recovery > 0 ? " less " + Decimals.plain(100 * recovery) + "%" : "");
    }
}
