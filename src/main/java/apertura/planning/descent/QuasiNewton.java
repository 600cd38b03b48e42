package apertura.planning.descent;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;

/** The L-BFGS estimate of an inverse Hessian. */
public final class QuasiNewton {
    private static final int MEMORY = 10;

    private final Deque<Pair> newestFirst = new ArrayDeque<>();

    private record Pair(float[] step, float[] change, float product) {}

    /** The gradient changed so over this step. */
    public void learn(float[] step, float[] change) {
        float product = dot(step, change);
        if (product > 0) {
            newestFirst.addFirst(new Pair(step, change, product));
        }
        if (newestFirst.size() > MEMORY) {
            newestFirst.removeLast();
        }
    }

    public void forget() {
        newestFirst.clear();
    }

    /** The estimate times a gradient. While nothing is learnt, the largest entry is {@code firstStep} in size. */
    public float[] times(float[] gradient, float firstStep) {
        float[] result = gradient.clone();
        List<Pair> pairs = List.copyOf(newestFirst);
        float[] alphas = new float[pairs.size()];
        for (int p = 0; p < alphas.length; p++) {
            alphas[p] = dot(pairs.get(p).step, result) / pairs.get(p).product;
            add(result, -alphas[p], pairs.get(p).change);
        }
        float largest = Float.MIN_NORMAL;
        for (float entry : gradient) {
            largest = Math.max(largest, Math.abs(entry));
        }
        float scale = pairs.isEmpty()
                ? firstStep / largest
                : pairs.get(0).product / dot(pairs.get(0).change, pairs.get(0).change);
        for (int i = 0; i < result.length; i++) {
            result[i] = result[i] == 0 ? 0 : scale * result[i];
        }
        for (int p = alphas.length - 1; p >= 0; p--) {
            add(result, alphas[p] - dot(pairs.get(p).change, result) / pairs.get(p).product, pairs.get(p).step);
        }
        return result;
    }

    public static float dot(float[] x, float[] y) {
        float sum = 0;
        for (int i = 0; i < x.length; i++) {
            sum += x[i] * y[i];
        }
        return sum;
    }

    /** x += factor · y. */
    public static void add(float[] x, float factor, float[] y) {
        for (int i = 0; i < x.length; i++) {
            x[i] += factor * y[i];
        }
    }
}
