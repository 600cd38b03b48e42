package apertura.planning.problem;

import apertura.dose.Dose;
import apertura.dose.StructureDose;
import apertura.model.Case;
import apertura.model.GoalSet;
import apertura.model.Plan;
import apertura.model.Settings;
import apertura.model.Structure;
import apertura.model.Target;
import apertura.planning.aperture.CandidateBeams;
import apertura.planning.aperture.PlanLimits;
import apertura.planning.aperture.WeightedAperture;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A case, its goals and the settings, checked and sampled. It judges apertures on every voxel. */
public final class PlanningProblem {
    private static final double GY_PER_FRACTION = 2;

    private final Case patientCase;
    private final GoalSet goals;
    private final Settings settings;
    private final @Nullable Plan start;
    private final Workers workers;
    private final List<Target> targets;
    private final CandidateBeams candidates;
    private final FallOff fallOff;
    private final BodyVoxels tissue;
    private final List<StructureGoal> demands;
    private final SampledProblem model;
    private final DoseScales scales;
    private final PlanLimits limits;

    /** {@code start} is an earlier plan to go on from. */
    public PlanningProblem(Case patientCase, GoalSet goals, Settings settings, @Nullable Plan start, Workers workers) {
        this.patientCase = patientCase;
        this.goals = goals;
        this.settings = settings;
        this.start = start;
        this.workers = workers;
        goals.check(patientCase);
        targets = goals.requireTargets(patientCase);
        candidates = new CandidateBeams(patientCase, settings);
        fallOff = new FallOff(patientCase.grid(), targets, workers);
        tissue = BodyVoxels.of(patientCase, fallOff, candidates.get(0).beam().matrix());
        demands = StructureGoal.of(patientCase, goals, targets, tissue.whole());
        model = sampled(1);
        scales = DoseScales.measure(model, targets.get(0), workers);
        limits = new PlanLimits(candidates, settings, scales.openFieldWeight());
    }

    public Case patientCase() {
        return patientCase;
    }

    public GoalSet goals() {
        return goals;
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

    public List<StructureGoal> demands() {
        return demands;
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
        VoxelSample sample = VoxelSample.draw(patientCase, tissue, targets, demands, density);
        return new SampledProblem(patientCase, demands, candidates, fallOff, sample);
    }

    public Plan toPlan(List<WeightedAperture> segments) {
        return candidates.toPlan(segments, fractions());
    }

    private int fractions() {
        Integer stated = settings.fractions();
        int known = stated != null ? stated : goals.fractionsFor(patientCase);
        return known > 0 ? known : (int) Math.max(1, Math.round(scales.topGy() / GY_PER_FRACTION));
    }

    public FullDoseCheck judge(List<WeightedAperture> segments) {
        Dose dose = Dose.of(patientCase, toPlan(segments));
        double[] deciding = decidingGy(dose);
        return new FullDoseCheck(segments, dose, deciding, FullDoseCheck.miss(demands, deciding, 1));
    }

    public double[] decidingGy(Dose dose) {
        Map<Structure, StructureDose> doses = new HashMap<>();
        return demands.stream()
                .mapToDouble(d -> doses.computeIfAbsent(
                                d.structure(), s -> dose.in(s).orElseThrow())
                        .decidingDoseGy(d.goal()))
                .toArray();
    }

    /** The planner's own goals hold, whatever became of the implied ones. */
    public boolean meetsGoals(FullDoseCheck verdict) {
        return FullDoseCheck.miss(
                        demands,
                        Arrays.copyOf(verdict.decidingGy(), goals.goals().size()),
                        1,
                        0)
                == 0;
    }
}
