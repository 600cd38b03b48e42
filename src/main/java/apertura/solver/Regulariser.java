package apertura.solver;

import java.util.Arrays;

/** A closed convex function h that is simple enough for its proximal step to be exact. It may confine x to a set. */
public interface Regulariser {
    /** At a point that it allows. */
    double value(double[] x);

    /** The u that minimises step · h(u) + ‖u − x‖²/2. */
    double[] prox(double[] x, double step);

    /** weight · ‖x‖₁ where ‖x‖₂ ≤ radius, which may be infinite. */
    static Regulariser absoluteSum(double weight, double radius) {
        ConvexSet ball = ConvexSet.ball(radius);
        return new Regulariser() {
            @Override
            public double value(double[] x) {
                return weight * Arrays.stream(x).map(Math::abs).sum();
            }

            @Override
            public double[] prox(double[] x, double step) {
                return ball.nearest(Arrays.stream(x)
                        .map(v -> Math.copySign(Math.max(0, Math.abs(v) - step * weight), v))
                        .toArray());
            }
        };
    }
}
