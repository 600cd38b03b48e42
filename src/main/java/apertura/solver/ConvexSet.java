package apertura.solver;

/** A closed convex set, given by its projection. As a regulariser it is 0 on the set. {@link Box} is one. */
@FunctionalInterface
public interface ConvexSet extends Regulariser {
    /** The point of the set nearest to x, which is left as it is. */
    double[] nearest(double[] x);

    @Override
    default double value(double[] x) {
        return 0;
    }

    @Override
    default double[] prox(double[] x, double step) {
        return nearest(x);
    }

    /** Coordinates of 0 or more that sum to 1. */
    static ConvexSet simplex() {
        return Vectors::onSimplex;
    }

    /** Round the origin. With an infinite radius it is the whole space. */
    static ConvexSet ball(double radius) {
        if (!(radius > 0)) {
            throw new IllegalArgumentException("a ball needs a positive radius");
        }
        return x -> Vectors.times(Math.min(1, radius / Vectors.norm(x)), x);
    }

    /** The matrices whose spectrum lies in a set that is alike in all coordinates. Eigenvalues on the simplex give the spectraplex. */
    static ConvexSet spectral(Spectrum spectrum, ConvexSet values) {
        return x -> {
            Spectrum.Factors factors = spectrum.of(x);
            return factors.compose(values.nearest(factors.values()));
        };
    }
}
