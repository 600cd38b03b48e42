package apertura.planning.goals;

/** The quantile of weighted values, by a histogram and quickselect. */
final class WeightedQuantile {
    private static final int BINS = 256;

    private WeightedQuantile() {}

    /** The greatest key once the greatest keys of this total share are set aside. The keys are overwritten. */
    static float of(float[] keys, float[] shares, double setAside) {
        if (setAside > 0) {
            return inDecidingBin(keys, shares, setAside + 1e-7);
        }
        float worst = Float.NEGATIVE_INFINITY;
        for (float key : keys) {
            worst = key > worst ? key : worst;
        }
        return worst;
    }

    /** A histogram finds the bin that holds the deciding row, so that only its few rows need selecting. */
    private static float inDecidingBin(float[] keys, float[] shares, double allowed) {
        float low = Float.POSITIVE_INFINITY;
        float high = Float.NEGATIVE_INFINITY;
        for (float key : keys) {
            low = key < low ? key : low;
            high = key > high ? key : high;
        }
        float perKey = (BINS - 1) / Math.max(high - low, 1e-20f);
        double[] bins = new double[BINS];
        for (int i = 0; i < keys.length; i++) {
            bins[(int) ((keys[i] - low) * perKey)] += shares[i];
        }
        int bin = BINS - 1;
        double remaining = allowed;
        while (bin > 0 && bins[bin] <= remaining) {
            remaining -= bins[bin--];
        }
        float[] weights = new float[keys.length];
        int size = 0;
        for (int i = 0; i < keys.length; i++) {
            if ((int) ((keys[i] - low) * perKey) == bin) {
                weights[size] = shares[i];
                keys[size++] = keys[i];
            }
        }
        return select(keys, weights, size, remaining);
    }

    private static float select(float[] keys, float[] weights, int count, double allowed) {
        double remaining = allowed;
        int size = count;
        while (true) {
            float pivot = keys[size / 2];
            float above = 0;
            float equal = 0;
            for (int i = 0; i < size; i++) {
                above += keys[i] > pivot ? weights[i] : 0;
                equal += keys[i] == pivot ? weights[i] : 0;
            }
            int side = above > remaining ? 1 : -1;
            if (side < 0) {
                remaining -= above + equal;
                if (remaining < 0) {
                    return pivot;
                }
            }
            int kept = 0;
            for (int i = 0; i < size; i++) {
                float key = keys[i];
                keys[kept] = key;
                weights[kept] = weights[i];
                kept += side * (key - pivot) > 0 ? 1 : 0;
            }
            if (kept == 0) {
                return pivot;
            }
            size = kept;
        }
    }
}
