package apertura.dose.montecarlo;

/** The mean of equal batches in each voxel, and its noise from how much they differ. */
final class Batches {
    /** Lighter voxels are air, in which no dose is prescribed. */
    private static final float LEAST_DENSITY = 0.05f;

    private final Readout readout;
    private final boolean[] inTissue;
    private final float[] means;

    /** The sums of squared differences from the mean, updated as Welford does. */
    private final float[] squares;

    private int count;
    private double noisePercent;

    Batches(Readout readout, Voxels voxels) {
        this.readout = readout;
        means = new float[readout.size()];
        squares = new float[means.length];
        inTissue = new boolean[means.length];
        for (int i = 0; i < means.length; i++) {
            inTissue[i] = readout.at(voxels.densities, i) >= LEAST_DENSITY;
        }
    }

    void add(float[] tally) {
        float share = 1f / ++count;
        float peak = 0;
        for (int i = 0; i < means.length; i++) {
            float value = readout.at(tally, i);
            float difference = value - means[i];
            means[i] += share * difference;
            squares[i] += difference * (value - means[i]);
            if (means[i] > peak && inTissue[i]) {
                peak = means[i];
            }
        }
        double sum = 0;
        int high = 0;
        for (int i = 0; i < means.length; i++) {
            if (means[i] > peak / 2 && inTissue[i]) {
                sum += squares[i];
                high++;
            }
        }
        noisePercent = high == 0 || count == 1 ? 0 : 100 * Math.sqrt(sum / high / count / (count - 1)) / peak;
    }

    int count() {
        return count;
    }

    /** The root mean square of the standard errors of the voxels above half the maximum, in % of the maximum; 0 without any dose. */
    double noisePercent() {
        return noisePercent;
    }

    float[] means(double scale) {
        float[] scaled = new float[means.length];
        for (int i = 0; i < means.length; i++) {
            scaled[i] = (float) (scale * means[i]);
        }
        return scaled;
    }
}
