package apertura.planning.sample;

import apertura.dose.Dose;
import apertura.dose.Kernels;
import apertura.dose.PricingMatrix;
import apertura.dose.ReducedMatrix;
import apertura.dose.RowSelection;
import apertura.model.Case;
import apertura.model.Goal;
import apertura.model.Structure;
import apertura.planning.aperture.ApertureShape;
import apertura.planning.aperture.CandidateBeams;
import apertura.planning.aperture.WeightedAperture;
import apertura.planning.descent.RowCosts;
import apertura.planning.goals.ConvexStandIn;
import apertura.planning.goals.FullDoseCheck;
import apertura.planning.goals.SampledGoal;
import apertura.planning.goals.StructureGoal;
import apertura.planning.threads.Lazy;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The planning problem on a sample of the voxels: the goals as sampled goals, the tissue's allowance, and the beams'
 * matrices, each built at first use. Immutable apart from those caches, and shared between threads.
 */
public final class SampledProblem {
    /** At most this many voxels join the sample for one goal at one check. */
    private static final int MOST_ADDED = 120;

    private final Case patientCase;
    private final List<StructureGoal> structureGoals;
    private final CandidateBeams candidates;
    private final FallOff fallOff;
    private final List<Organ> organs;
    private final Lazy<RowCosts> normalTissue;
    private final VoxelSample sample;
    private final float faint;
    /** The dose of fields that stay as they are, under all apertures. */
    private final @Nullable Dose fixed;

    private final float[] residualGy;
    private final int firstPoint;
    private final ShiftScenarios scenarios;
    private final Map<Seen, RowSelection.Mean> members;
    private final List<SampledGoal> sampledGoals = new ArrayList<>();
    private final RowSelection selection;
    private final float[] allowedGy;
    private final float[] prescribedGy;
    private final float[] tissueShares;
    private final Lazy<ReducedMatrix> matrices;

    private final Lazy<PricingMatrix> pricing;

    private record Seen(Structure structure, int scenario) {}

    public SampledProblem(
            Case patientCase,
            List<StructureGoal> structureGoals,
            CandidateBeams candidates,
            FallOff fallOff,
            List<Organ> organs,
            ShiftScenarios scenarios,
            VoxelSample sample,
            float faint,
            @Nullable Dose fixed) {
        this.fixed = fixed;
        this.scenarios = scenarios;
        this.faint = faint;
        this.organs = organs;
        this.patientCase = patientCase;
        this.structureGoals = structureGoals;
        this.candidates = candidates;
        this.fallOff = fallOff;
        this.sample = sample;
        members = new ConcurrentHashMap<>();
        firstPoint = (int) structureGoals.stream()
                .filter(structureGoal -> structureGoal.goal().isLinearMean())
                .count();

        List<RowSelection.Mean> means = new ArrayList<>();
        for (StructureGoal structureGoal : structureGoals) {
            sampledGoals.add(SampledGoal.of(
                    structureGoal,
                    patientCase,
                    members(structureGoal),
                    rows -> {
                        means.add(rows);
                        return new RowSelection.Mean(new int[] {means.size() - 1}, new float[] {1});
                    },
                    row -> sample.voxels()[row - firstPoint]));
        }
        int[] voxels = sample.voxels();
        selection = new RowSelection(patientCase.rows().rowCount(), means, scenarios.points(sample), faint);
        residualGy = fixed == null ? new float[rowCount()] : rowsOf(fixed);
        allowedGy = new float[rowCount()];
        prescribedGy = new float[rowCount()];
        tissueShares = new float[rowCount()];
        double targetVoxels = 0;
        for (int i = 0; i < voxels.length; i++) {
            allowedGy[firstPoint + i] = fallOff.allowedGy(voxels[i]);
            prescribedGy[firstPoint + i] = fallOff.prescribedGy(voxels[i]);
            targetVoxels += prescribedGy[firstPoint + i] > 0 && sample.scenarios()[i] == 0 ? sample.weights()[i] : 0;
        }
        for (int i = 0; i < voxels.length; i++) {
            tissueShares[firstPoint + i] = sample.scenarios()[i] > 0 ? 0 : (float) (sample.weights()[i] / targetVoxels);
        }
        normalTissue = new Lazy<>(1, only -> NormalTissueObjective.of(this, voxels, fallOff, organs));
        matrices = new Lazy<>(candidates.size(), this::reduce);
        pricing = new Lazy<>(
                candidates.size(),
                b -> new PricingMatrix(
                        matrices.peek(b), candidates.get(b).beam().leafRows(), Kernels.BEST));
    }

