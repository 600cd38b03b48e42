package apertura.cohort;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;

/** What the page shows of a cohort, gathered case by case. */
final class Overview {
    final Map<String, Figure> goals = new LinkedHashMap<>();
    final Map<String, Figure> quality = new LinkedHashMap<>();
    final Map<String, Curves> dvhs = new LinkedHashMap<>();
    final List<Row> cases = new ArrayList<>();
    /** How many cases took each structure for each name, where the two differ. */
    final Map<String, Integer> matches = new TreeMap<>();

    /** The limit is NaN for a figure that is no goal. */
    record Figure(String unit, double limit, Spread plan, Spread own) {}

    record Curves(List<float[]> plan, List<float[]> own) {}

    /** {@code ownMet} is -1 without a dose of its own. */
    record Row(String name, String failure, long met, int goals, long ownMet, String size, String remarks) {}

    void add(String name, CaseResult result) {
        Judged plan = result.plan();
        Judged own = result.own();
        cases.add(new Row(
                name,
                result.failure(),
                plan == null ? 0 : plan.metCount(),
                plan == null ? 0 : plan.goals().size(),
                own == null ? -1 : own.metCount(),
                result.angles() + ", " + result.apertures(),
                String.join(" ", result.warnings())));
        result.matches().stream()
                .filter(match -> !match.keepsItsName())
                .forEach(match -> matches.merge(match.toString(), 1, Integer::sum));
        if (plan != null) {
            add(name, plan, Figure::plan, Curves::plan);
        }
        if (own != null) {
            add(name, own, Figure::own, Curves::own);
        }
    }

    private void add(
            String name, Judged judged, Function<Figure, Spread> spread, Function<Curves, List<float[]>> curves) {
        for (Judged.GoalValue goal : judged.goals()) {
            spread.apply(goals.computeIfAbsent(
                            goal.goal(), key -> new Figure(goal.unit(), goal.limit(), new Spread(), new Spread())))
                    .add(name, goal.value(), goal.met());
        }
        judged.quality()
                .forEach((title, value) -> spread.apply(quality.computeIfAbsent(
                                title, key -> new Figure("", Double.NaN, new Spread(), new Spread())))
                        .add(name, value, true));
        judged.dvhs()
                .forEach((structure, gy) -> curves.apply(dvhs.computeIfAbsent(
                                structure, key -> new Curves(new ArrayList<>(), new ArrayList<>())))
                        .add(gy));
    }

    List<String> failures() {
        return cases.stream()
                .filter(row -> !row.failure.isEmpty())
                .map(row -> row.name + ": " + row.failure)
                .toList();
    }

    long goalsMet() {
        return cases.stream().mapToLong(Row::met).sum();
    }

    long goalCount() {
        return cases.stream().mapToLong(Row::goals).sum();
    }
}
