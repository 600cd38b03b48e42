package apertura.planning.tradeoff;

import apertura.dose.Dose;
import apertura.evaluation.Evaluation;
import apertura.model.BadInputException;
import apertura.model.Decimals;
import apertura.model.Goal;
import apertura.model.GoalResult;
import apertura.model.Structure;
import java.util.Arrays;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.HashMap;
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

    /** So many steps of sparing take an organ to the end of its reach. */
    private static final double STEPS = 3;

    /** How far an objective can go under the other objectives' locks. */
    public record Reach(double bestGy, double worstGy) {}

    /**
     * What a step in one objective does.
     *
     * @param changesGy of every objective, that one included
     * @param broken the goals that hold before the step and not after it
     */
    public record Price(int objective, double[] changesGy, List<Goal> broken) {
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
            return signed(changesGy[objective], 1) + " Gy costs " + (costs.isEmpty() ? "nothing" : costs)
                    + broken.stream().map(goal -> "; breaks " + goal).collect(Collectors.joining());
        }

        private static String signed(double gy, int places) {
            return (gy < 0 ? "" : "+") + Decimals.fixed(gy, places);
        }
    }

    /**
     * How a missed goal can be met.
     *
     * @param giving the goals that must give for it
     * @param shares of the blend that meets it; null if the set has none
     */
    public record Concession(Goal missed, List<Giving> giving, double @Nullable [] shares) {
        @Override
        public String toString() {
            return missed + " is missed"
                    + (shares == null
                            ? ", and no blend of this set meets it."
                            : giving.isEmpty()
                                    ? ". Another blend meets it, and no goal need give."
                                    : giving.stream()
                                            .map(Giving::toString)
                                            .collect(Collectors.joining(", and ", ". It is met if ", ".")));
        }

        private double totalGy() {
            return giving.stream().mapToDouble(Giving::gy).sum();
        }
    }

    /** A goal's result after it has given way, and by how much its deciding dose then lies beyond its limit, or beyond where it is now. */
    public record Giving(GoalResult result, double gy) {
        @Override
        public String toString() {
            return result.goal() + " gives " + Decimals.fixed(gy, gy < 0.1 ? 2 : 1) + " Gy, to "
                    + result.goal().metric().unit().after(Decimals.fixed(result.value(), 1));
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

    /** From the balanced plan, with each organ's mean lowered by so many steps, or raised by a negative number, and then locked. */
    public double[] spared(Map<Structure, Integer> steps) {
        Map<Integer, Double> locks = new HashMap<>(locksGy);
        double[] shares = surface.only(0);
        for (Map.Entry<Structure, Integer> organ : steps.entrySet()) {
            int o = IntStream.range(0, surface.objectives().size())
                    .filter(i -> surface.objectives().get(i).kind() == Objective.Kind.MEAN
                            && surface.objectives().get(i).structure().equals(organ.getKey()))
                    .findFirst()
                    .orElseThrow(() -> new BadInputException(organ.getKey().name()
                            + " has no slider in this set, so it cannot be spared; hold it with navigate"));
            double balancedGy = surface.figures().get(o).values()[0];
            double endGy = organ.getValue() > 0 ? reach(o).bestGy() : reach(o).worstGy();
            double toGy = balancedGy + (endGy - balancedGy) * Math.min(1, Math.abs(organ.getValue()) / STEPS);
            shares = new Navigator(surface, locks).moved(shares, o, toGy);
            locks.put(o, toGy);
        }
        return shares;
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
        Dose before = surface.glimpse(from);
        double[] beforeGy = surface.valuesGy(before);
        Dose after = surface.glimpse(moved(
                from,
                objective,
                beforeGy[objective] - surface.objectives().get(objective).sign()));
        double[] afterGy = surface.valuesGy(after);
        return new Price(
                objective,
                IntStream.range(0, afterGy.length)
                        .mapToDouble(o -> afterGy[o] - beforeGy[o])
                        .toArray(),
                IntStream.range(0, surface.goals().size())
                        .filter(g -> surface.misses().get(g).of().applyAsDouble(after) > NOTED_GY
                                && surface.misses().get(g).of().applyAsDouble(before) <= 0)
                        .mapToObj(surface.goals()::get)
                        .toList());
    }

    /** The blend nearest to the balanced plan that meets these further goals, or comes as near as the set's own goals allow. */
    public double[] holding(List<Goal> holds) {
        BlendProgram program = locked(-1);
        kept().forEach(miss -> program.atMost(miss, 0, BlendProgram.FIRST, false));
        holds.forEach(hold -> program.atMost(Surface.miss(hold, surface.doses()), -ROOM_GY, BlendProgram.SECOND, true));
        return program.nearest(surface.only(0), null);
    }

    /** For each goal that the blend misses, the least that one other must give or, failing that, that several must. */
    public List<Concession> concessions(double[] from) {
        Dose now = surface.glimpse(from);
        double[] missGy = surface.misses().stream()
                .mapToDouble(miss -> Math.max(0, miss.of().applyAsDouble(now)))
                .toArray();
        return IntStream.range(0, missGy.length)
                .filter(g -> missGy[g] > 0)
                .mapToObj(missed -> IntStream.range(0, missGy.length)
                        .mapToObj(preferred -> concession(missed, preferred, missGy))
                        .flatMap(Optional::stream)
                        .min(Comparator.comparing((Concession way) -> way.giving.size() > 1)
                                .thenComparingDouble(Concession::totalGy))
                        .orElseGet(() -> new Concession(surface.goals().get(missed), List.of(), null)))
                .toList();
    }

    /** The preferred goal gives before any other. If that is the missed one itself, all give alike. */
    private Optional<Concession> concession(int missed, int preferred, double[] allowedGy) {
        List<Surface.Measure> misses = surface.misses();
        BlendProgram program = new BlendProgram(surface).atMost(misses.get(missed), -ROOM_GY, BlendProgram.FIRST, true);
        int[] others =
                IntStream.range(0, misses.size()).filter(g -> g != missed).toArray();
        Arrays.stream(others)
                .forEach(g -> program.atMost(
                        misses.get(g), allowedGy[g], g == preferred ? BlendProgram.THIRD : BlendProgram.SECOND, true));
        double[] shares = program.extreme(misses.get(missed), 1);
        Dose dose = surface.glimpse(shares);
        List<Giving> giving = Arrays.stream(others)
                .mapToObj(g -> {
                    Goal goal = surface.goals().get(g);
                    return new Giving(
                            Evaluation.known(dose, dose.patientCase().structure(goal.structure()), goal)
                                    .judge(goal),
                            misses.get(g).of().applyAsDouble(dose) - allowedGy[g]);
                })
                .filter(one -> one.gy > NOTED_GY)
                .toList();
        return Optional.of(new Concession(surface.goals().get(missed), giving, shares))
                .filter(way -> misses.get(missed).of().applyAsDouble(dose) <= 0);
    }
}
