package apertura.solver;

/** A compact convex set, known only by where linear functions are least on it. */
@FunctionalInterface
public interface LinearOracle {
    /** A point of the set with the least cost. */
    double[] argmin(double[] costs);

    /**
     * Turns a gradient into the costs that the other two methods take. The map must be linear. An oracle whose work is
     * mostly a matrix product does it here, so that CGO can average costs and get its lower bound without a second one.
     */
    default double[] costs(double[] gradient) {
        return gradient;
    }

    /** At most the least value on the set of the linear function with these costs. */
    default double lowerBound(double[] costs) {
        return Vectors.dot(costs, argmin(costs));
    }
}
