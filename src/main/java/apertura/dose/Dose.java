package apertura.dose;

import apertura.delivery.TreatmentField;
import apertura.model.BadInputException;
import apertura.model.Basis;
import apertura.model.Case;
import apertura.model.Contours;
import apertura.model.DoseGrid;
import apertura.model.GivenDose;
import apertura.model.Goal;
import apertura.model.Grid;
import apertura.model.Note;
import apertura.model.Structure;
import apertura.model.Vec3;
import apertura.model.Weighting;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntToDoubleFunction;
import java.util.function.Supplier;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A dose distribution over the whole course, as values. {@link DoseCalculator} computes a plan's. */
public abstract sealed class Dose permits RowDose, StoredDose, DerivedDose {
    /** A hot spot is looked for above this share of the greatest dose. */
    private static final double HOT_SHARE = 0.6;

    private final Case patientCase;

    /** Sampling contours takes far longer than reading voxels, so it is done once. */
    private final Map<Structure, Optional<StructureDose>> sampled = new ConcurrentHashMap<>();

    private Supplier<List<Note>> notes = List::of;
    private double noisePercent;
    private volatile int fractions;
    private volatile Weighting weighting = Weighting.PHYSICAL;

    /** The parts of a sum of courses, which are converted one by one; otherwise none. */
    private volatile List<GivenDose> courses = List.of();

    private final Map<Basis, Dose> seen = new ConcurrentHashMap<>();

    /** The dose that it is a copy of on other structures, so that copies of copies form no chain. */
    private @Nullable Dose origin;

    /** A dose anywhere in the patient; NaN where it is unknown. */
    @FunctionalInterface
    public interface Field {
        double at(double xMm, double yMm, double zMm);
    }

    /**
     * The points between which a dose is trilinear, so that its extremes lie at them or on a structure's surface.
     *
     * @param shiftMm how far the patient lies off; the points seem to have moved the other way
     */
    record Nodes(Grid grid, double[] planesMm, Vec3 shiftMm) {
        Nodes(Grid grid, double[] planesMm) {
            this(grid, planesMm, new Vec3(0, 0, 0));
        }
    }

    Dose(Case patientCase) {
        this.patientCase = patientCase;
    }

    /** What an engine has found for some voxels. It is known everywhere, and 0 in the others. */
    public static Dose computed(
            DoseEngine engine, List<TreatmentField> fields, int[] voxels, float[] gy, double noisePercent) {
        Case anatomy = engine.patientCase();
        RowDose rows = new RowDose(anatomy.rows().isIdentity() ? anatomy : anatomy.withoutBeams());
        rows.add(voxels, gy, voxels.length, 1, new double[voxels.length]);
        Dose dose = rows;
        return dose.noting(() -> Caveats.of(engine, fields, dose), noisePercent);
    }

    /** A dose on its own grid, which is interpolated wherever it is asked for. */
    public static Dose stored(Case patientCase, DoseGrid dose) {
        return new StoredDose(patientCase, dose);
    }

    /** A dose that is trilinear between the case's voxels. NaN is unknown. */
    public static Dose ofVoxels(Case patientCase, IntToDoubleFunction voxels) {
        return new DerivedDose(
                patientCase, new Nodes(patientCase.grid(), patientCase.grid().planesMm()), voxels, null);
    }

    /** These shares of the doses of plans on one pool, with the first one's notes and fractions. */
    public static Dose blend(List<Dose> doses, double[] shares) {
        Dose first = doses.get(0);
        RowDose blend = new RowDose(first.patientCase);
        for (int j = 0; j < shares.length; j++) {
            if (shares[j] > 0) {
                blend.add((RowDose) doses.get(j), shares[j]);
            }
        }
        return ((Dose) blend).noting(first::notes, 0).inFractions(first.fractions);
    }