    /** The same rows and matrices, with sampled goals of its own. */
    private SampledProblem(SampledProblem other) {
        patientCase = other.patientCase;
        structureGoals = other.structureGoals;
        candidates = other.candidates;
        fallOff = other.fallOff;
        sample = other.sample;
        faint = other.faint;
        fixed = other.fixed;
        scenarios = other.scenarios;
        residualGy = other.residualGy.clone();
        organs = other.organs;
        normalTissue = other.normalTissue;
        firstPoint = other.firstPoint;
        members = other.members;
        selection = other.selection;
        allowedGy = other.allowedGy;
        prescribedGy = other.prescribedGy;
        tissueShares = other.tissueShares;
        matrices = other.matrices;
        pricing = other.pricing;
        sampledGoals.addAll(other.sampledGoals);
    }

    private ReducedMatrix reduce(int beam) {
        return selection.reduce(candidates.get(beam).beam());
    }

    private RowSelection.Mean findMembers(Seen seen) {
        int[] voxels = sample.voxels();
        int[] rows = new int[voxels.length];
        int count = 0;
        double total = 0;
        for (int i = 0; i < voxels.length; i++) {
            if (sample.scenarios()[i] == seen.scenario() && seen.structure().contains(voxels[i])) {
                rows[count++] = firstPoint + i;
                total += sample.weights()[i];
            }
        }
        float[] shares = new float[count];
        for (int i = 0; i < count; i++) {
            shares[i] = (float) (sample.weights()[rows[i] - firstPoint] / total);
        }
        return new RowSelection.Mean(Arrays.copyOf(rows, count), shares);
    }

    public CandidateBeams candidates() {
        return candidates;
    }

    public List<StructureGoal> structureGoals() {
        return structureGoals;
    }

    /** For each goal that is judged in several scenarios, its sampled goals. */
    public List<int[]> inScenarios() {
        return IntStream.range(0, structureGoals.size())
                .filter(g -> structureGoals.get(g).scenario() == 1)
                .mapToObj(first -> IntStream.concat(
                                IntStream.of(IntStream.range(0, first)
                                        .filter(g -> structureGoals.get(g).stated()
                                                && structureGoals
                                                        .get(g)
                                                        .goal()
                                                        .equals(structureGoals
                                                                .get(first)
                                                                .goal()))
                                        .findFirst()
                                        .orElseThrow()),
                                IntStream.range(first, first + scenarios.count() - 1))
                        .toArray())
                .toList();
    }

    /** The published convex model's constraints, by the goal's number. A goal that every dose meets has none. */
    public Map<Integer, ConvexStandIn> convexStandIns(double unitGy, double firstEta) {
        Map<Integer, ConvexStandIn> standIns = new TreeMap<>();
        for (int g = 0; g < sampledGoals.size(); g++) {
            if (structureGoals.get(g).stated() && !sampledGoals.get(g).alwaysHolds()) {
                standIns.put(g, sampledGoals.get(g).convexStandIn(unitGy, firstEta));
            }
        }
        return standIns;
    }

    /** Whether a dose on the other's rows is one on these. */
    public boolean hasRowsOf(SampledProblem other) {
        return sample.equals(other.sample);
    }

    public int rowCount() {
        return selection.size();
    }

    public List<SampledGoal> sampledGoals() {
        return sampledGoals;
    }

    /** The structure's rows with their shares of its volume. */
    public RowSelection.Mean members(Structure structure) {
        return members.computeIfAbsent(new Seen(structure, 0), this::findMembers);
    }

