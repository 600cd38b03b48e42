package apertura.planning.refit;

import apertura.delivery.Delivery;
import apertura.dose.DoseCalculator;
import apertura.evaluation.Evaluation;
import apertura.evaluation.ImpliedGoals;
import apertura.evaluation.scenario.Course;
import apertura.model.Aperture;
import apertura.model.BadInputException;
import apertura.model.Case;
import apertura.model.Goal;
import apertura.model.GoalSet;
import apertura.model.Machine;
import apertura.model.Metric;
import apertura.model.Plan;
import apertura.model.PlanBeam;
import apertura.model.Progress;
import apertura.model.RunSummary;
import apertura.model.Sense;
import apertura.model.Setting;
import apertura.model.Settings;
import apertura.model.Structure;
import apertura.model.Target;
import apertura.planning.goals.FullDoseCheck;
import apertura.planning.goals.StructureGoal;
import apertura.planning.run.Convergence;
import apertura.planning.run.Monitor;
import apertura.planning.run.Outcome;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.PrimitiveIterator;
import java.util.concurrent.CancellationException;
import java.util.function.BiConsumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A plan whose weights are to be refitted, with its goals and its limits. It needs no matrices but those of its own dose. */
public final class Refit {
    /** Without a stated limit, a fraction's greatest dose may rise to this multiple of what was first planned. */
    public static final double FRACTION_RISE = 1.1;

    private static final double USUAL_LEAST_MU = 2;
    /** A voxel with less than this share of the greatest dose is in no aperture, and no weights can make it the hottest. */
    private static final double FAINT = 0.005;

    private final DoseCalculator calculator;
    private final Case patientCase;
    private final Plan plan;
    private final GoalSet goals;
    private final Settings settings;
    private final Limits limits;
    private final Course start;
    private final double topGy;
    private final List<RefitGoal> refitGoals = new ArrayList<>();
    private final List<Plan> apertures = new ArrayList<>();

    /**
     * Upper limits besides the goals.
     *
     * @param fractionGy on any voxel's dose in one fraction; null for none or, in the rest of a course, {@link #FRACTION_RISE}
     */
    public record Limits(double totalWeight, @Nullable Double fractionGy) {
        public static final Limits NONE = new Limits(Double.POSITIVE_INFINITY, null);

        public Limits {
            if (fractionGy != null && !(fractionGy > 0 && Double.isFinite(fractionGy))) {
                throw new BadInputException("the limit on a fraction's dose must be above 0 Gy");
            }
        }
    }

    /** Of the settings, only the least weight, the least MU and the machine steer it. */
    public Refit(DoseCalculator calculator, Plan plan, Course start, GoalSet goals, Settings settings, Limits limits) {
        plan.requireStatic("reweighting");
        if (plan.beams().isEmpty()) {
            throw new BadInputException("the plan has no apertures to reweight");
        }
        this.calculator = calculator;
        this.plan = plan;
        this.goals = goals;
        this.settings = settings;
        this.limits = limits;
        this.start = start;
        patientCase = start.planned().patientCase();
        goals.check(patientCase);
        List<Target> targets = goals.requireTargets(patientCase);
        topGy = targets.get(0).prescriptionGy();
        for (PlanBeam beam : plan.beams()) {
            beam.apertures()
                    .forEach(a ->
                            apertures.add(new Plan(plan.fractions(), List.of(beam.with(List.of(a))), plan.machine())));
        }
        if (!(limits.totalWeight() > leastWeight() * apertures.size())) {
            throw new BadInputException(
                    "the limit on the total weight must exceed the least weight times the number of apertures");
        }
        addGoals(ImpliedGoals.of(patientCase, goals, targets));
    }

    /** The stated goals come first. What they only imply is judged without errors, as it is in {@code evaluate}. */
    private void addGoals(ImpliedGoals implied) {
        BiConsumer<Goal, Boolean> add = (goal, stated) -> refitGoals.add(
                new RefitGoal(StructureGoal.of(patientCase, goal, stated).inFractions(plan.courseFractions()), true));
        goals.goals().forEach(goal -> add.accept(goal, true));
        goals.goals().forEach(goal -> goal.secondTier().ifPresent(second -> add.accept(second, false)));
        implied.coverage().forEach(goal -> add.accept(goal.withNominal(true), true));
        double warmGy = FAINT * start.planned().maxGy();
        Structure warm = new Structure(
                "tissue",
                IntStream.range(0, patientCase.grid().voxelCount())
                        .filter(voxel -> start.planned().atVoxel(voxel) >= warmGy)
                        .toArray());
        Goal maximum = implied.maximum();
        if (maximum != null) {
            refitGoals.add(new RefitGoal(new StructureGoal(maximum.withNominal(true), warm, false), true));
        }
        Double fractionGy = limits.fractionGy();
        if (fractionGy == null && !plan.delivered().isEmpty()) {
            Plan first = plan.delivered().get(0).plan();
            fractionGy = FRACTION_RISE * calculator.dose(first, Progress.NONE).maxGy() / first.fractions();
        }
        if (fractionGy != null) {
            Goal limit = new Goal(warm.name(), Metric.Statistic.MAX, Sense.AT_MOST, fractionGy * plan.fractions())
                    .withNominal(true);
            refitGoals.add(new RefitGoal(new StructureGoal(limit, warm, true), false));
        }
    }