    /** Whole courses added up as they stand, so they must be of one kind. It is unknown where one of them is. */
    public static Dose sum(Case patientCase, List<GivenDose> courses) {
        Weighting shared = courses.stream()
                .map(GivenDose::weighting)
                .filter(Weighting::isPhysical)
                .findFirst()
                .orElse(courses.get(0).weighting());
        if (shared.equals(Weighting.UNKNOWN) && courses.size() > 1) {
            throw new BadInputException(courses.get(0).name()
                    + " is an effective dose that does not say how it was converted, so nothing can be added to it");
        }
        ToDoubleFunction<Vec3> sum = new Basis(shared, courses, 0).earlierGy(false);
        Grid grid = patientCase.grid();
        float[] gy = new float[grid.voxelCount()];
        IntStream.range(0, gy.length)
                .parallel()
                .forEach(voxel -> gy[voxel] = (float) sum.applyAsDouble(grid.centreMm(voxel)));
        Dose dose = new DerivedDose(
                patientCase,
                new Nodes(grid, grid.planesMm()),
                voxel -> gy[voxel],
                (x, y, z) -> sum.applyAsDouble(new Vec3(x, y, z)));
        dose.courses = List.copyOf(courses);
        return dose.stating(courses.size() == 1 ? courses.get(0).fractions() : 0, shared);
    }

    /** The same dose, to be judged on a case that differs from its own in its structures alone. */
    public final Dose withStructuresOf(Case other) {
        Dose values = origin == null ? this : origin;
        Dose moved = new DerivedDose(other, values.nodes(), values::atVoxel, values::between);
        moved.origin = values;
        moved.sampled.putAll(sampled);
        moved.sampled.keySet().retainAll(other.structures());
        moved.courses = courses;
        return moved.noting(values::notes, noisePercent()).stating(fractions, weighting);
    }

    /** An engine's dose, kept on its own grid and judged on a case that has the same anatomy on another. */
    public final Dose keptFor(Case other) {
        Grid grid = patientCase.grid();
        if (grid.equals(other.grid())) {
            return this;
        }
        float[] gy = new float[grid.voxelCount()];
        for (int voxel = 0; voxel < gy.length; voxel++) {
            gy[voxel] = (float) atVoxel(voxel);
        }
        return stored(other.withoutBeams(), new DoseGrid(grid, grid.planesMm(), gy))
                .noting(this::notes, noisePercent());
    }

    /** The points between which it is interpolated. */
    public final Grid ownGrid() {
        return nodes().grid();
    }

    /** This dose and other fractions of the same course. It keeps this one's notes. */
    public final Dose plus(Dose other) {
        Dose sum = new DerivedDose(
                patientCase,
                nodes(),
                voxel -> other.atVoxel(voxel) + atVoxel(voxel),
                (x, y, z) -> other.between(x, y, z) + between(x, y, z));
        return sum.noting(this::notes, noisePercent())
                .inFractions(fractions > 0 && other.fractions > 0 ? fractions + other.fractions : 0);
    }

    /** What a patient receives who lies off by the shift, with these values at the voxels' centres. */
    public final Dose shifted(Vec3 byMm, IntToDoubleFunction voxels) {
        Nodes own = nodes();
        return new DerivedDose(
                        patientCase,
                        new Nodes(own.grid, own.planesMm, own.shiftMm.plus(byMm)),
                        voxels,
                        (x, y, z) -> between(x + byMm.x(), y + byMm.y(), z + byMm.z()))
                .stating(fractions, weighting);
    }

    /** States in how many fractions this physical dose is given; 0 is unknown. */
    public final Dose inFractions(int count) {
        return stating(count, weighting);
    }

    /** States the same, and what its values are. */
    public final Dose stating(int count, Weighting kind) {
        if (count != fractions || !kind.equals(weighting)) {
            fractions = count;
            weighting = kind;
            seen.clear();
        }
        return this;
    }

    /** 0 if unknown. */
    public final int fractions() {
        return fractions;
    }

    public final Weighting weighting() {
        return weighting;
    }

    /** Converted, and with the earlier doses; unknown where one of those is. */
    public final Dose on(Basis basis) {
        return basis.isPlain() ? this : seen.computeIfAbsent(basis, key -> on(basis, false));
    }

    /** The same, but where an earlier dose or a part of a sum is unknown, the others alone: the least that it can be. */
    public final Dose atLeastOn(Basis basis) {
        return basis.isPlain() && courses.isEmpty() ? this : on(basis, true);
    }

