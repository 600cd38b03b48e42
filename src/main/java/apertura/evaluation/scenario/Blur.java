package apertura.evaluation.scenario;

/** The mean of a dose under some shifts, as a weighted sum of the places round each place of a {@link PaddedGrid}. */
public final class Blur {
    private final int[] offsets;
    private final double[] weights;

    Blur(int[] offsets, double[] weights) {
        this.offsets = offsets;
        this.weights = weights;
    }

    public double at(double[] field, int place) {
        double sum = 0;
        for (int i = 0; i < offsets.length; i++) {
            sum += weights[i] * field[place + offsets[i]];
        }
        return sum;
    }

    /** The adjoint of {@link #at}: adds the value to the places that this one reads, by their weights. */
    public void scatter(double[] field, int place, double value) {
        for (int i = 0; i < offsets.length; i++) {
            field[place + offsets[i]] += weights[i] * value;
        }
    }
}
