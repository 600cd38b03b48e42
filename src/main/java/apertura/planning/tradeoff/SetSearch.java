package apertura.planning.tradeoff;

import apertura.model.Goal;
import apertura.model.PlanSet;
import apertura.planning.goals.StructureGoal;
import apertura.planning.objective.PenaltyWeights;
import apertura.planning.run.Conflict;
import apertura.planning.run.Monitor;
import apertura.planning.run.Outcome;
import apertura.planning.run.Request;
import apertura.planning.run.RunLog;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Builds a set from a finished plan: the balanced plan, one that favours each objective, and more where the surface is least known. */
public final class SetSearch {
    /** What a gray of a favoured objective costs, as a share of the highest prescription. */
    private static final double FAVOUR = 0.2;

    /** The same while the pool is shaped, which must serve the plans in between too. */
    private static final double SHAPING = 0.15;

    /** A plan between two others has this share of the sum of their prices. An objective gives most at the first rise of its price. */
    private static final double BETWEEN = 0.3;

    /** Navigation starts at the balanced plan, so a gap beside it counts this many times. */
    private static final double BESIDE_BALANCED = 4;

    private static final int ROUNDS = 30;
    private static final int CHECKS = 3;
    private static final int BALANCED_CHECKS = 6;

    /** So many plans are fitted side by side, whatever the number of threads, so that the set does not depend on it. */
    private static final int AT_ONCE = 2;

    private static final int MOST_CONCESSIONS = 8;
    private static final double INSISTING = 1000;
    private static final double CONCEDING = 0.02;

    private final Outcome base;
    private final RunLog log;
    private final Consumer<Surface> each;
    private final List<Objective> objectives;
    private final List<Stored> stored = new ArrayList<>();
    private PoolFit fit;
    private BitSet met;

    /** Its figures are signed, so that less is better. */
    private record Stored(double[] prices, PoolFit.Checked plan, double[] figuresGy) {}

    /** A plan to be fitted, and the goals that it should meet. */
    private record Task(String name, double[] prices, PoolFit.State from, BitSet wanted) {}

    private SetSearch(Outcome base, PoolFit fit, RunLog log, Consumer<Surface> each) {
        this.base = base;
        this.fit = fit;
        this.log = log;
        this.each = each;
        objectives = Objective.of(base.evaluation().dose(), base.goals());
        met = new BitSet();
    }

    /**
     * A stopped search returns the plans that it has.
     *
     * @param request the one that gave {@code base}, with that plan as its start
     * @param plans how many the set should have; it has at least one for each objective, and may get more for missed goals
     * @param each hears of the set whenever it has grown
     */
    public static Surface run(
            Request request, Outcome base, int apertures, int plans, Monitor monitor, Consumer<Surface> each) {
        return request.solve(
                monitor,
                request.settings().seeksBestDose(),
                (problem, log) -> new SetSearch(
                                base,
                                new PoolFit(
                                        problem,
                                        new Pool(request.patientCase(), base.plan()),
                                        base.evaluation().dose()),
                                log,
                                each)
                        .find(apertures, plans));
    }

    private Surface find(int apertures, int plans) {
        Deque<Task> tasks = new ArrayDeque<>(anchors(apertures));
        Surface surface = Surface.of(
                base.saved().with(fit.pool().with(balanced().state().weights())),
                objectives,
                balanced().dose());
        each.accept(surface);
        List<Task> concessions = concessions();
        int wanted = Math.max(plans, 1 + tasks.size() + concessions.size());
        tasks.addAll(concessions);
        Set<List<Integer>> joined = new HashSet<>();
        for (int done = 1; done < wanted && !log.stopRequested(); ) {
            log.progress().report("Fitting the set's plans", (double) done / wanted);
            if (tasks.isEmpty()) {
                tasks.addAll(widestGaps(Math.min(AT_ONCE, wanted - done), joined));
            }
            List<Task> batch = Stream.generate(tasks::poll)
                    .limit(Math.min(AT_ONCE, tasks.size()))
                    .toList();
            List<PoolFit.Checked> found = fit.problem().workers().map(batch.size(), t -> solve(batch.get(t)));
            for (int t = 0; t < batch.size(); t++) {
                if (batch.get(t).wanted.equals(met)) {
                    store(batch.get(t).prices, found.get(t));
                }
                surface = surface.plus(
                        new PlanSet.Member(
                                batch.get(t).name, found.get(t).state().weights()),
                        found.get(t).dose());
            }
            each.accept(surface);
            done += batch.isEmpty() ? wanted : batch.size();
        }
        return surface;
    }

    private PoolFit.Checked balanced() {
        return stored.get(0).plan;
    }

    private void store(double[] prices, PoolFit.Checked plan) {
        stored.add(new Stored(
                prices,
                plan,
                objectives.stream()
                        .mapToDouble(objective -> objective.sign() * objective.valueGy(plan.dose()))
                        .toArray()));
    }

    /** A price on one objective, or on none for −1. */
    private double[] favouring(int objective, double share) {
        return IntStream.range(0, objectives.size())
                .mapToDouble(o -> o == objective ? share * fit.topGy() : 0)
                .toArray();
    }

    private Emphasis emphasis(double[] prices) {
        return Emphasis.of(fit.model(), objectives, prices, base.evaluation().dose());
    }

