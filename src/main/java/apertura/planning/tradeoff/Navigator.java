package apertura.planning.tradeoff;

import apertura.dose.Dose;
import apertura.evaluation.Evaluation;
import apertura.model.Decimals;
import apertura.model.Goal;
import apertura.model.GoalResult;
import java.util.Arrays;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.IntToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Moves among the blends of a set. A blend is its shares, one for each plan; a set that has grown since takes them too.
 *
 * @param locksGy by an objective's number, the value than which it may not get worse
 */
public record Navigator(Surface surface, Map<Integer, Double> locksGy) {
    /** A goal is aimed this far inside its limit, so that rounding cannot lose it. */
    private static final double ROOM_GY = 0.03;

    /** A smaller change of an objective is not mentioned. */
    private static final double NOTED_GY = 0.03;

    /** How far an objective can go under the other objectives' locks. */
    public record Reach(double bestGy, double worstGy) {}

    /**
     * What a step in one objective does.
     *
     * @param changesGy of every objective, that one included
     */
    public record Price(int objective, double[] changesGy) {
        /** "-1.0 Gy costs Cord mean +0.30, PTV coldest 5% -0.10", the dearest first. */
        public String describe(List<Objective> objectives) {
            IntToDoubleFunction lossGy = o -> objectives.get(o).sign() * changesGy[o];
            if (lossGy.applyAsDouble(objective) > -NOTED_GY) {
                return "at its best";
            }
            String costs = IntStream.range(0, changesGy.length)
                    .boxed()
                    .filter(o -> lossGy.applyAsDouble(o) >= NOTED_GY)
                    .sorted(Comparator.comparingDouble(o -> -lossGy.applyAsDouble(o)))
                    .map(o -> objectives.get(o).name() + " " + signed(changesGy[o], 2))
                    .collect(Collectors.joining(", "));
            return signed(changesGy[objective], 1) + " Gy costs " + (costs.isEmpty() ? "nothing" : costs);
        }

        private static String signed(double gy, int places) {
            return (gy < 0 ? "" : "+") + Decimals.fixed(gy, places);
        }
    }

    /**
     * How a missed goal can be met.
     *
     * @param giving the result of the goal that must give, or null if none must
     * @param givesGy by how much its deciding dose then lies further out than its limit, or than it does now
     * @param shares of the blend that meets it; null if none was found
     */
    public record Concession(Goal missed, @Nullable GoalResult giving, double givesGy, double @Nullable [] shares) {
        @Override
        public String toString() {
            if (shares == null) {
                return missed + " is missed, and no blend of this set meets it at the cost of one other goal.";
            }
            return missed + " is missed. "
                    + (giving == null
                            ? "Another blend meets it, and no goal need give."
                            : "It is met if " + giving.goal() + " gives " + Decimals.fixed(givesGy, 1) + " Gy, to "
                                    + giving.goal().metric().unit().after(Decimals.fixed(giving.value(), 1)) + ".");
        }
    }

    public Navigator {
        locksGy = Map.copyOf(locksGy);
    }

    private BlendProgram locked(int except) {
        BlendProgram program = new BlendProgram(surface);
        new TreeMap<>(locksGy).forEach((o, gy) -> {
            if (o != except) {
                program.atMost(
                        surface.figures().get(o), surface.objectives().get(o).sign() * gy, BlendProgram.FIRST, true);
            }
        });
        return program;
    }

    /** The goals that the balanced plan meets. */
    private Stream<Surface.Measure> kept() {
        return surface.misses().stream().filter(miss -> miss.values()[0] <= 0);
    }

    /** The objective goes as near to the value as the locks allow, and the others share the cost. It breaks a goal only if it must. */
    public double[] moved(double[] from, int objective, double toGy) {
        Surface.Measure figure = surface.figures().get(objective);
        BlendProgram program =
                locked(objective).at(figure, surface.objectives().get(objective).sign() * toGy, BlendProgram.SECOND);
        kept().forEach(miss -> program.atMost(miss, 0, BlendProgram.THIRD, false));
        return program.nearest(from, figure);
    }

