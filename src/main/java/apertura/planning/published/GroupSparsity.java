package apertura.planning.published;

import apertura.planning.aperture.WeightedAperture;
import apertura.solver.ScalarFunction;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The angle budget Σ max y ≤ Φ, each maximum smoothed by entropy. Its gradient charges an unused angle in full and a
 * new aperture at a used angle nothing, which is how the budget comes to act as a price on angles.
 */
public record GroupSparsity(ApertureSet set, double phi, double scale) implements ScalarFunction {
    /** η at the first iteration, about the y of an aperture in a finished plan. */
    private static final double SMOOTHING = 0.01;

    @Override
    public double evaluate(double[] x, double smoothing, double @Nullable [] gradient) {
        List<WeightedAperture> apertures = set.generated();
        double eta = smoothing * SMOOTHING;
        double[] largest = new double[set.beamCount()];
        double[] sums = new double[largest.length];
        int[] counts = new int[largest.length];
        for (int i = 0; i < apertures.size(); i++) {
            int beam = apertures.get(i).beam();
            largest[beam] = Math.max(largest[beam], x[set.apertureCoordinate(i)]);
        }
        double[] terms = new double[apertures.size()];
        for (int i = 0; i < terms.length && eta > 0; i++) {
            int beam = apertures.get(i).beam();
            if (x[set.apertureCoordinate(i)] > 0) {
                terms[i] = StrictMath.exp((x[set.apertureCoordinate(i)] - largest[beam]) / eta);
                sums[beam] += terms[i];
                counts[beam]++;
            }
        }
        double total = 0;
        for (int beam = 0; beam < largest.length; beam++) {
            total += largest[beam] + (counts[beam] > 0 ? eta * StrictMath.log(sums[beam] / counts[beam]) : 0);
            if (gradient != null && largest[beam] == 0) {
                gradient[set.beamCoordinate(beam)] = scale;
            }
        }
        for (int i = 0; gradient != null && i < terms.length; i++) {
            gradient[set.apertureCoordinate(i)] =
                    terms[i] > 0 ? scale * terms[i] / sums[apertures.get(i).beam()] : 0;
        }
        return scale * (total - phi);
    }
}
