package apertura.solver;

/**
 * The course of a cooperative stochastic method (Zhou's thesis, Corollaries 6 and 20): steps γ_k = step/√k, tolerances
 * η_k = tolerance/√k, and a result from the second half of the iterations.
 *
 * @param step the set's diameter over the subgradients' size, or a share of that
 * @param tolerance four times their product in theory; the thesis's experiments take a twentieth or less
 */
public record Schedule(int iterations, double step, double tolerance, long seed) {
    public Schedule {
        if (iterations < 1 || !(step > 0) || !(tolerance >= 0)) {
            throw new IllegalArgumentException(
                    "a schedule needs iterations, a positive step and a tolerance of 0 or more");
        }
    }

    double gamma(int k) {
        return step / Math.sqrt(k);
    }

    double eta(int k) {
        return tolerance / Math.sqrt(k);
    }

    boolean counts(int k) {
        return k > iterations / 2;
    }
}
