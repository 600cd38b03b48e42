package apertura.planning.tradeoff;

import apertura.dose.Dose;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.ojalgo.optimisation.Expression;
import org.ojalgo.optimisation.ExpressionsBasedModel;
import org.ojalgo.optimisation.Optimisation;
import org.ojalgo.optimisation.Variable;

/**
 * The linear program that chooses a blend's shares (Monz et al., "Pareto navigation"). Its limits are elastic, each at
 * its own price, so it always has an answer: the nearest blend.
 */
final class BlendProgram {
    /** The prices of a gray beyond a limit, in order of precedence. The greatest worsening costs 1 for an objective's whole range. */
    static final double FIRST = 1e4;

    static final double SECOND = 2e2;
    static final double THIRD = 5;

    /** The weight of all the objectives' sum, beside the greatest worsening. Without it the answer may be dominated. */
    private static final double TIE_BREAK = 0.02;

    /** An objective that the set moves by less has this range. */
    private static final double LEAST_RANGE_GY = 0.5;

    private static final double TOLERANCE_GY = 0.01;
    private static final int CORRECTIONS = 3;
    private static final double LEAST_SHARE = 1e-7;

    static {
        // Otherwise ojAlgo prints a notice on a processor that it does not know.
        System.setProperty("shut.up.ojAlgo", "true");
    }

    private final Surface surface;
    private final List<Limit> limits = new ArrayList<>();

    /** {@code exact} asks that the blend's own value keep to the bounds, and not only the blend of the plans' values. */
    private record Limit(Surface.Measure measure, double leastGy, double mostGy, double price, boolean exact) {}

    BlendProgram(Surface surface) {
        this.surface = surface;
    }

    BlendProgram atMost(Surface.Measure measure, double gy, double price, boolean exact) {
        limits.add(new Limit(measure, Double.NEGATIVE_INFINITY, gy, price, exact));
        return this;
    }

    BlendProgram at(Surface.Measure measure, double gy, double price) {
        limits.add(new Limit(measure, gy, gy, price, true));
        return this;
    }

    /** The blend in which no objective but the one left out, if any, worsens more than it must from this one. */
    double[] nearest(double[] from, Surface.@Nullable Measure leftOut) {
        return corrected((model, shares) -> {
            Variable worst = model.addVariable().weight(1);
            double[] sum = new double[shares.size()];
            for (Surface.Measure figure : surface.figures()) {
                DoubleSummaryStatistics all = Arrays.stream(figure.values()).summaryStatistics();
                double rangeGy = Math.max(LEAST_RANGE_GY, all.getMax() - all.getMin());
                Arrays.setAll(sum, j -> sum[j] + (figure.values()[j] - all.getMin()) / rangeGy);
                if (!figure.equals(leftOut)) {
                    row(model, shares, figure.values()).set(worst, -rangeGy).upper(figure.linear(from));
                }
            }
            row(model, shares, sum).weight(TIE_BREAK);
        });
    }

    /** The blend with the least of a measure, or the most for a sign of −1. */
    double[] extreme(Surface.Measure measure, int sign) {
        return corrected((model, shares) -> row(model, shares, measure.values()).weight(sign));
    }

    /** A maximum or a DVH point is not linear in the shares, so each exact limit is moved by what the last answer was off. */
    private double[] corrected(BiConsumer<ExpressionsBasedModel, List<Variable>> aim) {
        double[] offsetsGy = new double[limits.size()];
        double[] best = new double[0];
        double leastCost = Double.POSITIVE_INFINITY;
        for (int round = 0; round <= CORRECTIONS; round++) {
            double[] shares = solve(aim, offsetsGy);
            Dose dose = surface.glimpse(shares);
            double cost = 0;
            boolean settled = true;
            for (int i = 0; i < offsetsGy.length; i++) {
                Limit limit = limits.get(i);
                double linearGy = limit.measure.linear(shares);
                double gy = limit.exact ? limit.measure.of().applyAsDouble(dose) : linearGy;
                double beyondGy = Math.max(0, Math.max(gy - limit.mostGy, limit.leastGy - gy) - TOLERANCE_GY);
                boolean binds = beyondGy > 0 || linearGy + offsetsGy[i] > limit.mostGy - TOLERANCE_GY;
                settled &= !binds || Math.abs(gy - linearGy - offsetsGy[i]) < TOLERANCE_GY;
                offsetsGy[i] = gy - linearGy;
                cost += limit.price * beyondGy;
            }
            if (cost <= leastCost) {
                leastCost = cost;
                best = shares;
            }
            if (settled) {
                break;
            }
        }
        return best;
    }

    private double[] solve(BiConsumer<ExpressionsBasedModel, List<Variable>> aim, double[] offsetsGy) {
        ExpressionsBasedModel model = new ExpressionsBasedModel();
        List<Variable> shares = surface.doses().stream()
                .map(dose -> model.addVariable().lower(0))
                .toList();
        row(model, shares, shares.stream().mapToDouble(share -> 1).toArray()).level(1);
        for (int i = 0; i < limits.size(); i++) {
            Limit limit = limits.get(i);
            Variable beyond = model.addVariable().lower(0).weight(limit.price);
            row(model, shares, limit.measure.values()).set(beyond, -1).upper(limit.mostGy - offsetsGy[i]);
            if (Double.isFinite(limit.leastGy)) {
                row(model, shares, limit.measure.values()).set(beyond, 1).lower(limit.leastGy - offsetsGy[i]);
            }
        }
        aim.accept(model, shares);
        Optimisation.Result result = model.minimise();
        if (!result.getState().isFeasible()) {
            throw new IllegalStateException("the blend's linear program ended as " + result.getState());
        }
        double[] found = IntStream.range(0, shares.size())
                .mapToDouble(result::doubleValue)
                .map(share -> share < LEAST_SHARE ? 0 : share)
                .toArray();
        double total = Arrays.stream(found).sum();
        return Arrays.stream(found).map(share -> share / total).toArray();
    }

    private static Expression row(ExpressionsBasedModel model, List<Variable> shares, double[] values) {
        Expression row = model.addExpression();
        IntStream.range(0, values.length).forEach(j -> row.set(shares.get(j), values[j]));
        return row;
    }
}
