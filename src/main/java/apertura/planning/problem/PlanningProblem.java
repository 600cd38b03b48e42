package apertura.planning.problem;

import apertura.dose.Dose;
import apertura.dose.RowSelection;
import apertura.dose.StructureDose;
import apertura.evaluation.CourseDoubts;
import apertura.evaluation.Evaluation;
import apertura.model.Arc;
import apertura.model.BadInputException;
import apertura.model.Beam;
import apertura.model.Case;
import apertura.model.Goal;
import apertura.model.GoalSet;
import apertura.model.Machine;
import apertura.model.Plan;
import apertura.model.PlanBeam;
import apertura.model.Progress;
import apertura.model.Sense;
import apertura.model.Setting;
import apertura.model.Settings;
import apertura.model.Structure;
import apertura.model.Target;
import apertura.model.TargetIndex;
import apertura.planning.aperture.CandidateBeams;
import apertura.planning.aperture.PlanLimits;
import apertura.planning.aperture.Simplicity;
import apertura.planning.aperture.WeightedAperture;
import apertura.planning.beams.BeamSource;
import apertura.planning.goals.FullDoseCheck;
import apertura.planning.goals.StructureGoal;
import apertura.planning.sample.BodyVoxels;
import apertura.planning.sample.ClinicalStyle;
import apertura.planning.sample.DoseScales;
import apertura.planning.sample.FallOff;
import apertura.planning.sample.Focus;
import apertura.planning.sample.Organ;
import apertura.planning.sample.SampledProblem;
import apertura.planning.sample.ShiftScenarios;
import apertura.planning.sample.VoxelSample;
import apertura.planning.threads.Workers;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A case, its goals and the settings, checked and sampled. It judges apertures on every voxel. */
public final class PlanningProblem {
    private static final double GY_PER_FRACTION = 2;
    /** At a steep edge coverage hangs on how a system samples the contour, so a stereotactic plan aims this much higher. Its peak also lies between the voxels on which the Monte Carlo corrects. */
    private static final double STEEP_RESERVE = 0.01;
    /** Among many voxels, noise lifts the hottest by about so many standard deviations. */
    private static final double NOISE_IN_A_MAXIMUM = 3;
    /** The share of the first target that conformal fields give the prescription, and that open tangents do before any segment. */
    private static final double CONFORMAL_PERCENT = 95;

    private static final double OPEN_PERCENT = 1;

    private static final double CLEARLY_LESS = 0.8;

    /** The search for the best dose first surveys the angles on a thin sample, and then draws one that is focused. */
    private static final double SURVEY_DENSITY = 0.5;

    /** See {@link RowSelection}. */
    private static final float SURVEY_FAINT = 0.05f;

    private static final float FOCUSED_FAINT = 0.012f;

    private static final double FOCUSED_DENSITY = 0.7;
    private static final double LEAN_DENSITY = 0.7;

    private final Case patientCase;
    private final BeamSource source;
    private final GoalSet goals;
    /** As they were given, and as the search has them: open fields count against the limit on apertures. */
    private final Settings asked;

    private final Settings settings;
    private final OpenFields openFields;
    private final @Nullable Dose openDose;
    private final @Nullable Plan start;
    private final Workers workers;
    private final List<Target> targets;
    private final CandidateBeams candidates;
    private final ShiftScenarios scenarios;
    private final FallOff fallOff;
    private final BodyVoxels tissue;
    private final List<StructureGoal> structureGoals;
    private final List<Organ> organs;
    private final SampledProblem model;
    private final DoseScales scales;
    private final PlanLimits limits;