    Case patientCase() {
        return patientCase;
    }

    /** The course as it stands before the refit. */
    public Course start() {
        return start;
    }

    int fractions() {
        return plan.fractions();
    }

    int courseFractions() {
        return plan.courseFractions();
    }

    double topGy() {
        return topGy;
    }

    double maxTotalWeight() {
        return limits.totalWeight();
    }

    List<RefitGoal> refitGoals() {
        return refitGoals;
    }

    double[] weights() {
        return apertures.stream().mapToDouble(Plan::totalWeight).toArray();
    }

    /** The rules' least weight. Unless the MU are set, no segment falls below 2 MU, or the plan's own least if that is lower. */
    double leastWeight() {
        Machine machine = plan.isComputed()
                ? plan.requireMachine()
                : Objects.requireNonNullElse(settings.machine(), Machine.GENERIC);
        double perMu = plan.fractions() / (plan.isComputed() ? 1 : Delivery.muPerWeight(patientCase, machine));
        double usual = settings.get(Setting.MIN_MU) != null
                ? 0
                : Math.min(
                        USUAL_LEAST_MU * perMu, Arrays.stream(weights()).min().orElseThrow());
        // The rule on weights speaks of a whole course.
        double byWeight = settings.rules().minWeight() * plan.fractions() / courseFractions();
        return Math.max(
                Math.max(usual, byWeight),
                perMu
                        * Math.max(
                                settings.amount(Setting.MIN_MU),
                                machine.limits().minMu()));
    }

    /** What each aperture gives these voxels at unit weight. */
    double[][] columns(int[] voxels, Monitor monitor) {

        return apertures.parallelStream()
                .map(aperture -> {
                    if (monitor.stopRequested()) {
                        throw new CancellationException("stopped");
                    }
                    return calculator.unitDose(aperture, voxels);
                })
                .toArray(double[][]::new);
    }

    /** The same shapes with these weights. One without weight is left out. */
    Plan plan(double[] weights) {
        PrimitiveIterator.OfDouble next = Arrays.stream(weights).iterator();
        List<PlanBeam> beams = new ArrayList<>();
        for (PlanBeam beam : plan.beams()) {
            List<Aperture> kept = new ArrayList<>();
            for (Aperture aperture : beam.apertures()) {
                double weight = next.nextDouble();
                if (weight > 0) {
                    kept.add(new Aperture(weight, aperture.leaves()));
                }
            }
            beams.add(beam.with(kept));
        }
        return new Plan(plan.fractions(), beams, plan.machine(), plan.delivered(), List.of());
    }

    Course course(double[] weights) {
        return new Course(calculator.dose(plan(weights), Progress.NONE), start.given());
    }

    /** Scaled, but none below the least weight. */
    double[] scaled(double[] weights, double factor) {
        double least = leastWeight();
        return Arrays.stream(weights)
                .map(weight -> Math.max(least, factor * weight))
                .toArray();
    }

    /** Scaled down to the limit on their sum, if they exceed it. */
    double[] withinTotal(double[] weights) {
        double floor = leastWeight();
        double[] legal = scaled(weights, 1);
        double room = limits.totalWeight() - floor * legal.length;
        double used = Arrays.stream(legal).sum() - floor * legal.length;
        return used <= room
                ? legal
                : Arrays.stream(legal)
                        .map(weight -> floor + (weight - floor) * room / used * (1 - 1e-9))
                        .toArray();
    }

    /** How badly these misses, one for each goal, rank a plan; 0 if every goal holds with some room. */
    double badness(double[] missesGy) {
        return FullDoseCheck.miss(refitGoals.stream().map(RefitGoal::of).toList(), decidingGy(missesGy), 1);
    }

    double[] decidingGy(double[] missesGy) {
        return IntStream.range(0, missesGy.length)
                .mapToDouble(g ->
                        refitGoals.get(g).goal().doseGy() + refitGoals.get(g).sign() * missesGy[g])
                .toArray();
    }

    Outcome outcome(double[] weights, Course course, String stopReason, List<Convergence> history) {
        return new Outcome(
                plan(weights),
                goals,
                settings,
                new RunSummary(stopReason, history.size(), Double.NaN, Double.NaN, false),
                Evaluation.of(course.whole(), goals),
                List.of(),
                List.copyOf(history),
                history.size());
    }
}
