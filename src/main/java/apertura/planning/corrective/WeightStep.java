package apertura.planning.corrective;

import apertura.dose.Kernels;
import apertura.planning.descent.Penalty;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.factory.LinearSolverFactory_DDRM;
import org.ejml.interfaces.linsol.LinearSolverDense;

/** Re-optimises all weights of a working plan by projected Newton steps on its penalty. */
final class WeightStep {
    /** Rows within this share of the highest prescription of a kink add some curvature. */
    private static final double WEIGHT_CURVATURE_SPAN = 0.004;

    private static final double RIDGE = 1e-4;

    private static final int FEWEST_ROWS = 3000;
    private static final int ROWS_PER_APERTURE = 50;

    private WeightStep() {}

    /** Stops early once a step gains less than a hundredth. No weight goes below its floor. */
    static void improve(WorkingPlan working, double[] floors, int steps) {
        double[] start = working.weights();
        if (IntStream.range(0, start.length).anyMatch(k -> start[k] < floors[k])) {
            working.setWeights(IntStream.range(0, start.length)
                    .mapToDouble(k -> Math.max(start[k], floors[k]))
                    .toArray());
        }
        double cost = working.cost();
        for (int step = 0; step < steps && working.size() > 0; step++) {
            double next = step(working, floors, cost);
            if (next > 0.99 * cost) {
                return;
            }
            cost = next;
        }
    }

    private static double step(WorkingPlan working, double[] floors, double cost) {
        float[] rowGradient = working.penalty().gradient(working.dose());
        double[] weights = working.weights();
        double[] gradient = new double[weights.length];
        double[] prices = IntStream.range(0, weights.length)
                .mapToDouble(working::shapePrice)
                .toArray();
        for (int k = 0; k < weights.length; k++) {
            gradient[k] = prices[k] + Kernels.BEST.dot(working.unitDose(k), rowGradient, rowGradient.length);
        }
        double[] move = boundedNewton(hessian(working), gradient, weights, floors);
        double slope = IntStream.range(0, move.length)
                .mapToDouble(k -> move[k] * gradient[k])
                .sum();
        float[] direction = working.combine(move);
        double length = 1;
        for (int trial = 0; trial < 8 && slope < 0; trial++) {
            double next = working.penalty().along(working.dose(), direction, (float) length);
            for (int k = 0; k < weights.length; k++) {
                next += prices[k] * (weights[k] + length * move[k]);
            }
            if (next < cost + 0.2 * length * slope) {
                for (int k = 0; k < weights.length; k++) {
                    weights[k] = Math.max(floors[k], weights[k] + length * move[k]);
                }
                working.setWeights(weights);
                return next;
            }
            length *= Math.max(0.2, -slope * length / (2 * (next - cost - slope * length)));
        }
        return cost;
    }

    /** The Newton step, with each weight that it would take below its floor pinned there. */
    private static double[] boundedNewton(DMatrixRMaj hessian, double[] gradient, double[] weights, double[] floors) {
        int size = weights.length;
        double[] move = new double[size];
        boolean[] pinned = new boolean[size];
        for (int k = 0; k < size; k++) {
            pinned[k] = weights[k] <= floors[k] && gradient[k] >= 0;
        }
        while (true) {
            DMatrixRMaj system = new DMatrixRMaj(size, size);
            DMatrixRMaj right = new DMatrixRMaj(size, 1);
            for (int i = 0; i < size; i++) {
                right.set(i, pinned[i] ? floors[i] - weights[i] : -gradient[i]);
                for (int j = 0; j < size; j++) {
                    system.set(i, j, pinned[i] || pinned[j] ? (i == j ? 1 : 0) : hessian.get(i, j));
                    right.plus(i, !pinned[i] && pinned[j] ? -hessian.get(i, j) * (floors[j] - weights[j]) : 0);
                }
            }
            LinearSolverDense<DMatrixRMaj> solver = LinearSolverFactory_DDRM.chol(size);
            if (!solver.setA(system)) {
                return new double[size];
            }
            solver.solve(right, DMatrixRMaj.wrap(size, 1, move));
            int first = -1;
            double reach = 1;
            for (int k = 0; k < size; k++) {
                if (!pinned[k] && move[k] < 0 && (floors[k] - weights[k]) / move[k] < reach) {
                    reach = (floors[k] - weights[k]) / move[k];
                    first = k;
                }
            }
            if (first < 0) {
                return move;
            }
            pinned[first] = true;
        }
    }

