package apertura.planning.aperture;

import apertura.model.Machine;
import apertura.model.Plan;
import apertura.model.Setting;
import apertura.model.Settings;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;

/** The limits on a plan as a whole: its angles, its least weights and the beams that it must keep. */
public record PlanLimits(CandidateBeams candidates, Settings settings, double openFieldWeight, double leastWeight) {
    /** Below about this many monitor units a linac's output is neither steady nor proportional. */
    private static final double USUAL_LEAST_MU = 2;

    /** The usual least MU never asks for more than this many open fields, whatever the calibration. */
    private static final double MOST_USUAL = 0.05;

    public static PlanLimits of(
            ToDoubleFunction<Machine> muPerWeight,
            CandidateBeams candidates,
            Settings settings,
            double openFieldWeight,
            int fractions,
            boolean withUsualLeastMu) {
        Machine machine = Objects.requireNonNullElse(settings.machine(), Machine.GENERIC);
        double leastMu =
                Math.max(settings.amount(Setting.MIN_MU), machine.limits().minMu());
        boolean usual = withUsualLeastMu && settings.get(Setting.MIN_MU) == null;
        double least = settings.rules().minWeight();
        if (leastMu > 0 || usual) {
            double weightPerMu = fractions / muPerWeight.applyAsDouble(machine);
            least = Math.max(least, leastMu * weightPerMu);
            least = Math.max(least, usual ? Math.min(USUAL_LEAST_MU * weightPerMu, MOST_USUAL * openFieldWeight) : 0);
        }
        return new PlanLimits(candidates, settings, openFieldWeight, least);
    }

    /** The least weight of an aperture that keeps a required beam in the plan. */
    public double requiredWeight() {
        return Math.max(leastWeight, 0.02 * openFieldWeight);
    }

    public int maxAngles() {
        return Math.min(candidates.size(), Objects.requireNonNullElse(settings.maxAngles(), Integer.MAX_VALUE));
    }

    /** The start plan's apertures, made legal, the lightest dropped where it breaks a limit. None without one. */
    public List<WeightedAperture> start(@Nullable Plan start, int maxApertures) {
        List<WeightedAperture> all = start == null ? List.of() : candidates.fromPlan(start);
        Set<Integer> beams = new HashSet<>(candidates.required());
        List<WeightedAperture> kept = new ArrayList<>();
        for (WeightedAperture segment : all.stream()
                .sorted(Comparator.comparingDouble(s -> -s.weight()))
                .toList()) {
            long reserved = candidates.required().stream()
                    .filter(b -> b != segment.beam() && kept.stream().noneMatch(s -> s.beam() == b))
                    .count();
            if (kept.size() + reserved < maxApertures
                    && (beams.contains(segment.beam()) || beams.size() < maxAngles())) {
                beams.add(segment.beam());
                kept.add(segment);
            }
        }
        return kept;
    }

    /** Each weight rounded to the nearer of nothing and the least weight; a required beam keeps its heaviest. */
    public List<WeightedAperture> deliverable(List<WeightedAperture> segments) {
        double least = leastWeight;
        double heaviest =
                segments.stream().mapToDouble(WeightedAperture::weight).max().orElse(0);
        List<WeightedAperture> kept = new ArrayList<>();
        for (WeightedAperture segment : segments) {
            if (candidates.required().contains(segment.beam())
                    && segments.stream().noneMatch(s -> s.beam() == segment.beam() && s.weight() > segment.weight())) {
                kept.add(segment.withWeight(Math.max(segment.weight(), requiredWeight())));
            } else if (segment.weight() >= Math.min(heaviest, least / 2)) {
                kept.add(segment.withWeight(Math.max(segment.weight(), least)));
            }
        }
        return kept;
    }
}
