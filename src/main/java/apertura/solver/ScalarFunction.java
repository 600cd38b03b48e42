package apertura.solver;

import org.jspecify.annotations.Nullable;

/** A function that is differentiable, or that has a differentiable approximation from below. */
@FunctionalInterface
public interface ScalarFunction {
    /**
     * The value at x, smoothed.
     *
     * @param smoothing 0 for the function itself. The solvers pass 1/√k at iteration k, and a nonsmooth function
     *     multiplies that by its own constant to get the papers' η. A smooth function ignores it.
     * @param gradient if given, it is all zeros and receives the gradient
     */
    double evaluate(double[] x, double smoothing, double @Nullable [] gradient);

    default double value(double[] x) {
        return evaluate(x, 0, null);
    }

    /** ⟨coefficients, x⟩ + constant. */
    static ScalarFunction affine(double[] coefficients, double constant) {
        return (x, smoothing, gradient) -> {
            if (gradient != null) {
                System.arraycopy(coefficients, 0, gradient, 0, x.length);
            }
            return Vectors.dot(coefficients, x) + constant;
        };
    }
}