    private static DMatrixRMaj hessian(WorkingPlan working) {
        float[] roots = Penalty.roots(working.penalty().curvatures(working.dose(), (float)
                (WEIGHT_CURVATURE_SPAN * working.penaltyWeights().topGy())));
        int[] rows = new int[roots.length];
        int count = thinned(
                roots, rows, keepPositive(roots, rows), Math.max(FEWEST_ROWS, ROWS_PER_APERTURE * working.size()));
        int size = working.size();
        float[][] scaled = new float[size][];
        DMatrixRMaj hessian = new DMatrixRMaj(size, size);
        double trace = 0;
        for (int i = 0; i < size; i++) {
            scaled[i] = gather(working.unitDose(i), rows, roots, count);
            for (int j = 0; j <= i; j++) {
                double entry = Kernels.BEST.dot(scaled[i], scaled[j], count);
                hessian.set(i, j, entry);
                hessian.set(j, i, entry);
            }
            trace += hessian.get(i, i);
        }
        for (int i = 0; i < size; i++) {
            hessian.add(i, i, RIDGE * (hessian.get(i, i) + 0.01 * trace / size) + Double.MIN_NORMAL);
        }
        return hessian;
    }

    /** Moves the positive values to the front, notes their rows, and counts them, all without a branch. */
    private static int keepPositive(float[] values, int[] rows) {
        int count = 0;
        for (int row = 0; row < values.length; row++) {
            float value = values[row];
            rows[count] = row;
            values[count] = value;
            count += -Float.floatToRawIntBits(value) >>> 31;
        }
        return count;
    }

    /**
     * Keeps about {@code wanted} of the rows, each with a chance that grows with its curvature, and makes up for that chance.
     * The Hessian only steers the step, so an estimate will do.
     */
    private static int thinned(float[] roots, int[] rows, int count, int wanted) {
        if (count <= wanted) {
            return count;
        }
        float total = 0;
        for (int i = 0; i < count; i++) {
            total += roots[i];
        }
        float perRoot = wanted / total;
        float owed = 0.5f;
        int kept = 0;
        for (int i = 0; i < count; i++) {
            float chance = roots[i] * perRoot < 1 ? roots[i] * perRoot : 1;
            owed += chance;
            if (owed >= 1) {
                owed--;
                rows[kept] = rows[i];
                roots[kept++] = roots[i] / (float) Math.sqrt(chance);
            }
        }
        return kept;
    }

    private static float[] gather(float[] values, int[] rows, float[] factors, int count) {
        float[] gathered = new float[count];
        for (int i = 0; i < count; i++) {
            gathered[i] = values[rows[i]] * factors[i];
        }
        return gathered;
    }

    /** The segments, least useful first: by what the cost would rise without each, once the others make up for it. */
    static List<Integer> byUsefulness(WorkingPlan working) {
        DMatrixRMaj inverse = new DMatrixRMaj(working.size(), working.size());
        LinearSolverDense<DMatrixRMaj> solver = LinearSolverFactory_DDRM.chol(working.size());
        boolean inverted = solver.setA(hessian(working));
        if (inverted) {
            solver.invert(inverse);
        }
        double[] weights = working.weights();
        return IntStream.range(0, working.size())
                .boxed()
                .sorted(Comparator.comparingDouble(k -> weights[k] * weights[k] / (inverted ? inverse.get(k, k) : 1)))
                .toList();
    }
}
