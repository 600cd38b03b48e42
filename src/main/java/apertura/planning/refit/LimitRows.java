package apertura.planning.refit;

import apertura.evaluation.scenario.Blur;
import apertura.solver.Box;
import apertura.solver.LinearConstraint;
import apertura.solver.LinearMap;
import apertura.solver.ScalarFunction;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.DoubleStream;
import org.jspecify.annotations.Nullable;

/** The linear limits of a refit as Bu ≤ b: a row for each scenario and voxel of a maximum, for each scenario of a mean, and for the total weight. */
final class LimitRows implements LinearMap {
    private final ShiftedDose dose;
    private final int columns;
    private final double scale;
    private final List<Block> blocks = new ArrayList<>();
    private final DoubleStream.Builder bounds = DoubleStream.builder();
    private double @Nullable [] totalRow;

    private record Block(GoalSample sample, Blur blur) {
        int size() {
            return sample.isMean() ? 1 : sample.places().length;
        }
    }

    /** Rows are multiplied by the scale. */
    LimitRows(ShiftedDose dose, int columns, double scale) {
        this.dose = dose;
        this.columns = columns;
        this.scale = scale;
    }

    /** Asks that the worst of the goal's rows, over the blurs, fall by this much from what it is at u. */
    void add(GoalSample sample, List<Blur> blurs, double[] u, double fall) {
        double worst = blurs.stream()
                .flatMapToDouble(blur -> Arrays.stream(rows(sample, dose.wholeDose(u, sample, blur))))
                .max()
                .orElseThrow();
        double[] given = rows(sample, dose.wholeDose(new double[columns], sample, blurs.get(0)));
        for (Blur blur : blurs) {
            blocks.add(new Block(sample, blur));
            Arrays.stream(given).forEach(part -> bounds.add(scale * (worst - fall - part)));
        }
    }

    /** To be called last: the row times u is at most the bound. */
    void addTotal(double[] row, double bound) {
        totalRow = row;
        bounds.add(scale * bound);
    }

    private static double[] rows(GoalSample sample, double[] doses) {
        return sample.isMean() ? new double[] {sample.mean().value(doses)} : doses;
    }

    /** Empty without a limit. */
    Optional<LinearConstraint> build() {
        double[] upper = bounds.build().toArray();
        double[] lower =
                Arrays.stream(upper).map(bound -> Double.NEGATIVE_INFINITY).toArray();
        return upper.length == 0 ? Optional.empty() : Optional.of(new LinearConstraint(this, new Box(lower, upper)));
    }

    @Override
    public double[] apply(double[] u) {
        double[] image = new double[blocks.stream().mapToInt(Block::size).sum() + (totalRow == null ? 0 : 1)];
        int at = 0;
        for (Block block : blocks) {
            for (double row : rows(block.sample, dose.dose(u, block.sample, block.blur))) {
                image[at++] = scale * row;
            }
        }
        if (totalRow != null) {
            image[at] = scale * ScalarFunction.affine(totalRow, 0).value(u);
        }
        return image;
    }

    @Override
    public double[] adjoint(double[] y) {
        double[] gradient = new double[columns];
        int at = 0;
        for (Block block : blocks) {
            double[] byDose = Arrays.copyOfRange(y, at, at + block.size());
            if (block.sample.isMean()) {
                byDose = new double[block.sample.places().length];
                block.sample.mean().evaluate(byDose, 0, byDose);
            }
            dose.push(block.sample, block.blur, byDose, block.sample.isMean() ? scale * y[at] : scale);
            at += block.size();
        }
        dose.collect(gradient);
        for (int k = 0; totalRow != null && k < columns; k++) {
            gradient[k] += scale * y[at] * totalRow[k];
        }
        return gradient;
    }
}