    private Dose on(Basis basis, boolean unknownAsNone) {
        Weighting wanted = basis.isPlain()
                        || (basis.weighting().alphaBetaGy() == 0
                                && basis.weighting().kind() == weighting.kind())
                ? weighting
                : basis.weighting();
        ToDoubleFunction<Vec3> earlier = new Basis(wanted, basis.priors(), basis.recovery()).earlierGy(unknownAsNone);
        Grid grid = patientCase.grid();
        if (!courses.isEmpty()) {
            ToDoubleFunction<Vec3> own = new Basis(wanted, courses, 0).earlierGy(unknownAsNone);
            ToDoubleFunction<Vec3> both = at -> own.applyAsDouble(at) + earlier.applyAsDouble(at);
            return new DerivedDose(
                            patientCase,
                            nodes(),
                            voxel -> both.applyAsDouble(grid.centreMm(voxel)),
                            (x, y, z) -> both.applyAsDouble(new Vec3(x, y, z)))
                    .stating(0, wanted);
        }
        DoubleUnaryOperator convert = wanted.from(weighting, fractions, "the dose");
        return new DerivedDose(
                        patientCase,
                        nodes(),
                        voxel -> convert.applyAsDouble(atVoxel(voxel)) + earlier.applyAsDouble(grid.centreMm(voxel)),
                        (x, y, z) -> convert.applyAsDouble(between(x, y, z)) + earlier.applyAsDouble(new Vec3(x, y, z)))
                .stating(0, wanted);
    }

    /**
     * The doses on which the goal is judged: those that are known. If the goal is missed whatever an earlier dose was
     * beyond its grid, they are the least that the whole structure can have.
     */
    public final Optional<StructureDose> in(Structure structure, Goal goal) {
        try {
            return on(goal.basis())
                    .in(structure)
                    .map(known ->
                            known.coveredShare() == 1 || goal.basis().priors().isEmpty()
                                    ? known
                                    : atLeastOn(goal.basis())
                                            .in(structure)
                                            .filter(least -> least.judge(goal).shortfallGy()
                                                    > known.judge(goal).shortfallGy())
                                            .map(least -> least.knownIn(known.coveredShare()))
                                            .orElse(known));
        } catch (BadInputException e) {
            throw e.in("goal \"" + goal + "\"");
        }
    }

    private synchronized Dose noting(Supplier<List<Note>> found, double noise) {
        notes = found;
        noisePercent = noise;
        return this;
    }

    /** A Monte Carlo's: one standard deviation in the voxels above half the maximum, in % of the maximum. It is 0 for any other dose. */
    public final synchronized double noisePercent() {
        return noisePercent;
    }

    /** What an engine assumed, and where its dose is not to be trusted; none for a dose from elsewhere. */
    public final synchronized List<Note> notes() {
        List<Note> found = notes.get();
        notes = () -> found;
        return found;
    }

    public final Case patientCase() {
        return patientCase;
    }

    /** NaN where the voxel has no matrix row, or lies outside a stored dose: its dose is unknown, not zero. */
    public abstract double atVoxel(int voxel);

    public final float[] atVoxels(int[] voxels) {
        float[] gy = new float[voxels.length];
        for (int i = 0; i < gy.length; i++) {
            gy[i] = (float) atVoxel(voxels[i]);
        }
        return gy;
    }

    Nodes nodes() {
        return new Nodes(patientCase.grid(), patientCase.grid().planesMm());
    }

    /** A stored dose is interpolated; any other is that of the voxel which holds the point. NaN where unknown. */
    public double at(Vec3 pointMm) {
        int voxel = patientCase.grid().voxelAt(pointMm);
        return voxel < 0 ? Double.NaN : atVoxel(voxel);
    }

    /** Whether it has a grid of its own. */
    public final boolean isStored() {
        return this instanceof StoredDose;
    }

    /** Where the greatest known dose lies. */
    public Vec3 hottestMm() {
        return patientCase.grid().centreMm(hottestVoxel());
    }

