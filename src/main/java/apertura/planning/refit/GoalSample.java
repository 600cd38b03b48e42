package apertura.planning.refit;

import apertura.dose.Dose;
import apertura.dose.RowSelection;
import apertura.evaluation.scenario.Blur;
import apertura.evaluation.scenario.Course;
import apertura.evaluation.scenario.PaddedGrid;
import apertura.model.BadInputException;
import apertura.model.Case;
import apertura.model.Goal;
import apertura.model.Unit;
import apertura.planning.goals.SampledGoal;
import apertura.solver.ScalarFunction;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;

/**
 * The voxels on which a refit follows one goal.
 *
 * @param places on the padded grid
 * @param shares of the structure, summing to 1
 * @param givenGy each one's dose so far
 */
record GoalSample(RefitGoal refitGoal, int[] voxels, int[] places, float[] shares, double[] givenGy) {
    /** A goal that leaves out less than this share of its structure is decided by its worst voxels. */
    private static final double SMALL_TAIL = 0.02;

    /**
     * Evenly spaced ranks of dose give the DVH. Where a few voxels decide, most of the sample goes to the worst, under any of
     * the blurs.
     */
    static GoalSample of(
            RefitGoal refitGoal, Course course, PaddedGrid grid, double[] field, List<Blur> blurs, int size) {
        Dose physical = course.whole();
        Dose judged = physical.atLeastOn(refitGoal.goal().basis());
        Dose given = refitGoal.ofCourse() ? course.given() : null;
        IntToDoubleFunction givenGy = voxel -> given == null ? 0 : given.atVoxel(voxel);
        int[] voxels = Arrays.stream(refitGoal.structure().voxels())
                .filter(voxel -> !Double.isNaN(course.planned().atVoxel(voxel)))
                .toArray();
        if (voxels.length == 0) {
            throw new BadInputException("structure " + refitGoal.structure().name()
                    + " holds no voxel of the case's grid, so no weights can be fitted to its goals");
        }
        boolean tail = isTail(
                refitGoal, voxels.length * course.planned().patientCase().grid().voxelCc());
        // The key in the high bits and the index in the low ones sort without boxing; the worst comes first.
        long[] order = IntStream.range(0, voxels.length)
                .parallel()
                .mapToLong(i -> {
                    int place = grid.place(voxels[i]);
                    double worst = refitGoal.sign() * field[place];
                    for (int b = 0; tail && b < blurs.size(); b++) {
                        worst = Math.max(worst, refitGoal.sign() * blurs.get(b).at(field, place));
                    }
                    // What conversion and earlier doses add decides which voxels are the worst.
                    worst += refitGoal.sign() * (judged.atVoxel(voxels[i]) - physical.atVoxel(voxels[i]));
                    return Math.round(-1000 * (worst + refitGoal.sign() * givenGy.applyAsDouble(voxels[i])))
                                    << Integer.SIZE
                            | i;
                })
                .sorted()
                .toArray();
        int count = Math.min(size, voxels.length);
        int whole = tail ? 3 * count / 4 : 0;
        double stride = (double) (voxels.length - whole) / (count - whole);
        int[] chosen = IntStream.range(0, count)
                .map(i -> voxels[(int) order[i < whole ? i : whole + (int) ((i - whole + 0.5) * stride)]])
                .toArray();
        float[] shares = new float[count];
        for (int i = 0; i < count; i++) {
            shares[i] = (float) ((i < whole ? 1 : stride) / voxels.length);
        }
        return new GoalSample(
                refitGoal,
                chosen,
                Arrays.stream(chosen).map(grid::place).toArray(),
                shares,
                Arrays.stream(chosen).mapToDouble(givenGy).toArray());
    }

    private static boolean isTail(RefitGoal refitGoal, double wholeCc) {
        Goal goal = refitGoal.goal();
        return goal.metric()
                .markerVolume(goal.limit())
                .map(volume -> volume.in(Unit.PERCENT, wholeCc) / 100)
                .map(hot -> (refitGoal.sign() > 0 ? hot : 1 - hot) < SMALL_TAIL)
                .orElse(false);
    }

    boolean isMean() {
        return refitGoal.goal().isLinearMean();
    }

    /** The sign times the mean. */
    ScalarFunction mean() {
        return ScalarFunction.affine(
                IntStream.range(0, shares.length)
                        .mapToDouble(i -> refitGoal.sign() * shares[i])
                        .toArray(),
                0);
    }

    /** The goal on these voxels. It is not for a mean. */
    SampledGoal sampledGoal(Case patientCase) {
        return SampledGoal.of(
                refitGoal.of(),
                patientCase,
                new RowSelection.Mean(IntStream.range(0, places.length).toArray(), shares),
                UnaryOperator.identity(),
                row -> voxels[row]);
    }
}