    /**
     * @param start an earlier plan to go on from
     * @param surveying for the search for the best dose: {@link #model} is thin and rough, so that many beams can be tried on
     *     it, and that search's implied maximum and least monitor units hold
     */
    public PlanningProblem(
            BeamSource source,
            GoalSet goals,
            Settings settings,
            @Nullable Plan start,
            Workers workers,
            boolean surveying) {
        this.source = source;
        patientCase = source.withBeams();
        List<Target> stated = goals.requireTargets(patientCase);
        targets = Stream.concat(
                        stated.stream(),
                        source.flash().map(air -> new Target(air, stated.get(0).prescriptionGy())).stream())
                .toList();
        CourseDoubts.room(patientCase, goals, goals.fractionsFor(patientCase, settings));
        this.goals = goals;
        asked = settings;
        openFields = OpenFields.of(
                source,
                stated.get(0),
                settings.isOn(Setting.CONFORMAL) ? CONFORMAL_PERCENT : OPEN_PERCENT,
                fractions());
        int open = settings.isOn(Setting.CONFORMAL) ? 0 : openFields.beams().size();
        this.settings = open == 0
                ? settings
                : settings.toBuilder()
                        .maxApertures(Objects.requireNonNullElse(
                                        settings.maxApertures(),
                                        ClinicalStyle.of(settings).segments())
                                - open)
                        .build();
        openDose = open == 0 ? null : source.calculator().dose(withOpenFields(List.of()), Progress.NONE);
        // Monitor units and the weights of a case's matrices are not the same thing.
        this.start = start != null && start.isComputed() == isComputed() ? openFields.takenFrom(start) : null;
        this.workers = workers;

        candidates = new CandidateBeams(patientCase, settings, Simplicity.of(patientCase.grid(), stated, settings));
        scenarios = new ShiftScenarios(patientCase, settings.amount(Setting.SHIFT));
        fallOff = new FallOff(
                patientCase.grid(),
                targets,
                target -> isCoveredNominally(target) ? 0 : scenarios.shiftMm(),
                ClinicalStyle.of(settings),
                workers);
        tissue = BodyVoxels.of(source, fallOff, candidates.get(0).beam());
        structureGoals =
                StructureGoal.of(patientCase, goals, stated, tissue.whole(), scenarios.count(), surveying).stream()
                        .map(goal -> goal.inFractions(statedFractions()).withReserve(reserve(goal)))
                        .toList();
        organs = Organ.of(patientCase, structureGoals, tissue, settings.sparing());
        model = surveying
                ? sampled(SURVEY_DENSITY, null, SURVEY_FAINT)
                : sampled(settings.isOn(Setting.LEAN) ? LEAN_DENSITY : 1);
        scales = DoseScales.measure(model, targets.get(0), workers);
        limits = PlanLimits.of(
                source::muPerWeight, candidates, settings, scales.openFieldWeight(), fractions(), surveying);
    }

    /** The share of its dose by which a goal is aimed inside its limit, for what the search cannot see. */
    private double reserve(StructureGoal goal) {
        double steep = settings.isOn(Setting.STEREOTACTIC) ? STEEP_RESERVE : 0;
        double noise = source.finalNoisePercent() / 100;
        if (goal.isMaximum() && noise > 0) {
            return NOISE_IN_A_MAXIMUM * noise + 2 * steep;
        }
        return goal.goal().sense() == Sense.AT_LEAST ? steep : 0;
    }

    private boolean isCoveredNominally(Target target) {
        List<Goal> lower = goals.goals().stream()
                .filter(goal -> goal.sense() == Sense.AT_LEAST
                        && patientCase.structure(goal.structure()).equals(target.structure()))
                .toList();
        return !lower.isEmpty() && lower.stream().allMatch(Goal::nominal);
    }

    public Case patientCase() {
        return patientCase;
    }

    public BeamSource source() {
        return source;
    }

    public boolean isComputed() {
        return source.machine().isPresent();
    }

    public double muPerWeight(Machine machine) {
        return source.muPerWeight(machine);
    }

    public List<Arc> startArcs() {
        return start == null ? List.of() : start.arcs();
    }

    public GoalSet goals() {
        return goals;
    }

    public Settings asked() {
        return asked;
    }

    public Settings settings() {
        return settings;
    }

    public Workers workers() {
        return workers;
    }

    public CandidateBeams candidates() {
        return candidates;
    }

    public List<StructureGoal> structureGoals() {
        return structureGoals;
    }

    public SampledProblem model() {
        return model;
    }

    public DoseScales scales() {
        return scales;
    }

