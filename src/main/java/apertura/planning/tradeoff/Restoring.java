package apertura.planning.tradeoff;

import apertura.dose.Dose;
import apertura.model.Goal;
import apertura.model.GoalSet;
import apertura.model.Plan;
import apertura.planning.run.Monitor;
import apertura.planning.run.Request;
import java.util.BitSet;
import java.util.List;
import java.util.stream.Stream;

/** Changes a blend's weights as little as it takes to meet the goals that the balanced plan meets and, after those, some holds. */
public final class Restoring {
    /** The cost of a change of dose, beside a goal's squared miss. */
    private static final double INERTIA = 0.3;

    private static final int CHECKS = 5;

    private Restoring() {}

    /** A plan of the pool, and its dose on every voxel. */
    public record Restored(Plan plan, Dose dose) {}

    /** {@code request} has the set's goals, its settings and its pool. A goal that the blend meets is not given up for a hold. */
    public static Restored of(Request request, Surface surface, double[] shares, List<Goal> holds, Monitor monitor) {
        GoalSet own = request.goals();
        int last = Math.min(
                Goal.LOWEST_PRIORITY,
                1 + own.goals().stream().mapToInt(Goal::priority).max().orElse(1));
        GoalSet all = own.withGoals(Stream.concat(
                        own.goals().stream(),
                        holds.stream()
                                .map(hold -> hold.on(hold.structure(), last).withNominal(true)))
                .toList());
        Dose blended = surface.dose(shares);
        return new Request(request.patientCase(), all, request.settings(), request.start(), request.engines())
                .solve(monitor, request.settings().seeksBestDose(), (problem, log) -> {
                    PoolFit fit = new PoolFit(problem, surface.pool(), blended)
                            .exactlyOn(surface.pool().plan(), log.progress());
                    PoolFit.Checked blend = fit.start(surface.set().blend(shares), blended);
                    PoolFit.Checked balanced = fit.start(
                            surface.set().blend(surface.only(0)),
                            surface.doses().get(0));
                    BitSet goals = PoolFit.met(balanced.missGy());
                    goals.clear(own.goals().size(), all.goals().size());
                    BitSet wanted = (BitSet) goals.clone();
                    wanted.set(own.goals().size(), all.goals().size());
                    PoolFit.Checked best = blend;
                    if (!fit.holds(blend.missGy(), wanted, 0)) {
                        log.progress().report("Restoring the goals", Double.NaN);
                        PoolFit.State from = blend.state();
                        // What the balanced plan misses too is no reason to leave the blend.
                        for (int g = wanted.nextClearBit(0);
                                g < blend.missGy().length;
                                g = wanted.nextClearBit(g + 1)) {
                            from = from.with(from.penaltyWeights().conceding(g, 0));
                        }
                        PoolFit.Checked fitted = fit.settled(
                                from,
                                Emphasis.near(fit.model(), fit.model().rowsOf(blended), INERTIA),
                                1,
                                CHECKS,
                                wanted);
                        best = fit.pulledBack(fitted, fit.holds(blend.missGy(), goals, 0) ? blend : balanced, goals);
                    }
                    return new Restored(surface.pool().with(best.state().weights()), best.dose());
                });
    }
}
