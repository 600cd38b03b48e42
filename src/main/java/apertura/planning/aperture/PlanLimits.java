package apertura.planning.aperture;

import apertura.model.Plan;
import apertura.model.Settings;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The limits on a plan as a whole: its angles, its least weights and the beams that it must keep. */
public record PlanLimits(CandidateBeams candidates, Settings settings, double openFieldWeight) {

    /** The least weight of an aperture that keeps a required beam in the plan. */
    public double requiredWeight() {
        return Math.max(settings.rules().minWeight(), 0.02 * openFieldWeight);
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
        double least = settings.rules().minWeight();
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