    /** Grows the pool and stores the balanced plan. A grown pool on which that loses a goal is given up. */
    private List<Task> anchors(int apertures) {
        met = PoolFit.met(fit.missGy(fit.problem().decidingGy(base.evaluation().dose())));
        List<Emphasis> emphases = IntStream.rangeClosed(0, objectives.size())
                .mapToObj(p -> emphasis(favouring(p - 1, SHAPING)))
                .toList();
        List<PoolFit.State> states = List.of();
        PoolFit.Checked balanced = null;
        if (!base.plan().isArc()) {
            PoolGrowth growth = new PoolGrowth(fit, log, emphases);
            growth.growTo(apertures, log);
            PoolFit.State rough = growth.states().get(0);
            fit = fit.exactlyOn(growth.fit().pool().with(rough.weights()), log.progress());
            PoolFit.State agreed = fit.check(rough).state();
            states = growth.states().stream()
                    .map(state -> agreed.with(state.weights()).with(state.penaltyWeights()))
                    .toList();
            balanced = fit.settled(agreed, emphases.get(0), ROUNDS, BALANCED_CHECKS, met);
        }
        if (balanced == null || !fit.holds(balanced.missGy(), met, 0)) {
            fit = fit.exactlyOn(base.plan(), log.progress());
            PoolFit.Checked first =
                    fit.start(PlanSet.weights(base.plan()), base.evaluation().dose());
            states = fit.spread(first, emphases);
            balanced = new PoolFit.Checked(
                    first.state().with(states.get(0).penaltyWeights()), first.dose(), first.missGy());
        }
        store(favouring(-1, 0), balanced);
        met = PoolFit.met(balanced.missGy());
        List<Task> tasks = new ArrayList<>();
        for (int o = 0; o < objectives.size(); o++) {
            tasks.add(new Task("Best " + objectives.get(o).name(), favouring(o, FAVOUR), states.get(o + 1), met));
        }
        return tasks;
    }

    /** For each missed goal, a plan in which all that pull the other way give way, and then plans in which one of its opponents does. */
    private List<Task> concessions() {
        List<Goal> goals = base.goals().goals();
        List<Task> tasks = new ArrayList<>();
        List<Conflict> open = base.conflicts().stream()
                .filter(conflict -> !met.get(goals.indexOf(conflict.missed())))
                .toList();
        for (Conflict conflict : open) {
            tasks.add(concession(
                    conflict.missed(),
                    "all else",
                    goal -> goal.sense() != conflict.missed().sense()));
        }
        for (int rank = 0; rank < MOST_CONCESSIONS; rank++) {
            for (Conflict conflict : open) {
                conflict.opponents().stream()
                        .skip(rank)
                        .limit(1)
                        .forEach(opponent ->
                                tasks.add(concession(conflict.missed(), opponent.toString(), opponent::equals)));
            }
        }
        return tasks.stream().limit(MOST_CONCESSIONS).toList();
    }

    private Task concession(Goal missed, String givers, Predicate<Goal> gives) {
        PoolFit.State from = balanced().state();
        PenaltyWeights penaltyWeights = from.penaltyWeights();
        BitSet wanted = (BitSet) met.clone();
        List<StructureGoal> goals = fit.problem().structureGoals();
        for (int g = 0; g < goals.size(); g++) {
            Goal goal = goals.get(g).goal();
            penaltyWeights =
                    penaltyWeights.conceding(g, goal.equals(missed) ? INSISTING : gives.test(goal) ? CONCEDING : 1);
            wanted.set(g, goal.equals(missed) || (wanted.get(g) && !gives.test(goal)));
        }
        return new Task(missed + " before " + givers, new double[objectives.size()], from.with(penaltyWeights), wanted);
    }

    private PoolFit.Checked solve(Task task) {
        PoolFit.Checked found = fit.settled(task.from, emphasis(task.prices), ROUNDS, CHECKS, task.wanted);
        return task.wanted.equals(met)
                ? fit.pulledBack(found, balanced(), met)
                : fit.scaledToMeet(
                        found,
                        task.wanted.stream()
                                .filter(g -> !met.get(g))
                                .findFirst()
                                .orElseThrow());
    }

    /**
     * Between two plans the surface lies inside the chord and outside each one's plane of prices. That gap grows with
     * (p − q)·(g − f), for prices p and q and figures f and g (Craft et al., "Approximating convex Pareto surfaces").
     */
    private List<Task> widestGaps(int count, Set<List<Integer>> joined) {
        int anchors = 1 + objectives.size();
        ToDoubleFunction<List<Integer>> gap = pair -> {
            Stored one = stored.get(pair.get(0));
            Stored other = stored.get(pair.get(1));
            return (pair.get(0) == 0 ? BESIDE_BALANCED : 1)
                    * IntStream.range(0, objectives.size())
                            .mapToDouble(
                                    o -> (one.prices[o] - other.prices[o]) * (other.figuresGy[o] - one.figuresGy[o]))
                            .sum();
        };
        List<List<Integer>> pairs = IntStream.range(0, stored.size())
                .boxed()
                .flatMap(second ->
                        IntStream.range(0, second < anchors ? second : 1).mapToObj(first -> List.of(first, second)))
                .filter(pair -> !joined.contains(pair))
                .sorted(Comparator.comparingDouble(gap).reversed())
                .limit(count)
                .toList();
        joined.addAll(pairs);
        return pairs.stream()
                .map(pair -> between(stored.get(pair.get(0)), stored.get(pair.get(1))))
                .toList();
    }

    private Task between(Stored one, Stored other) {
        double[] prices = IntStream.range(0, objectives.size())
                .mapToDouble(o -> BETWEEN * (one.prices[o] + other.prices[o]))
                .toArray();
        double[] weights = IntStream.range(0, fit.shapes().size())
                .mapToDouble(
                        k -> (one.plan.state().weights()[k] + other.plan.state().weights()[k]) / 2)
                .toArray();
        String name = IntStream.range(0, prices.length)
                .filter(o -> prices[o] > 0)
                .mapToObj(o -> objectives.get(o).name())
                .collect(Collectors.joining(" and ", "Towards ", ""));
        return new Task(name, prices, other.plan.state().with(weights), met);
    }
}