    /** A structure without rows in the scenario is stood in for by its nominal ones. */
    private RowSelection.Mean members(StructureGoal structureGoal) {
        RowSelection.Mean own = members.computeIfAbsent(
                new Seen(structureGoal.structure(), structureGoal.scenario()), this::findMembers);
        return own.rows().length > 0 ? own : members(structureGoal.structure());
    }

    /** What each row is expected to stay under; see {@link FallOff}. */
    public float[] allowedGy() {
        return allowedGy;
    }

    /** Each row's prescription, 0 outside the targets. */
    public float[] prescribedGy() {
        return prescribedGy;
    }

    /** The volume that each row stands for, relative to the targets'. Mean rows have none. */
    public float[] tissueShares() {
        return tissueShares;
    }

    /** The {@link NormalTissueObjective} on these rows. */
    public RowCosts normalTissue() {
        return normalTissue.get(0);
    }

    public ReducedMatrix matrix(int beam) {
        return matrices.get(beam);
    }

    public PricingMatrix pricing(int beam) {
        return pricing.get(beam);
    }

    /** The dose of a unit weight. */
    public float[] dose(int beam, ApertureShape shape) {
        float[] dose = new float[rowCount()];
        add(new WeightedAperture(beam, shape, 1), dose);
        return dose;
    }

    public float[] dose(List<WeightedAperture> segments) {
        float[] dose = residualGy.clone();
        segments.forEach(segment -> add(segment, dose));
        return dose;
    }

    private void add(WeightedAperture segment, float[] dose) {
        ReducedMatrix matrix = matrix(segment.beam());
        for (int j : candidates.get(segment.beam()).open(segment.shape())) {
            matrix.addColumn(j, (float) segment.weight(), dose);
        }
    }

    /**
     * This model, with each goal's deciding dose brought into agreement with a dose on every voxel. It comes before
     * {@link #corrected}, since a grown sample starts without a residual.
     *
     * @param grow first add the voxels that break a goal which few voxels decide
     */
    public SampledProblem calibrated(FullDoseCheck fullCheck, boolean grow) {
        Dose exact = fullCheck.dose();
        double[] deciding = fullCheck.decidingGy();
        VoxelSample grown = grow ? withWorstVoxels(fullCheck) : sample;
        SampledProblem next = grown.voxels().length == sample.voxels().length
                ? new SampledProblem(this)
                : new SampledProblem(
                        patientCase, structureGoals, candidates, fallOff, organs, scenarios, grown, faint, fixed);
        float[] dose = next.rowsOf(exact);
        if (faint > 0 && !fullCheck.segments().isEmpty()) {
            next.addResidual(dose, next.dose(fullCheck.segments()));
        }
        for (int g = 0; g < deciding.length; g++) {
            SampledGoal sampledGoal = next.sampledGoals.get(g);
            next.sampledGoals.set(
                    g,
                    sampledGoal.withOffset(sampledGoal.alwaysHolds() ? 0 : deciding[g] - sampledGoal.decidingGy(dose)));
        }
        return next;
    }

    private VoxelSample withWorstVoxels(FullDoseCheck fullCheck) {
        List<BitSet> added = IntStream.range(0, scenarios.count())
                .mapToObj(s -> new BitSet())
                .toList();
        for (int g = 0; g < sampledGoals.size(); g++) {
            SampledGoal sampledGoal = sampledGoals.get(g);
            StructureGoal structureGoal = structureGoals.get(g);
            boolean ownRows =
                    structureGoal.scenario() == 0 || !members(structureGoal).equals(members(structureGoal.structure()));
            if (ownRows
                    && sampledGoal.isExtreme()
                    && sampledGoal.sign()
                                    * (fullCheck.decidingGy()[g]
                                            - sampledGoal.goal().doseGy())
                            > 0) {
                worstVoxels(
                                scenarios
                                        .seen(fullCheck.dose(), structureGoal.scenario())
                                        .atLeastOn(sampledGoal.goal().basis()),
                                sampledGoal.structure(),
                                sampledGoal.goal())
                        .forEach(added.get(structureGoal.scenario())::set);
            }
        }
        for (int i = 0; i < sample.voxels().length; i++) {
            added.get(sample.scenarios()[i]).clear(sample.voxels()[i]);
        }
        VoxelSample grown = sample;
        for (int s = 0; s < added.size(); s++) {
            grown = grown.plus(added.get(s).stream().toArray(), s);
        }
        return grown;
    }

