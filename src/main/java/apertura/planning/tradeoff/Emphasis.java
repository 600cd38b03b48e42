package apertura.planning.tradeoff;

import apertura.dose.Dose;
import apertura.dose.RowSelection;
import apertura.model.Metric;
import apertura.planning.descent.Penalty;
import apertura.planning.descent.RowCosts;
import apertura.planning.sample.SampledProblem;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** What a plan is asked for beside the planner's usual aim: a price on each gray of each objective, as terms on the sampled rows. */
final class Emphasis {
    /** A maximum is lowered by pressing on all that lies above this share of it. */
    private static final double PRESSED_FROM = 0.6;

    /** A target's tail is pressed towards the dose that this share of the way to its mean has. */
    private static final double TOWARDS_MEAN = 0.6;

    private final float[] rowPrices;
    private final List<Hinge> hinges = new ArrayList<>();
    private final @Nullable RowCosts instead;

    /** A squared miss of a level, whose slopes add up to the price at the balanced dose. */
    private record Hinge(RowSelection.Mean rows, int sign, float levelGy, double weight) {}

    private Emphasis(int rowCount, @Nullable RowCosts instead) {
        rowPrices = new float[rowCount];
        this.instead = instead;
    }

    static Emphasis none(SampledProblem model) {
        return new Emphasis(model.rowCount(), null);
    }

    /** In place of the usual aim: the least change of this dose. */
    static Emphasis near(SampledProblem model, float[] dose, double weight) {
        float[] roots = model.tissueShares().clone();
        for (int row = 0; row < roots.length; row++) {
            roots[row] = (float) Math.sqrt(weight * roots[row]);
        }
        return new Emphasis(dose.length, new RowCosts(roots, dose, roots, dose, new float[dose.length]));
    }

    static Emphasis of(SampledProblem model, List<Objective> objectives, double[] prices, Dose balanced) {
        Emphasis emphasis = none(model);
        float[] dose = model.rowsOf(balanced);
        for (int o = 0; o < prices.length; o++) {
            if (prices[o] > 0) {
                emphasis.add(
                        objectives.get(o), model.members(objectives.get(o).structure()), prices[o], balanced, dose);
            }
        }
        return emphasis;
    }

    private void add(Objective objective, RowSelection.Mean rows, double price, Dose balanced, float[] dose) {
        if (objective.kind() == Objective.Kind.MEAN) {
            for (int i = 0; i < rows.rows().length; i++) {
                rowPrices[rows.rows()[i]] += (float) (price * rows.weights()[i]);
            }
            return;
        }
        double valueGy = objective.valueGy(balanced);
        double meanGy = balanced.in(objective.structure()).orElseThrow().value(Metric.Statistic.MEAN);
        float levelGy = (float)
                (objective.kind() == Objective.Kind.MAX
                        ? PRESSED_FROM * valueGy
                        : valueGy + TOWARDS_MEAN * (meanGy - valueGy));
        double slopes = IntStream.range(0, rows.rows().length)
                .mapToDouble(i ->
                        2 * rows.weights()[i] * Math.max(0, objective.sign() * (dose[rows.rows()[i]] - levelGy)))
                .sum();
        if (slopes > 0) {
            hinges.add(new Hinge(rows, objective.sign(), levelGy, price / slopes));
        }
    }

    /** The part of the cost that is linear in the dose, which a {@link Penalty} cannot hold. */
    float[] rowPrices() {
        return rowPrices;
    }

    /** Adds the rest. */
    Penalty addedTo(Penalty penalty, float[] dose) {
        for (Hinge hinge : hinges) {
            for (int i = 0; i < hinge.rows.rows().length; i++) {
                int row = hinge.rows.rows()[i];
                penalty.add(
                        row,
                        hinge.sign * (float) Math.sqrt(hinge.weight * hinge.rows.weights()[i]),
                        hinge.levelGy,
                        dose[row],
                        1);
            }
        }
        if (instead != null) {
            penalty.add(instead, 1);
        }
        return penalty;
    }
}