    public Reach reach(int objective) {
        Surface.Measure figure = surface.figures().get(objective);
        Objective own = surface.objectives().get(objective);
        if (locksGy.keySet().stream().allMatch(other -> other == objective)) {
            DoubleSummaryStatistics all = Arrays.stream(figure.values()).summaryStatistics();
            return new Reach(own.sign() * all.getMin(), own.sign() * all.getMax());
        }
        return new Reach(
                own.valueGy(surface.glimpse(locked(objective).extreme(figure, 1))),
                own.valueGy(surface.glimpse(locked(objective).extreme(figure, -1))));
    }

    /** Of making the objective 1 Gy better, or as much of that as is in reach. */
    public Price price(double[] from, int objective) {
        double[] beforeGy = surface.valuesGy(surface.glimpse(from));
        double[] afterGy = surface.valuesGy(surface.glimpse(moved(
                from,
                objective,
                beforeGy[objective] - surface.objectives().get(objective).sign())));
        return new Price(
                objective,
                IntStream.range(0, afterGy.length)
                        .mapToDouble(o -> afterGy[o] - beforeGy[o])
                        .toArray());
    }

    /** The blend nearest to the balanced plan that meets these further goals, or comes as near as the set's own goals allow. */
    public double[] holding(List<Goal> holds) {
        BlendProgram program = locked(-1);
        kept().forEach(miss -> program.atMost(miss, 0, BlendProgram.FIRST, false));
        holds.forEach(hold -> program.atMost(Surface.miss(hold, surface.doses()), -ROOM_GY, BlendProgram.SECOND, true));
        return program.nearest(surface.only(0), null);
    }

    /** For each goal that the blend misses, the least that one other must give, the rest getting no worse than their limits or than they are. */
    public List<Concession> concessions(double[] from) {
        Dose now = surface.glimpse(from);
        double[] missGy = surface.misses().stream()
                .mapToDouble(miss -> Math.max(0, miss.of().applyAsDouble(now)))
                .toArray();
        return IntStream.range(0, missGy.length)
                .filter(g -> missGy[g] > 0)
                .mapToObj(missed -> {
                    double[] allowedGy = missGy.clone();
                    allowedGy[missed] = 0;
                    return IntStream.range(0, missGy.length)
                            .filter(g -> g != missed)
                            .boxed()
                            .flatMap(giving -> concession(missed, giving, allowedGy).stream())
                            .min(Comparator.comparingDouble(Concession::givesGy))
                            .orElseGet(() -> new Concession(surface.goals().get(missed), null, Double.NaN, null));
                })
                .toList();
    }

    private Optional<Concession> concession(int missed, int giving, double[] allowedGy) {
        List<Surface.Measure> misses = surface.misses();
        if (Arrays.stream(misses.get(missed).values()).allMatch(gy -> gy > 0)) {
            return Optional.empty();
        }
        BlendProgram program = new BlendProgram(surface);
        IntStream.range(0, misses.size())
                .filter(g -> g != giving)
                .forEach(g -> program.atMost(
                        misses.get(g), allowedGy[g] - (g == missed ? ROOM_GY : 0), BlendProgram.FIRST, g == missed));
        double[] shares = program.extreme(misses.get(giving), 1);
        Dose dose = surface.glimpse(shares);
        IntToDoubleFunction beyondGy = g -> misses.get(g).of().applyAsDouble(dose) - allowedGy[g];
        if (IntStream.range(0, misses.size())
                .anyMatch(g -> g != giving && beyondGy.applyAsDouble(g) > (g == missed ? 0 : ROOM_GY))) {
            return Optional.empty();
        }
        Goal goal = surface.goals().get(giving);
        double givesGy = Math.max(0, beyondGy.applyAsDouble(giving));
        return Optional.of(new Concession(
                surface.goals().get(missed),
                givesGy == 0
                        ? null
                        : Evaluation.known(dose, dose.patientCase().structure(goal.structure()), goal)
                                .judge(goal),
                givesGy,
                shares));
    }
}
