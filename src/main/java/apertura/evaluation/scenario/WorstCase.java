package apertura.evaluation.scenario;

import apertura.model.GoalResult;
import java.util.List;

/** One goal in every scenario in which it is judged, the nominal one first.  */
public record WorstCase(List<Judged> scenarios) {
    /** The goal under one shift. */
    public record Judged(Shift shift, GoalResult result) {}

    public WorstCase {
        scenarios = List.copyOf(scenarios);
    }

    public GoalResult nominal() {
        return scenarios.get(0).result();
    }

    /** The first with the least room. */
    public Judged worst() {
        return scenarios.stream()
                .reduce((a, b) -> b.result().margin() < a.result().margin() ? b : a)
                .orElseThrow();
    }

    public boolean metInAll() {
        return worst().result().met();
    }

    public double leastCoveredShare() {
        return scenarios.stream()
                .mapToDouble(s -> s.result().coveredShare())
                .min()
                .orElseThrow();
    }
}
