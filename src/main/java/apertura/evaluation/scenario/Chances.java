package apertura.evaluation.scenario;

import apertura.dose.Dose;
import apertura.dose.StructureDose;
import apertura.model.BadInputException;
import apertura.model.Basis;
import apertura.model.Goal;
import apertura.model.Metric;
import apertura.model.Progress;
import apertura.model.Sense;
import apertura.model.Structure;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.DoubleUnaryOperator;
import java.util.function.UnaryOperator;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Simulates courses under random set-up errors, by the static dose cloud, and judges goals on every voxel of each. */
public final class Chances {
    public static final int COURSES = 1000;
    /** A goal counts as met if it holds in this share of the courses. */
    public static final double ENOUGH = 0.9;
    /** Of the courses that are reported; a planner must draw others. */
    public static final long REPORT_SEED = 1;
    /** Within this share of a goal's dose, a course's miss is exact. Beyond it, only its sign is. */
    private static final double BAND = 0.04;

    private final Course course;
    private final PaddedGrid grid;
    private final double[] field;
    private final List<Blur> courses;

    /** How a goal fared. A miss is how far its deciding dose lay on the wrong side; they ascend. */
    public record Chance(Goal goal, double share, double[] missesGy) {
        public boolean met() {
            return share >= ENOUGH;
        }

        /** The miss that this share of the courses stays within. */
        public double missGy(double quantile) {
            return missesGy[(int) Math.ceil(quantile * missesGy.length) - 1];
        }
    }

    /** {@code fractions} are those to come. */
    public Chances(Course course, SetupErrors errors, int fractions, int count, long seed) {
        if (fractions < 1 && errors.randomMm().length() > 0) {
            throw new BadInputException(
                    "random errors need the number of fractions, which this dose does not give; open it with its RT Plan");
        }
        this.course = course;
        grid = new PaddedGrid(course.planned(), errors.reachMm());
        field = grid.field(course.planned());
        RandomGenerator random = new SplittableRandom(seed);
        courses = Stream.generate(() -> grid.blur(errors.draw(random, Math.max(1, fractions))))
                .limit(count)
                .toList();
    }

    public List<Chance> judge(List<Goal> goals, Progress progress) {
        List<Chance> chances = new ArrayList<>();
        for (Goal goal : goals) {
            progress.report("Simulating courses", (double) chances.size() / goals.size());
            chances.add(judge(goal, course.planned().patientCase().dosedStructure(goal.structure())));
        }
        return chances;
    }

    /** A goal marked nominal has one course, without errors. */
    public Chance judge(Goal goal, Structure structure) {
        Dose whole = course.whole();
        StructureDose nominal = whole.in(structure, goal)
                .orElseThrow(
                        () -> new BadInputException("goal \"" + goal + "\": the structure's dose is wholly unknown"));
        if (goal.nominal()) {
            return new Chance(goal, nominal.judge(goal).met() ? 1 : 0, new double[] {missGy(goal, nominal)});
        }
        int[] voxels = Arrays.stream(structure.voxels())
                .filter(voxel -> !Double.isNaN(whole.on(goal.basis()).atVoxel(voxel)))
                .toArray();
        if (voxels.length == 0) {
            throw new BadInputException(
                    "structure " + structure.name()
                            + " holds no voxel of the case's grid, so courses cannot be judged on it; end its goals in \"nominal\"");
        }
        Structure plain = new Structure(structure.name(), voxels);
        // Contours are judged finer than the grid; what that changes without errors is carried over to every course.
        double finerGy = structure.contours() == null && goal.basis().isPlain()
                ? 0
                : missGy(goal, nominal)
                        - missGy(goal, whole.on(goal.basis()).in(plain).orElseThrow());
        UnaryOperator<double[]> onBasis = onBasis(goal.basis(), whole, voxels);
        int[] moving = moving(goal, voxels, Math.abs(finerGy));
        double[] planned = Arrays.stream(voxels).mapToDouble(whole::atVoxel).toArray();
        int[] places = Arrays.stream(moving).map(i -> grid.place(voxels[i])).toArray();
        double voxelCc = whole.patientCase().grid().voxelCc();
        boolean onlyMoving = goal.metric() == Metric.Statistic.MAX
                && goal.sense() == Sense.AT_MOST
                && goal.basis().isPlain()
                && moving.length > 0
                && missGy(goal, nominal) < BAND * goal.doseGy();
        double[] misses = courses.parallelStream()
                .mapToDouble(blur -> {
                    double[] gy = onlyMoving ? new double[moving.length] : planned.clone();
                    for (int i = 0; i < moving.length; i++) {
                        gy[onlyMoving ? i : moving[i]] =
                                planned[moving[i]] - field[places[i]] + blur.at(field, places[i]);
                    }
                    return finerGy + missGy(goal, new StructureDose(structure, onBasis.apply(gy), voxelCc, 1));
                })
                .sorted()
                .toArray();
        return new Chance(
                goal, (double) Arrays.stream(misses).filter(miss -> miss <= 0).count() / misses.length, misses);
    }

    /** Converts the doses of these voxels in place, and adds the earlier ones, which no set-up error moves. */
    private static UnaryOperator<double[]> onBasis(Basis basis, Dose whole, int[] voxels) {
        if (basis.isPlain()) {
            return UnaryOperator.identity();
        }
        DoubleUnaryOperator convert = basis.weighting().from(whole.weighting(), whole.fractions(), "the dose");
        double[] earlierGy = Arrays.stream(voxels)
                .mapToObj(whole.patientCase().grid()::centreMm)
                .mapToDouble(basis.earlierGy(true))
                .toArray();
        return gy -> {
            Arrays.setAll(gy, i -> convert.applyAsDouble(gy[i]) + earlierGy[i]);
            return gy;
        };
    }

    private static double missGy(Goal goal, StructureDose dose) {
        return goal.sense().sign() * (dose.decidingDoseGy(goal) - goal.doseGy());
    }

    /** Which of the voxels a shift can bring near the goal's dose, or across it. The others keep their planned dose. */
    private int[] moving(Goal goal, int[] voxels, double moreGy) {
        if (course.given() != null
                || !goal.basis().isPlain()
                || goal.metric().markerVolume(goal.limit()).isEmpty()) {
            return IntStream.range(0, voxels.length).toArray();
        }
        double bandGy = BAND * goal.doseGy() + moreGy;
        BitSet above = new BitSet();
        BitSet below = new BitSet();
        for (int place = 0; place < field.length; place++) {
            above.set(place, field[place] >= goal.doseGy() - bandGy);
            below.set(place, field[place] <= goal.doseGy() + bandGy);
        }
        BitSet both = grid.around(above);
        both.and(grid.around(below));
        return IntStream.range(0, voxels.length)
                .filter(i -> both.get(grid.place(voxels[i])))
                .toArray();
    }
}