    public PlanLimits limits() {
        return limits;
    }

    /** The start plan's apertures, as {@link PlanLimits#start} fits them. */
    public List<WeightedAperture> start(int maxApertures) {
        return limits.start(start, maxApertures);
    }

    /** A new model on a sample this many times as dense as the usual one. */
    public SampledProblem sampled(double density) {
        return sampled(density, null, 0);
    }

    /** A new model that also looks closely wherever this dose is near or above what a good plan allows. */
    public SampledProblem focusedOn(Dose dose) {
        FullDoseCheck check = judge(List.of(), dose);
        return sampled(FOCUSED_DENSITY, Focus.chances(dose, tissue, fallOff, structureGoals), FOCUSED_FAINT)
                .calibrated(check, true);
    }

    private SampledProblem sampled(double density, float @Nullable [] leastChances, float faint) {
        VoxelSample sample = VoxelSample.draw(patientCase, tissue, targets, structureGoals, density, leastChances);
        // A shift hardly changes what the whole body gets, so its nominal rows serve in every scenario.
        List<Structure> moving = structureGoals.stream()
                .filter(structureGoal -> structureGoal.scenario() > 0
                        && 2 * structureGoal.structure().size() < tissue.whole().size())
                .map(StructureGoal::structure)
                .distinct()
                .toList();
        return new SampledProblem(
                patientCase,
                structureGoals,
                candidates,
                fallOff,
                organs,
                scenarios,
                sample.shifted(moving, scenarios),
                faint,
                openDose);
    }

    public Plan toPlan(List<WeightedAperture> segments) {
        return openFields.under(source.plan(candidates.toPlan(segments, fractions())));
    }

    /** A plan of the engine's, from these beams and the open fields under them. */
    public Plan withOpenFields(List<PlanBeam> beams) {
        return openFields.under(new Plan(fractions(), beams, source.machine().orElseThrow()));
    }

    /** The rough dose of these beams' free beamlet weights, on top of the open fields'. */
    public Dose dose(List<Beam> beams, List<double[]> fluences) {
        Dose own = source.calculator().roughDose(beams, fluences);
        return openDose == null ? own : own.plus(openDose);
    }

    public Plan toArcPlan(List<Arc> arcs) {
        return source.plan(fractions(), arcs);
    }

    /** The check has no segments. */
    public FullDoseCheck judge(Plan plan, Progress progress) {
        return judge(List.of(), source.calculator().dose(plan, progress));
    }

    /** As {@link #judge(Plan, Progress)}, but the engine gathers the arcs in fewer directions. No figure comes from it. */
    public FullDoseCheck preview(Plan arcs, Progress progress) {
        return judge(List.of(), source.calculator().roughDose(arcs, progress));
    }

    private int statedFractions() {
        return goals.fractionsFor(patientCase, asked);
    }

    public int fractions() {
        int known = statedFractions();
        return known > 0 ? known : (int) Math.max(1, Math.round(targets.get(0).prescriptionGy() / GY_PER_FRACTION));
    }

    public FullDoseCheck judge(List<WeightedAperture> segments) {
        return judge(segments, source.calculator().dose(toPlan(segments), Progress.NONE));
    }

    private FullDoseCheck judge(List<WeightedAperture> segments, Dose dose) {
        double[] deciding = decidingGy(dose);
        return new FullDoseCheck(segments, dose, deciding, FullDoseCheck.miss(structureGoals, deciding, 1));
    }

