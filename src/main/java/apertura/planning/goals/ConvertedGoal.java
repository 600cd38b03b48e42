package apertura.planning.goals;

import apertura.dose.RowSelection;
import apertura.model.Case;
import apertura.model.Goal;
import apertura.model.Structure;
import apertura.model.Vec3;
import apertura.model.Weighting;
import apertura.planning.descent.Penalty;
import apertura.solver.ScalarFunction;
import java.util.Arrays;
import java.util.function.IntUnaryOperator;
import java.util.function.ToDoubleFunction;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A goal on EQD2 or BED, or on top of earlier doses. The optimisers stay in physical dose: this turns each row's into the
 * goal's own, asks the plain goal, and turns its levels and slopes back.
 *
 * @param plain on the rows 0, 1, 2 …, which stand for {@code rows}
 * @param earlierGy what each has had already
 */
record ConvertedGoal(SampledGoal plain, int[] rows, float[] earlierGy, int fractions) implements SampledGoal {
    /** {@code voxelOfRow} says where a row lies. */
    static SampledGoal of(StructureGoal of, Case patientCase, RowSelection.Mean members, IntUnaryOperator voxelOfRow) {
        ToDoubleFunction<Vec3> earlier = of.goal().basis().earlierGy(true);
        float[] earlierGy = new float[members.rows().length];
        for (int i = 0; i < earlierGy.length; i++) {
            earlierGy[i] = (float)
                    earlier.applyAsDouble(patientCase.grid().centreMm(voxelOfRow.applyAsInt(members.rows()[i])));
        }
        RowSelection.Mean own =
                new RowSelection.Mean(IntStream.range(0, earlierGy.length).toArray(), members.weights());
        return new ConvertedGoal(
                SampledGoal.plain(of, patientCase, own, UnaryOperator.identity()),
                members.rows(),
                earlierGy,
                of.fractions());
    }

    private Weighting weighting() {
        return goal().basis().weighting();
    }

    private float[] converted(float[] dose) {
        Weighting weighting = weighting();
        float[] own = new float[rows.length];
        for (int i = 0; i < own.length; i++) {
            own[i] = earlierGy[i] + (float) weighting.convert(dose[rows[i]], fractions);
        }
        return own;
    }

    /** A function of the converted doses as one of the physical ones, both in units of {@code unitGy}. It adds to the gradient. */
    private ScalarFunction composed(ScalarFunction ofConverted, double unitGy) {
        Weighting weighting = weighting();
        return (x, smoothing, gradient) -> {
            double[] own = new double[rows.length];
            Arrays.setAll(own, i -> (earlierGy[i] + weighting.convert(unitGy * x[rows[i]], fractions)) / unitGy);
            double[] slopes = gradient == null ? null : new double[rows.length];
            double value = ofConverted.evaluate(own, smoothing, slopes);
            for (int i = 0; gradient != null && slopes != null && i < rows.length; i++) {
                gradient[rows[i]] += slopes[i] * weighting.slope(unitGy * x[rows[i]], fractions);
            }
            return value;
        };
    }

    @Override
    public Goal goal() {
        return plain.goal();
    }

    @Override
    public Structure structure() {
        return plain.structure();
    }

    @Override
    public float[] shares() {
        return plain.shares();
    }

    @Override
    public double offsetGy() {
        return plain.offsetGy();
    }

    @Override
    public SampledGoal withOffset(double gy) {
        return new ConvertedGoal(plain.withOffset(gy), rows, earlierGy, fractions);
    }

    @Override
    public float decidingGy(float[] dose) {
        return plain.decidingGy(converted(dose));
    }

    @Override
    public double value(float[] dose, double coveredCc) {
        return plain.value(converted(dose), coveredCc);
    }

    @Override
    public boolean alwaysHolds() {
        return plain.alwaysHolds();
    }

    @Override
    public boolean isExtreme() {
        return plain.isExtreme();
    }

    /** A cumulative level becomes a physical one for each row. A row that has spent it already is only asked for no dose. */
    @Override
    public void addPenalty(Penalty penalty, double weight, float aimGy, float probeGy, float[] dose, float decidingGy) {
        Weighting weighting = weighting();
        Penalty own = new Penalty(rows.length);
        plain.addPenalty(own, weight, aimGy, probeGy, converted(dose), decidingGy);
        own.forEachTerm((i, root, levelGy) -> {
            double physicalGy = Math.max(0, weighting.physicalGy(levelGy - earlierGy[i], fractions));
            penalty.add(
                    rows[i],
                    root * (float) weighting.slope(physicalGy, fractions),
                    (float) physicalGy,
                    dose[rows[i]],
                    probeGy);
        });
    }

    @Override
    public double pull(float aimGy, float[] dose, float decidingGy) {
        return plain.pull(aimGy, converted(dose), decidingGy);
    }

    @Override
    public void markDeciding(float[] dose, double nearGy, float[] gradient) {
        float[] own = new float[rows.length];
        plain.markDeciding(converted(dose), nearGy, own);
        for (int i = 0; i < rows.length; i++) {
            gradient[rows[i]] = own[i];
        }
    }

    @Override
    public GoalTerm term(double unitGy, float[] prescribedGy) {
        float[] own = new float[rows.length];
        for (int i = 0; i < own.length; i++) {
            own[i] = prescribedGy[rows[i]] == 0
                    ? 0
                    : earlierGy[i] + (float) weighting().convert(prescribedGy[rows[i]], fractions);
        }
        GoalTerm term = plain.term(unitGy, own);
        return (weight, x, gradient) -> composed((y, smoothing, slopes) -> term.convex(weight, y, slopes), unitGy)
                .evaluate(x, 0, gradient);
    }

    @Override
    public ConvexStandIn convexStandIn(double unitGy, double firstEta) {
        ConvexStandIn standIn = plain.convexStandIn(unitGy, firstEta);
        ScalarFunction function = composed(standIn, unitGy);
        return new ConvexStandIn() {
            @Override
            public double evaluate(double[] x, double smoothing, double @Nullable [] gradient) {
                return function.evaluate(x, smoothing, gradient);
            }

            @Override
            public void calibrate(double[] x, double smoothing, double trueMiss, double rate) {
                composed(
                                (y, unused, slopes) -> {
                                    standIn.calibrate(y, smoothing, trueMiss, rate);
                                    return 0;
                                },
                                unitGy)
                        .value(x);
            }
        };
    }

    @Override
    public ScalarFunction smoothed(double unitGy) {
        return composed(plain.smoothed(unitGy), unitGy);
    }
}
