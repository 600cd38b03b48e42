package apertura.planning.auto;

import apertura.model.BeamAngle;
import apertura.planning.aperture.CandidateBeams;
import apertura.planning.aperture.ShapePrice;
import apertura.planning.aperture.WeightedAperture;
import apertura.planning.objective.PenaltyWeights;
import apertura.planning.problem.PlanningProblem;
import apertura.planning.run.RunLog;
import apertura.planning.sample.SampledProblem;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.BiConsumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Chooses beams by the cost that free fluence reaches on them. Evenly spread sets are hard to beat around a central target,
 * and what is left after dropping the weakest of many beams wins elsewhere, so both kinds compete.
 */
final class AngleChoice {
    private static final int ROTATIONS = 4;
    private static final int WIDE = 18;
    private static final int ROUNDS = 6;
    private static final int ROUNDS_AFTER_DROP = 2;

    /** An angle pays if the cost rises by this share without it. */
    private static final double WORTH = 0.015;

    private final PlanningProblem problem;
    private final RunLog log;
    private final CandidateBeams candidates;
    private final PenaltyWeights penaltyWeights;
    private final ShapePrice price;
    private final BiConsumer<String, FreeFluence> show;

    /** {@code show} hears of each round on the first set. */
    AngleChoice(
            PlanningProblem problem,
            RunLog log,
            PenaltyWeights penaltyWeights,
            ShapePrice price,
            BiConsumer<String, FreeFluence> show) {
        this.problem = problem;
        this.log = log;
        this.penaltyWeights = penaltyWeights;
        this.price = price;
        this.show = show;
        candidates = problem.candidates();
    }

    /** So many beams or, if {@code fewerAllowed}, only those of them that pay. */
    FreeFluence choose(int count, boolean fewerAllowed) {
        List<List<Integer>> sets = IntStream.range(0, ROTATIONS)
                .mapToObj(r -> evenlySpread(count, r / (double) ROTATIONS))
                .distinct()
                .toList();
        log.prepare(sets.get(0), problem.model()::matrix);
        FreeFluence first = opened(sets.get(0));
        for (int k = 0; k < ROUNDS && log.iterationsLeft() > 0; k++) {
            first.round(false);
            show.accept("Choosing angles", first);
        }
        if (log.iterationsLeft() <= 0 || count == candidates.required().size()) {
            return first;
        }
        List<FreeFluence> rivals = problem.workers()
                .map(sets.size(), s -> s == 0 ? narrowed(count, first) : improved(opened(sets.get(s)), ROUNDS));
        if (log.stopRequested()) {
            return first;
        }

        FreeFluence best = Stream.concat(Stream.of(first), rivals.stream())
                .min(Comparator.comparingDouble(FreeFluence::cost))
                .orElseThrow();
        return fewerAllowed ? paying(best) : best;
    }

    /** The required beams, and the coplanar ones nearest to directions that cross at equal angles and oppose no other. */
    private List<Integer> evenlySpread(int count, double rotation) {
        List<BeamAngle> wanted = new ArrayList<>();
        for (int i = 0; i < count; i++) {
            wanted.add(new BeamAngle((i + 2 * rotation) * 180 / count + 180 * (i % 2), 0));
        }
        List<Integer> beams = new ArrayList<>(candidates.required());
        for (int beam : candidates.required()) {
            wanted.remove(Collections.min(wanted, Comparator.comparingDouble(candidates.angle(beam)::degreesTo)));
        }
        for (BeamAngle angle : wanted) {
            IntStream.range(0, candidates.size())
                    .boxed()
                    .filter(beam -> !beams.contains(beam))
                    .min(Comparator.comparingLong(
                            beam -> Math.round(1e3 * candidates.angle(beam).degreesTo(angle))))
                    .ifPresent(beams::add);
        }
        return beams.stream().sorted().toList();
    }

    /** From a wide set, which is evenly spread as far as the case's beams are coplanar. */
    private FreeFluence narrowed(int count, FreeFluence fallback) {
        Set<Integer> wide = new TreeSet<>(candidates.required());
        boolean coplanar = IntStream.range(0, candidates.size())
                .allMatch(beam -> candidates.angle(beam).couchDeg() == 0);
        if (coplanar && count <= WIDE / 2) {
            wide.addAll(evenlySpread(WIDE / 2, 0));
            wide.addAll(evenlySpread(WIDE / 2, 0.5));
        } else {
            wide.addAll(candidates.spread(count + WIDE));
        }
        if (wide.size() <= count) {
            return fallback;
        }
        FreeFluence fluence = improved(opened(List.copyOf(wide)), ROUNDS);
        while (fluence.beams().size() > count && !log.stopRequested()) {
            fluence = improved(without(fluence, 1 + (fluence.beams().size() - count) / 4), ROUNDS_AFTER_DROP);
        }
        // Afresh, so that its cost compares with those of the other sets.
        return improved(opened(fluence.beams()), log.stopRequested() ? 0 : ROUNDS);
    }

    private FreeFluence paying(FreeFluence from) {
        FreeFluence kept = from;
        while (kept.beams().size() > Math.max(1, candidates.required().size()) && !log.stopRequested()) {
            FreeFluence all = kept;
            FreeFluence fewer = without(all, 1);
            problem.workers().map(2, i -> improved(i == 0 ? all : fewer, ROUNDS / 2));

            if (fewer.cost() > (1 + WORTH) * all.cost()) {
                break;
            }
            kept = fewer;
        }
        return kept;
    }

    /** Without the beams that give the targets the least mean square dose. */
    private FreeFluence without(FreeFluence fluence, int count) {
        SampledProblem model = fluence.model();
        Map<Integer, Double> strengths = new TreeMap<>();
        for (int beam : fluence.beams()) {
            float[] dose = model.matrix(beam).times(fluence.of(beam), 0);
            double sum = 0;
            for (int row = 0; row < dose.length; row++) {
                sum += model.prescribedGy()[row] > 0 ? model.tissueShares()[row] * dose[row] * dose[row] : 0;
            }
            strengths.put(beam, candidates.required().contains(beam) ? Double.POSITIVE_INFINITY : sum);
        }
        return fluence.on(
                model,
                strengths.entrySet().stream()
                        .sorted(Map.Entry.comparingByValue())
                        .skip(count)
                        .map(Map.Entry::getKey)
                        .sorted()
                        .toList());
    }

    private FreeFluence opened(List<Integer> beams) {
        double weight = problem.scales().openFieldWeight() / beams.size();
        return FreeFluence.from(
                problem,
                problem.model(),
                penaltyWeights,
                price,
                beams.stream()
                        .map(beam -> new WeightedAperture(beam, candidates.openField(beam), weight))
                        .toList());
    }

    private FreeFluence improved(FreeFluence fluence, int rounds) {
        for (int k = 0; k < rounds && !log.stopRequested(); k++) {
            fluence.round(false);
        }
        return fluence;
    }
}
