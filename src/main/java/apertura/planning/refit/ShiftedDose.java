package apertura.planning.refit;

import apertura.evaluation.scenario.Blur;
import apertura.evaluation.scenario.PaddedGrid;
import apertura.planning.run.Monitor;
import apertura.solver.Box;
import apertura.solver.ScalarFunction;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The dose of sampled voxels under any blur, as a linear function of the weights: T A u, in units of the highest
 * prescription. Each u is a weight in a unit of its own, which gives all columns one length and u a mean of 1. For one thread.
 */
final class ShiftedDose {
    private final double topGy;
    /** The places that a blur of a sample can read, and that have a dose. */
    private final int[] places;

    private final double[][] columns;
    private final double[] weightOfUnit;
    private final double[] field;
    private final double[] slopes;
    private double[] lastU = new double[0];

    ShiftedDose(Refit refit, PaddedGrid grid, List<GoalSample> samples, Monitor monitor) {
        topGy = refit.topGy();
        BitSet moving = new BitSet();
        BitSet still = new BitSet();
        samples.forEach(sample -> Arrays.stream(sample.places())
                .forEach((sample.refitGoal().goal().nominal() ? still : moving)::set));
        still.or(grid.around(moving));
        places = still.stream().filter(place -> grid.source(place) >= 0).toArray();
        columns = refit.columns(Arrays.stream(places).map(grid::source).toArray(), monitor);
        double[] lengths = Arrays.stream(columns)
                .mapToDouble(column ->
                        Math.sqrt(Arrays.stream(column).map(gy -> gy * gy).sum()))
                .toArray();
        double shortest =
                Math.max(Double.MIN_NORMAL, 0.1 * Arrays.stream(lengths).max().orElseThrow());
        double[] weights = refit.weights();
        double mean = IntStream.range(0, weights.length)
                .mapToDouble(k -> weights[k] * Math.max(shortest, lengths[k]))
                .average()
                .orElseThrow();
        weightOfUnit = Arrays.stream(lengths)
                .map(length -> mean / Math.max(shortest, length))
                .toArray();
        for (int k = 0; k < columns.length; k++) {
            for (int row = 0; row < places.length; row++) {
                columns[k][row] *= weightOfUnit[k] / topGy;
            }
        }
        field = new double[grid.size()];
        slopes = new double[grid.size()];
    }

    double[] weights(double[] u) {
        return IntStream.range(0, u.length)
                .mapToDouble(k -> u[k] * weightOfUnit[k])
                .toArray();
    }

    double[] units(double[] weights) {
        return IntStream.range(0, weights.length)
                .mapToDouble(k -> weights[k] / weightOfUnit[k])
                .toArray();
    }

    /** The u that keep to the least weight. */
    Box box(double leastWeight) {
        return new Box(
                Arrays.stream(weightOfUnit).map(unit -> leastWeight / unit).toArray(),
                Arrays.stream(weightOfUnit)
                        .map(unit -> Double.POSITIVE_INFINITY)
                        .toArray());
    }

    /** The weights' sum over this one, as a row. */
    double[] totalRow(double totalWeight) {
        return Arrays.stream(weightOfUnit).map(unit -> unit / totalWeight).toArray();
    }

    /** For the root mean square of the dose, averaged over the samples. */
    DoseMetric metric(List<GoalSample> samples) {
        int[] rows = samples.stream()
                .flatMapToInt(sample -> Arrays.stream(sample.places()))
                .map(place -> Arrays.binarySearch(places, place))
                .toArray();
        double[] roots = samples.stream()
                .flatMapToDouble(sample -> Arrays.stream(sample.places())
                        .mapToDouble(place -> 1 / Math.sqrt((double) samples.size() * sample.places().length)))
                .toArray();
        return new DoseMetric(Arrays.stream(columns)
                .map(column -> IntStream.range(0, rows.length)
                        .mapToDouble(i -> roots[i] * column[rows[i]])
                        .toArray())
                .toArray(double[][]::new));
    }

    /** Without the dose so far. */
    double[] dose(double[] u, GoalSample sample, Blur blur) {
        if (!Arrays.equals(u, lastU)) {
            lastU = u.clone();
            double[] rows = new double[places.length];
            for (int k = 0; k < columns.length; k++) {
                double[] column = columns[k];
                double weight = u[k];
                for (int row = 0; row < rows.length; row++) {
                    rows[row] += weight * column[row];
                }
            }
            for (int row = 0; row < rows.length; row++) {
                field[places[row]] = rows[row];
            }
        }
        int[] at = sample.places();
        double[] dose = new double[at.length];
        for (int i = 0; i < at.length; i++) {
            dose[i] = blur.at(field, at[i]);
        }
        return dose;
    }

    /** With the dose so far. */
    double[] wholeDose(double[] u, GoalSample sample, Blur blur) {
        double[] dose = dose(u, sample, blur);
        for (int i = 0; i < dose.length; i++) {
            dose[i] += sample.givenGy()[i] / topGy;
        }
        return dose;
    }

    /** Notes this multiple of a gradient by the sample's doses, for {@link #collect}. */
    void push(GoalSample sample, Blur blur, double[] byDose, double factor) {
        for (int i = 0; i < byDose.length; i++) {
            if (byDose[i] != 0) {
                blur.scatter(slopes, sample.places()[i], factor * byDose[i]);
            }
        }
    }

    /** Adds all that was pushed to a gradient by u. */
    void collect(double[] gradient) {
        int[] rows = new int[places.length];
        double[] values = new double[places.length];
        int count = 0;
        for (int row = 0; row < places.length; row++) {
            if (slopes[places[row]] != 0) {
                rows[count] = row;
                values[count++] = slopes[places[row]];
                slopes[places[row]] = 0;
            }
        }
        for (int k = 0; k < columns.length && count > 0; k++) {
            double[] column = columns[k];
            double sum = 0;
            for (int i = 0; i < count; i++) {
                sum += values[i] * column[rows[i]];
            }
            gradient[k] += sum;
        }
    }

    /** A function of the sample's whole dose, as one of u.  */
    ScalarFunction compose(GoalSample sample, Blur blur, ScalarFunction ofDose) {
        return (u, smoothing, gradient) -> {
            double[] byDose = gradient == null ? null : new double[sample.places().length];
            double value = ofDose.evaluate(wholeDose(u, sample, blur), smoothing, byDose);
            if (gradient != null && byDose != null) {
                push(sample, blur, byDose, 1);
                collect(gradient);
            }
            return value;
        };
    }
}
