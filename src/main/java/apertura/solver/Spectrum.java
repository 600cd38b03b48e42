package apertura.solver;

/**
 * Factors a matrix, held in a flat array, as P diag(values) Qᵀ with orthonormal columns in P and Q: by singular values,
 * by eigenvalues, or block by block. The caller brings it from a library of linear algebra.
 */
@FunctionalInterface
public interface Spectrum {
    Factors of(double[] matrix);

    /** P, Q and the values between them. */
    interface Factors {
        double[] values();

        /** P diag(others) Qᵀ. */
        double[] compose(double[] others);

        /** The diagonal of Pᵀ · matrix · Q. */
        double[] diagonal(double[] matrix);
    }
}
