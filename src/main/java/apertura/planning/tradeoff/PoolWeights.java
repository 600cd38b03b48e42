package apertura.planning.tradeoff;

import apertura.dose.Kernels;
import apertura.model.Plan;
import apertura.planning.descent.ProjectedDescent;
import apertura.planning.descent.QuasiNewton;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** A pool's weights as the variables of a descent, each in a unit that gives all their doses one size. */
final class PoolWeights implements ProjectedDescent.Variables {
    /** A variable's unit, as a share of the mean weight. */
    private static final double UNIT = 0.1;

    private final List<Shape> shapes;
    private final float[] residualGy;
    private final double[] units;
    private final double[] prices;

    /**
     * One of the pool's shapes on the sampled rows.
     *
     * @param gy at a weight of 1
     * @param price of a unit of weight, apart from the dose
     */
    record Shape(Plan plan, float[] gy, double least, double most, double price) {}

    /** {@code residualGy} is what the rows get besides. */
    PoolWeights(List<Shape> shapes, float[] residualGy, float[] rowPrices, double[] start) {
        this.shapes = shapes;
        this.residualGy = residualGy;
        double[] sizes = shapes.stream()
                .mapToDouble(shape -> Math.sqrt(dot(shape.gy, shape.gy)))
                .toArray();
        double meanSize = Arrays.stream(sizes).average().orElseThrow();
        double meanWeight = Arrays.stream(start).average().orElseThrow();
        units = Arrays.stream(sizes)
                .map(size -> UNIT * meanWeight * meanSize / Math.max(size, meanSize / 10))
                .toArray();
        prices = shapes.stream()
                .mapToDouble(shape -> shape.price + dot(shape.gy, rowPrices))
                .toArray();
    }

    static float dot(float[] x, float[] y) {
        return Kernels.BEST.dot(x, y, x.length);
    }

    float[] variables(double[] weights) {
        float[] x = new float[weights.length];
        for (int k = 0; k < x.length; k++) {
            x[k] = (float) (weights[k] / units[k]);
        }
        return x;
    }

    double[] weights(float[] x) {
        return IntStream.range(0, x.length)
                .mapToDouble(k -> Math.max(shapes.get(k).least, Math.min(shapes.get(k).most, x[k] * units[k])))
                .toArray();
    }

    @Override
    public float[] projected(float[] x) {
        System.arraycopy(variables(weights(x)), 0, x, 0, x.length);
        return x;
    }

    @Override
    public float[] dose(float[] x) {
        float[] dose = residualGy.clone();
        for (int k = 0; k < x.length; k++) {
            QuasiNewton.add(dose, (float) (x[k] * units[k]), shapes.get(k).gy);
        }
        return dose;
    }

    @Override
    public double cost(float[] x) {
        return IntStream.range(0, x.length)
                .mapToDouble(k -> prices[k] * x[k] * units[k])
                .sum();
    }

    @Override
    public float[] gradient(float[] x, float[] byRow) {
        float[] slopes = new float[x.length];
        for (int k = 0; k < x.length; k++) {
            slopes[k] = (float) (units[k] * (prices[k] + dot(shapes.get(k).gy, byRow)));
        }
        return slopes;
    }

    @Override
    public float[] free(float[] x, float[] gradient) {
        float[] free = new float[x.length];
        for (int k = 0; k < x.length; k++) {
            free[k] = ProjectedDescent.within(gradient[k], x[k], (float) (shapes.get(k).least / units[k]), (float)
                    (shapes.get(k).most / units[k]));
        }
        return free;
    }
}
