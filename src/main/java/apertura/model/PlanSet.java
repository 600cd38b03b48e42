package apertura.model;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Plans that differ only in their weights, so that every blend of them is a plan too. The first is the balanced one.
 *
 * @param pool the apertures or the arcs that they share, with the goals and the settings
 */
public record PlanSet(SavedPlan pool, List<Member> members) {
    public static final int MOST_MEMBERS = 60;

    /** One plan: a weight for each of the pool's apertures, or for each interval of its arcs that has any. */
    public record Member(String name, List<Double> weights) {
        public Member {
            weights = List.copyOf(weights);
        }

        public Member(String name, double[] weights) {
            this(name, Arrays.stream(weights).boxed().toList());
        }
    }

    public PlanSet {
        members = List.copyOf(members);
        pool.plan().requireWholeCourse();
        if (members.isEmpty()
                || members.size() > MOST_MEMBERS
                || pool.calculation().isMonteCarlo()) {
            throw new BadInputException(
                    "a set holds from 1 to " + MOST_MEMBERS + " plans, and none of the Monte Carlo");
        }
        int count = weights(pool.plan()).length;
        for (Member member : members) {
            if (member.weights.size() != count || !member.weights.stream().allMatch(weight -> weight > 0)) {
                throw new BadInputException("the plan \"" + member.name
                        + "\" needs a positive weight for each of the pool's " + count + " apertures or intervals");
            }
        }
    }

    /** A plan's own, in the order of a {@link Member}'s. */
    public static double[] weights(Plan plan) {
        return plan.isArc()
                ? plan.arcs().stream()
                        .flatMapToDouble(arc -> IntStream.range(1, arc.points().size())
                                .mapToDouble(k -> arc.points().get(k).weight()
                                        - arc.points().get(k - 1).weight()))
                        .filter(weight -> weight > 0)
                        .toArray()
                : plan.beams().stream()
                        .flatMap(beam -> beam.apertures().stream())
                        .mapToDouble(Aperture::weight)
                        .toArray();
    }

    /** The weights of a blend, which has a share of each of the first members. */
    public double[] blend(double[] shares) {
        return IntStream.range(0, members.get(0).weights.size())
                .mapToDouble(k -> IntStream.range(0, shares.length)
                        .mapToDouble(j -> shares[j] * members.get(j).weights.get(k))
                        .sum())
                .toArray();
    }

    public PlanSet plus(Member member) {
        return new PlanSet(
                pool, Stream.concat(members.stream(), Stream.of(member)).toList());
    }
}
