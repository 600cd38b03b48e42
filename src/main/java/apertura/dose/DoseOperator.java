package apertura.dose;

import apertura.model.Beam;

/**
 * One beam's dose as a linear function of its beamlets' weights. Doses and planners reach a beam only through this, once
 * for a beam or an aperture, so a dose that is computed, shifted or summed along an arc can stand in for a stored one.
 */
public interface DoseOperator {
    static DoseOperator of(Beam beam) {
        return new StoredMatrix(beam);
    }

    /** Hands over the dose of this fluence on all rows, in parts that add up. */
    void deposit(double[] fluence, Sink sink);

    /** The operator on sampled rows, where it also turns a gradient into beamlet prices. */
    ReducedMatrix on(RowSelection rows);

    /** Takes {@code weight} times the first {@code size} values, each for its row. */
    @FunctionalInterface
    interface Sink {
        void add(int[] rows, float[] values, int size, double weight);
    }
}