    /** The first voxel with the greatest known dose, or the one nearest to a stored dose's peak. */
    public int hottestVoxel() {
        int hottest = 0;
        double peak = -1;
        for (int voxel = 0; voxel < patientCase.rows().voxelCount(); voxel = peak < 0 ? voxel + 1 : nextDosed(voxel)) {
            double gy = atVoxel(voxel);
            if (gy > peak) {
                peak = gy;
                hottest = voxel;
            }
        }
        return hottest;
    }

    /** The next voxel after this one that may hold any dose. */
    int nextDosed(int voxel) {
        return voxel + 1;
    }

    public double maxGy() {
        return atVoxel(hottestVoxel());
    }

    /**
     * The greatest dose that is not the noise's doing. Among many voxels, chance alone lifts some by three standard deviations, so a noisy dose is
     * first averaged over blocks of 2 × 2 × 2 voxels.
     */
    public final double hotSpotGy() {
        double maxGy = maxGy();
        if (noisePercent() == 0) {
            return maxGy;
        }
        Grid grid = patientCase.grid();
        Vec3 half = grid.spacingMm().times(0.5);
        return IntStream.range(0, grid.voxelCount())
                .filter(voxel -> atVoxel(voxel) > HOT_SHARE * maxGy)
                .mapToObj(voxel -> grid.centreMm(voxel).plus(half))
                .mapToDouble(corner -> between(corner.x(), corner.y(), corner.z()))
                .filter(Double::isFinite)
                .max()
                .orElse(maxGy);
    }

    /** Empty when no part of the structure has a known dose. */
    public final Optional<StructureDose> in(Structure structure) {
        return known(structure).map(doses -> doses.takenFrom(this));
    }

    private Optional<StructureDose> known(Structure structure) {
        Contours contours = structure.contours();
        if (contours != null) {
            return sampled.computeIfAbsent(structure, s -> ContourDoses.of(s, contours, this::between, nodes()));
        }
        double[] known = new double[mostKnownIn(structure)];
        int count = 0;
        for (int voxel : structure.voxels()) {
            double gy = atVoxel(voxel);
            if (!Double.isNaN(gy)) {
                known[count++] = gy;
            }
        }
        if (count > 0) {
            raisePeak(structure, known, count);
        }
        return count == 0
                ? Optional.empty()
                : Optional.of(new StructureDose(
                        structure,
                        count == known.length ? known : Arrays.copyOf(known, count),
                        patientCase.grid().voxelCc(),
                        (double) count / structure.size()));
    }

    /** Where the dose has points between the case's voxels, lifts the greatest of a structure's doses to its peak at those. */
    void raisePeak(Structure structure, double[] dosesGy, int count) {}

    /** No more of the structure's voxels than this have a known dose. */
    int mostKnownIn(Structure structure) {
        return structure.size();
    }

    /** Trilinear among the neighbours whose dose is known, and unknown in a voxel without one. */
    public double between(double xMm, double yMm, double zMm) {
        Grid grid = patientCase.grid();
        if (Double.isNaN(at(new Vec3(xMm, yMm, zMm)))) {
            return Double.NaN;
        }
        double x = (xMm - grid.originMm().x()) / grid.spacingMm().x();
        double y = (yMm - grid.originMm().y()) / grid.spacingMm().y();
        double z = (zMm - grid.originMm().z()) / grid.spacingMm().z();
        double sum = 0;
        double weights = 0;
        for (int corner = 0; corner < 8; corner++) {
            int ix = (int) Math.floor(x) + (corner & 1);
            int iy = (int) Math.floor(y) + (corner >> 1 & 1);
            int iz = (int) Math.floor(z) + (corner >> 2);
            boolean inGrid = ix >= 0 && iy >= 0 && iz >= 0 && ix < grid.nx() && iy < grid.ny() && iz < grid.nz();
            double gy = inGrid ? atVoxel(grid.index(ix, iy, iz)) : Double.NaN;
            if (!Double.isNaN(gy)) {
                double weight = (1 - Math.abs(x - ix)) * (1 - Math.abs(y - iy)) * (1 - Math.abs(z - iz));
                sum += weight * gy;
                weights += weight;
            }
        }
        return sum / weights;
    }
}
