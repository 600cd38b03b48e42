package apertura.planning.tradeoff;

import apertura.dose.Dose;
import apertura.evaluation.Evaluation;
import apertura.model.Goal;
import apertura.model.Plan;
import apertura.model.PlanSet;
import apertura.model.SavedPlan;
import apertura.model.Structure;
import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A set with its plans' doses, and what each plan gives in every objective and goal. Immutable. */
public final class Surface {
    private final PlanSet set;
    private final List<Objective> objectives;
    private final List<Dose> doses;
    private final List<Measure> figures;
    private final List<Measure> misses;

    /**
     * Something of which less is better, in Gy.
     *
     * @param values in each plan of the set
     */
    record Measure(ToDoubleFunction<Dose> of, double[] values) {
        static Measure on(List<Dose> doses, ToDoubleFunction<Dose> of) {
            return new Measure(of, doses.stream().mapToDouble(of).toArray());
        }

        Measure plus(Dose dose) {
            return new Measure(
                    of,
                    DoubleStream.concat(Arrays.stream(values), DoubleStream.of(of.applyAsDouble(dose)))
                            .toArray());
        }

        /** The blend of the values. If the measure is convex, the blend's own is no more. */
        double linear(double[] shares) {
            return IntStream.range(0, shares.length)
                    .mapToDouble(j -> shares[j] * values[j])
                    .sum();
        }
    }

    private Surface(
            PlanSet set, List<Objective> objectives, List<Dose> doses, List<Measure> figures, List<Measure> misses) {
        this.set = set;
        this.objectives = objectives;
        this.doses = doses;
        this.figures = figures;
        this.misses = misses;
    }

    /** Of the balanced plan alone. */
    static Surface of(SavedPlan balanced, List<Objective> objectives, Dose dose) {
        return of(
                new PlanSet(balanced, List.of(new PlanSet.Member("Balanced", PlanSet.weights(balanced.plan())))),
                objectives,
                List.of(dose));
    }

    /** There is a dose for each member. */
    public static Surface of(PlanSet set, List<Dose> doses) {
        return of(set, Objective.of(doses.get(0), set.pool().goals()), doses);
    }

    private static Surface of(PlanSet set, List<Objective> objectives, List<Dose> doses) {
        return new Surface(
                set,
                objectives,
                doses,
                objectives.stream()
                        .map(objective -> Measure.on(doses, dose -> objective.sign() * objective.valueGy(dose)))
                        .toList(),
                set.pool().goals().goals().stream()
                        .map(goal -> miss(goal, doses))
                        .toList());
    }

    /** How far the goal's deciding dose lies on the wrong side. */
    static Measure miss(Goal goal, List<Dose> doses) {
        Structure structure = doses.get(0).patientCase().dosedStructure(goal.structure());
        return Measure.on(
                doses,
                dose -> goal.sense().sign()
                        * (Evaluation.known(dose, structure, goal).decidingDoseGy(goal) - goal.doseGy()));
    }

    Surface plus(PlanSet.Member member, Dose dose) {
        return new Surface(
                set.plus(member),
                objectives,
                Stream.concat(doses.stream(), Stream.of(dose)).toList(),
                figures.stream().map(figure -> figure.plus(dose)).toList(),
                misses.stream().map(miss -> miss.plus(dose)).toList());
    }

    public PlanSet set() {
        return set;
    }

    public List<Objective> objectives() {
        return objectives;
    }

    public List<Goal> goals() {
        return set.pool().goals().goals();
    }

    List<Dose> doses() {
        return doses;
    }

    /** One for each objective, with its sign. */
    List<Measure> figures() {
        return figures;
    }

    /** One for each goal. */
    List<Measure> misses() {
        return misses;
    }

    /** The shares of the blend that is this one plan. */
    public double[] only(int member) {
        double[] shares = new double[doses.size()];
        shares[member] = 1;
        return shares;
    }

    public Dose dose(double[] shares) {
        return Dose.blend(doses, shares);
    }

    /** The same, worked out only where it is asked for. */
    Dose glimpse(double[] shares) {
        int[] used =
                IntStream.range(0, shares.length).filter(j -> shares[j] > 0).toArray();
        return Dose.ofVoxels(doses.get(0).patientCase(), voxel -> {
                    double gy = 0;
                    for (int j : used) {
                        gy += shares[j] * doses.get(j).atVoxel(voxel);
                    }
                    return gy;
                })
                .inFractions(doses.get(0).fractions());
    }

    public Plan plan(double[] shares) {
        return pool().with(set.blend(shares));
    }

    Pool pool() {
        return new Pool(doses.get(0).patientCase(), set.pool().plan());
    }

    /** Of each objective. */
    public double[] valuesGy(Dose dose) {
        return objectives.stream()
                .mapToDouble(objective -> objective.valueGy(dose))
                .toArray();
    }
}