    /** What the rows get beyond the matrices' dose, as last measured. */
    public float[] residualGy() {
        return residualGy;
    }

    /** Calibrated, and then corrected so that the plan whose dose {@code planOn} gives has the checked dose in every row. */
    public SampledProblem agreeing(FullDoseCheck check, boolean grow, Function<SampledProblem, float[]> planOn) {
        SampledProblem next = calibrated(check, grow);
        return next.corrected(next.rowsOf(check.dose()), planOn.apply(next));
    }

    /** This model with a residual that turns its dose {@code modelGy} into {@code trueGy}. */
    public SampledProblem corrected(float[] trueGy, float[] modelGy) {
        SampledProblem next = new SampledProblem(this);
        next.addResidual(trueGy, modelGy);
        return next;
    }

    private void addResidual(float[] trueGy, float[] modelGy) {
        for (int row = 0; row < residualGy.length; row++) {
            residualGy[row] += trueGy[row] - modelGy[row];
        }
    }

    /** The worst voxels that break the goal, and an even spread of the rest, since the worst crowd together. */
    private static List<Integer> worstVoxels(Dose exact, Structure structure, Goal goal) {
        int sign = goal.sense().sign();
        List<Integer> broken = Arrays.stream(structure.voxels())
                .filter(voxel -> sign * (exact.atVoxel(voxel) - goal.doseGy() * (1 - 0.01 * sign)) > 0)
                .boxed()
                .sorted(Comparator.comparingDouble(voxel -> -sign * exact.atVoxel(voxel)))
                .toList();
        int stride = 1 + 2 * broken.size() / MOST_ADDED;
        return IntStream.range(0, broken.size())
                .filter(i -> i < MOST_ADDED / 2 || i % stride == 0)
                .mapToObj(broken::get)
                .toList();
    }

    /** The voxels on which {@link #rowsOf} depends, in ascending order. */
    public int[] voxelsRead() {
        return scenarios.voxelsRead(sample);
    }

    /** The reduced rows of a dose on every voxel. */
    public float[] rowsOf(Dose exact) {
        float[] dose = new float[rowCount()];
        List<Dose> seen = IntStream.range(0, scenarios.count())
                .mapToObj(s -> scenarios.seen(exact, s))
                .toList();
        for (int i = 0; i < sample.voxels().length; i++) {
            dose[firstPoint + i] = (float) seen.get(sample.scenarios()[i]).atVoxel(sample.voxels()[i]);
        }
        for (int g = 0; g < sampledGoals.size(); g++) {
            SampledGoal sampledGoal = sampledGoals.get(g);
            if (sampledGoal.goal().isLinearMean()) {
                RowSelection.Mean mean = members(structureGoals.get(g));
                for (int i = 0; i < mean.rows().length; i++) {
                    dose[sampledGoal.rows()[0]] += mean.weights()[i] * dose[mean.rows()[i]];
                }
            }
        }
        return dose;
    }

    /** Of each sampled goal. */
    public float[] decidingGy(float[] dose) {
        float[] deciding = new float[sampledGoals.size()];
        for (int g = 0; g < deciding.length; g++) {
            deciding[g] = sampledGoals.get(g).decidingGy(dose);
        }
        return deciding;
    }

    /** As {@link FullDoseCheck#miss}, but from each sampled goal's estimated miss, and so with twice the margin. */
    public double miss(double[] missGy) {
        double[] deciding = IntStream.range(0, missGy.length)
                .mapToDouble(g -> sampledGoals.get(g).goal().doseGy()
                        + sampledGoals.get(g).sign() * missGy[g])
                .toArray();
        return FullDoseCheck.miss(structureGoals, deciding, 1, 2 * FullDoseCheck.MARGIN);
    }

    public double[] missGy(float[] decidingGy) {
        return IntStream.range(0, decidingGy.length)
                .mapToDouble(g -> sampledGoals.get(g).sign()
                        * (decidingGy[g] - sampledGoals.get(g).levelGy()))
                .toArray();
    }
}
