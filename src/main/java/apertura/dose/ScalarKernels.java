package apertura.dose;

/** The kernels in plain Java. */
final class ScalarKernels implements Kernels {
    @Override
    public float packedDot(int[] words, int[] firstRows, int from, int to, float[] x) {
        double sum = 0;
        for (int block = from; block < to; block++) {
            for (int w = 0; w < BLOCK_WORDS; w++) {
                int word = words[block * BLOCK_WORDS + w];
                int row = firstRows[block] + w;
                sum += (word & 255) * x[row]
                        + (word >>> 8 & 255) * x[row + 8]
                        + (word >>> 16 & 255) * x[row + 16]
                        + (word >>> 24) * x[row + 24];
            }
        }
        return (float) sum;
    }

    @Override
    public float dot(float[] x, float[] y, int size) {
        double sum = 0;
        for (int i = 0; i < size; i++) {
            sum += x[i] * y[i];
        }
        return (float) sum;
    }
}
