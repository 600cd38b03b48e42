package apertura.solver;

import java.util.Arrays;
import java.util.Random;
import java.util.stream.IntStream;
import org.ojalgo.optimisation.Expression;
import org.ojalgo.optimisation.ExpressionsBasedModel;
import org.ojalgo.optimisation.Optimisation;

/** Minimise ‖x − centre‖²/2 on the unit box under rows·x ≤ limits, with ojAlgo as the independent solver. */
record Quadratic(double[] centre, double[][] rows, double[] limits) {
    static final int SIZE = 5;
    static final Box BOX = Box.uniform(SIZE, 0, 1);
    static final double DIAMETER = Math.sqrt(SIZE);

    /** The origin is strictly feasible, and the constraints bind. */
    static Quadratic random(long seed) {
        Random random = new Random(seed);
        double[][] rows = {
            random.doubles(SIZE, 0, 0.6).toArray(), random.doubles(SIZE, 0, 0.6).toArray()
        };
        return new Quadratic(random.doubles(SIZE, 0.4, 1.2).toArray(), rows, new double[] {0.5, 0.6});
    }

    ScalarFunction objective() {
        return (x, smoothing, gradient) -> {
            double[] offset = Vectors.minus(x, centre);
            if (gradient != null) {
                System.arraycopy(offset, 0, gradient, 0, SIZE);
            }
            return Vectors.squaredNorm(offset) / 2;
        };
    }

    Problem problem() {
        return new Problem(
                objective(),
                IntStream.range(0, rows.length)
                        .mapToObj(i -> ScalarFunction.affine(rows[i], -limits[i]))
                        .toList());
    }

    /** The constraints' Lipschitz constant M_h. */
    double steepness() {
        return Math.sqrt(Arrays.stream(rows).mapToDouble(Vectors::squaredNorm).sum());
    }

    /** M̄ of CGO, which includes the objective's. */
    double levelSteepness() {
        return Math.hypot(
                steepness(),
                Math.sqrt(Arrays.stream(centre)
                        .map(c -> Math.pow(Math.max(c, 1 - c), 2))
                        .sum()));
    }

    double optimum() {
        return optimum(0, false);
    }

    /** With every limit raised by {@code slack}, and the first row optionally an equality. */
    double optimum(double slack, boolean firstIsEquality) {
        ExpressionsBasedModel model = new ExpressionsBasedModel();
        for (int j = 0; j < SIZE; j++) {
            model.addVariable().lower(0).upper(1);
        }
        Expression cost = model.addExpression().weight(1);
        for (int j = 0; j < SIZE; j++) {
            cost.set(j, j, 0.5).set(j, -centre[j]);
        }
        for (int i = 0; i < rows.length; i++) {
            Expression row = model.addExpression().upper(limits[i] + slack);
            if (firstIsEquality && i == 0) {
                row.lower(limits[i]);
            }
            for (int j = 0; j < SIZE; j++) {
                row.set(j, rows[i][j]);
            }
        }
        Optimisation.Result result = model.minimise();
        return result.getState().isOptimal() ? objective().value(result.toRawCopy1D()) : Double.POSITIVE_INFINITY;
    }

    /** φ(l) is the least s for which some x has f − l ≤ s and h ≤ s. */
    double phi(double level) {
        double low = -Math.min(limits[0], limits[1]);
        double high = 10;
        for (int k = 0; k < 26; k++) {
            double s = (low + high) / 2;
            if (optimum(s, false) - level <= s) {
                high = s;
            } else {
                low = s;
            }
        }
        return high;
    }
}
