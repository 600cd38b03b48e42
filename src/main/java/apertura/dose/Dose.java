package apertura.dose;

import apertura.dose.arc.ArcFluence;
import apertura.dose.engine.Caveats;
import apertura.dose.engine.Engine;
import apertura.dose.engine.PlanFields;
import apertura.dose.engine.TreatmentField;
import apertura.model.Beam;
import apertura.model.Case;
import apertura.model.Contours;
import apertura.model.DoseGrid;
import apertura.model.Grid;
import apertura.model.Plan;
import apertura.model.PlanBeam;
import apertura.model.Progress;
import apertura.model.Structure;
import apertura.model.Vec3;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.IntToDoubleFunction;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** A dose distribution over the whole course, from every entry of the case's matrices, from the dose engine or from an RT Dose. */
public final class Dose {
    private static final int PAGE_BITS = 7;
    private static final int IN_PAGE = (1 << PAGE_BITS) - 1;

    private final Case patientCase;
    /** The rows' doses, a page at a time. Most of a grid is air or out of the beams, and its pages are never made. */
    private final double[] @Nullable [] pages;

    private final @Nullable DoseGrid stored;
    /** Sampling contours takes far longer than reading voxels, so it is done once. */
    private final Map<Structure, Optional<StructureDose>> sampled = new ConcurrentHashMap<>();

    private Supplier<List<String>> caveats = List::of;

    private final @Nullable IntToDoubleFunction derivedVoxels;
    private final @Nullable Field derivedPoints;

    /** A dose anywhere in the patient; NaN where it is unknown. */
    @FunctionalInterface
    public interface Field {
        double at(double xMm, double yMm, double zMm);
    }

    private Dose(Case patientCase, @Nullable DoseGrid stored) {
        this(patientCase, stored, null, null);
    }

    private Dose(
            Case patientCase,
            @Nullable DoseGrid stored,
            @Nullable IntToDoubleFunction derivedVoxels,
            @Nullable Field derivedPoints) {
        this.derivedVoxels = derivedVoxels;
        this.derivedPoints = derivedPoints;
        this.stored = stored;
        this.patientCase = patientCase;
        pages = new double[derivedVoxels != null ? 0 : (patientCase.rows().rowCount() >> PAGE_BITS) + 1][];
    }

    /** The engine's dose of a computed plan, and the sum of the matrices' columns for any other. */
    public static Dose of(Case patientCase, Plan plan) {
        if (plan.isComputed()) {
            return of(new Engine(patientCase, plan.requireMachine()), PlanFields.of(patientCase, plan), Progress.NONE);
        }
        if (plan.isArc()) {
            ArcFluence swept = ArcFluence.of(patientCase, plan.arcs());
            return ofFluence(patientCase, swept.beams(), swept.fluences());
        }
        Dose dose = new Dose(patientCase, null);
        for (PlanBeam planned : plan.beams()) {
            Beam beam = patientCase.beam(planned.angle());
            dose.add(beam, beam.fluence(planned.apertures()));
        }
        return dose;
    }

    /** For the picture during a run, and no figure: the engine keeps to one core, and gathers arcs in few directions. */
    public static Dose glimpse(Case patientCase, Plan plan) {
        return plan.isComputed()
                ? of(
                        new Engine(patientCase, plan.requireMachine(), 1),
                        PlanFields.of(patientCase, plan, PlanFields.ROUGH_BIN_DEG),
                        Progress.NONE)
                : of(patientCase, plan);
    }

    /** It is known in every voxel, whatever rows the case's matrices have. */
    public static Dose of(Engine engine, List<TreatmentField> fields, Progress progress) {
        Case anatomy = engine.patientCase();
        Dose dose = new Dose(anatomy.rows().isIdentity() ? anatomy : anatomy.withoutBeams(), null);
        int[] voxels = engine.dosedVoxels();
        dose.add(voxels, engine.wholeDose(fields, progress), voxels.length, 1, new double[voxels.length]);
        dose.caveats = () -> Caveats.of(engine, fields, dose::atVoxel);
        return dose;
    }

    /** Where the engine's dose is not to be trusted, a sentence each; none for a dose from elsewhere. */
    public synchronized List<String> caveats() {
        List<String> found = caveats.get();
        caveats = () -> found;
        return found;
    }

    /** A dose on its own grid, which is interpolated wherever it is asked for. */
    public static Dose stored(Case patientCase, DoseGrid dose) {
        return new Dose(patientCase, dose);
    }

    /** A dose that follows from others, at the voxels' centres and, for contours, between them. NaN is unknown. */
    public static Dose derived(Case patientCase, IntToDoubleFunction voxels, Field points) {
        return new Dose(patientCase, null, voxels, points);
    }

    /** The same, where it is trilinear between the voxels. */
    public static Dose ofVoxels(Case patientCase, IntToDoubleFunction voxels) {
        return new Dose(patientCase, null, voxels, null);
    }