    public double[] decidingGy(Dose dose) {
        double[] deciding = new double[structureGoals.size()];
        int hottest = dose.hottestVoxel();
        dose.inFractions(fractions());
        workers.map(scenarios.count(), scenario -> {
            Dose seen = scenarios.seen(dose, scenario);
            Map<Structure, StructureDose> doses = new HashMap<>();
            for (int g = 0; g < deciding.length; g++) {
                StructureGoal structureGoal = structureGoals.get(g);
                if (structureGoal.scenario() == scenario) {
                    // An index is judged as itself, which calibrates the limit that stands for it.
                    boolean index =
                            g < goals.goals().size() && goals.goals().get(g).metric() instanceof TargetIndex;
                    Goal goal = index ? goals.goals().get(g) : structureGoal.goal();
                    if (!index
                            && scenario == 0
                            && goal.basis().isPlain()
                            && structureGoal.isMaximum()
                            && structureGoal.structure().contains(hottest)) {
                        // This spares sampling a whole body's contours.
                        deciding[g] = dose.maxGy();
                        continue;
                    }
                    deciding[g] = index || !goal.basis().isPlain()
                            ? Evaluation.known(
                                            seen,
                                            index ? patientCase.structure(goal.structure()) : structureGoal.structure(),
                                            goal)
                                    .decidingDoseGy(goal)
                            : doses.computeIfAbsent(
                                            structureGoal.structure(),
                                            structure -> seen.in(structure)
                                                    .orElseThrow(
                                                            () -> new BadInputException(
                                                                    "goal \"" + structureGoal.goal()
                                                                            + "\": the dose of " + structure.name()
                                                                            + " is wholly unknown after a shift of "
                                                                            + scenarios.describe(scenario)
                                                                            + "; end the goal in \"nominal\", or give a smaller shift")))
                                    .decidingDoseGy(structureGoal.goal());
                }
            }
            return scenario;
        });
        return deciding;
    }

    /** How far each goal's deciding dose lies on the wrong side; negative where it holds. */
    public double[] missGy(FullDoseCheck check) {
        return IntStream.range(0, structureGoals.size())
                .mapToDouble(g -> structureGoals.get(g).goal().sense().sign()
                        * (check.decidingGy()[g] - structureGoals.get(g).goal().doseGy()))
                .toArray();
    }

    /** The total gravity of the goals that are missed in some scenario, implied ones included. */
    public double missed(FullDoseCheck check) {
        double[] missGy = missGy(check);
        return IntStream.range(0, missGy.length)
                .filter(g -> missGy[g] > 0)
                .mapToObj(g -> structureGoals.get(g).goal())
                .distinct()
                .mapToDouble(StructureGoal::gravity)
                .sum();
    }

    /** Whether one plan misses the gravest goals that either misses by clearly less, whatever it does in the rest. */
    public boolean keepsOrderBetter(FullDoseCheck one, FullDoseCheck other) {
        NavigableMap<Double, Double> oneGy = missByGravity(one);
        NavigableMap<Double, Double> otherGy = missByGravity(other);
        for (Map.Entry<Double, Double> tier : oneGy.descendingMap().entrySet()) {
            double beforeGy = otherGy.getOrDefault(tier.getKey(), 0.0);
            if (tier.getValue() > 0 || beforeGy > 0) {
                return tier.getValue() < CLEARLY_LESS * beforeGy;
            }
        }
        return false;
    }

    private NavigableMap<Double, Double> missByGravity(FullDoseCheck check) {
        double[] missGy = missGy(check);
        NavigableMap<Double, Double> sums = new TreeMap<>();
        for (int g = 0; g < missGy.length; g++) {
            sums.merge(StructureGoal.gravity(structureGoals.get(g).goal()), Math.max(0, missGy[g]), Double::sum);
        }
        return sums;
    }

    /** Whether one plan meets more than another, and does not miss the rest by more for it. */
    public boolean meetsMore(FullDoseCheck one, FullDoseCheck other) {
        return one.miss() < other.miss() && missed(one) < missed(other);
    }

    /** The same problem for the lean search, within these limits and from no earlier plan. */
    public PlanningProblem lean(int angles, int apertures) {
        Settings lean = settings.toBuilder()
                .turn(Setting.LEAN, true)
                .phi(null)
                .maxAngles(angles)
                .maxApertures(apertures + openFields.beams().size())
                .set(Setting.MIN_WEIGHT, limits.leastWeight())
                .build();
        return new PlanningProblem(source, goals, lean, null, workers, false);
    }

    /** Every goal holds, the implied ones too. */
    public boolean meetsGoals(FullDoseCheck check) {
        return missed(check) == 0;
    }
}