    /** The dose of free beamlet weights, one array for each of the beams. */
    public static Dose ofFluence(Case patientCase, List<Beam> beams, List<double[]> fluences) {
        Dose dose = new Dose(patientCase, null);
        for (int b = 0; b < beams.size(); b++) {
            dose.add(beams.get(b), fluences.get(b));
        }
        return dose;
    }

    private void add(Beam beam, double[] fluence) {
        double[][] wide = {new double[0]};
        DoseOperator.of(beam).deposit(fluence, (rows, values, size, weight) -> {
            wide[0] = wide[0].length < size ? new double[values.length] : wide[0];
            add(rows, values, size, weight, wide[0]);
        });
    }

    private void add(int[] rows, float[] values, int size, double weight, double[] wide) {
        // Widened apart: in one loop, JDK 17 makes each conversion wait for the sum before it.
        for (int i = 0; i < size; i++) {
            wide[i] = values[i];
        }
        for (int i = 0; i < size; i++) {
            double[] page = pages[rows[i] >> PAGE_BITS];
            if (page == null) {
                page = new double[IN_PAGE + 1];
                pages[rows[i] >> PAGE_BITS] = page;
            }
            page[rows[i] & IN_PAGE] += weight * wide[i];
        }
    }

    public Case patientCase() {
        return patientCase;
    }

    /** NaN where the voxel has no matrix row, or lies outside a stored dose: its dose is unknown, not zero. */
    public double atVoxel(int voxel) {
        if (derivedVoxels != null) {
            return derivedVoxels.applyAsDouble(voxel);
        }
        int row = patientCase.rows().rowOf(voxel);
        if (row < 0) {
            return stored == null ? Double.NaN : at(patientCase.grid().centreMm(voxel));
        }
        double[] page = pages[row >> PAGE_BITS];
        if (page == null) {
            return stored == null ? 0 : at(patientCase.grid().centreMm(voxel));
        }
        return page[row & IN_PAGE];
    }

    /** A stored dose is interpolated; any other is that of the voxel which holds the point. NaN where unknown. */
    public double at(Vec3 pointMm) {
        if (stored != null) {
            return stored.at(pointMm.x(), pointMm.y(), pointMm.z());
        }
        int voxel = patientCase.grid().voxelAt(pointMm);
        return voxel < 0 ? Double.NaN : atVoxel(voxel);
    }

    /** Whether it has a grid of its own. */
    public boolean isStored() {
        return stored != null;
    }

    public Optional<DoseGrid> storedGrid() {
        return Optional.ofNullable(stored);
    }

    /** Where the greatest known dose lies. */
    public Vec3 hottestMm() {
        return stored != null ? stored.hottestMm() : patientCase.grid().centreMm(hottestVoxel());
    }

    /** The first voxel with the greatest known dose, or the one nearest to a stored dose's peak. */
    public int hottestVoxel() {
        if (stored != null) {
            return patientCase.grid().nearestVoxel(stored.hottestMm());
        }
        int hottest = 0;
        double peak = -1;
        boolean byRow = derivedVoxels == null && patientCase.rows().isAligned();
        for (int voxel = 0; voxel < patientCase.rows().voxelCount(); voxel++) {
            double gy = atVoxel(voxel);
            if (gy > peak) {
                peak = gy;
                hottest = voxel;
            }
            // The rest of a page that was never made holds no dose either.
            if (byRow && peak >= 0 && pages[voxel >> PAGE_BITS] == null) {
                voxel |= IN_PAGE;
            }
        }
        return hottest;
    }

    public double maxGy() {
        return stored != null ? stored.maxGy() : atVoxel(hottestVoxel());
    }

    /** Empty when no part of the structure has a known dose. */
    public Optional<StructureDose> in(Structure structure) {
        Contours contours = structure.contours();
        if (contours != null) {
            return sampled.computeIfAbsent(structure, s -> within(s, contours));
        }
        double[] known = new double
                [stored == null && derivedVoxels == null ? patientCase.rows().covered(structure) : structure.size()];
        int count = 0;
        for (int voxel : structure.voxels()) {
            double gy = atVoxel(voxel);
            if (!Double.isNaN(gy)) {
                known[count++] = gy;
            }
        }
        return count == 0
                ? Optional.empty()
                : Optional.of(new StructureDose(
                        structure,
                        count == known.length ? known : Arrays.copyOf(known, count),
                        patientCase.grid().voxelCc(),
                        (double) count / structure.size()));
    }

    private Optional<StructureDose> within(Structure structure, Contours contours) {
        Grid grid = patientCase.grid();
        return stored != null
                ? ContourDoses.of(structure, contours, stored::at, stored.grid(), stored.planesMm())
                : ContourDoses.of(structure, contours, this::between, grid, grid.planesMm());
    }

    /** Trilinear among the neighbours whose dose is known, and unknown in a voxel without one. */
    public double between(double xMm, double yMm, double zMm) {
        if (stored != null) {
            return stored.at(xMm, yMm, zMm);
        }
        if (derivedPoints != null) {
            return derivedPoints.at(xMm, yMm, zMm);
        }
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
