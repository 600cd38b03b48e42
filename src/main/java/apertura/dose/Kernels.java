package apertura.dose;

/** The hot loops, with the Vector API where the JVM has it. Both forms give the same results to rounding. */
public interface Kernels {
    /** The rows of a packed block: byte b of word w holds row 8b + w. */
    int BLOCK_ROWS = 32;

    int BLOCK_WORDS = 8;

    Kernels SCALAR = new ScalarKernels();

    /** The vector form is loaded only where its module is present. */
    Kernels BEST = VectorApi.PRESENT ? new VectorKernels() : SCALAR;

    /** The product of packed blocks {@code from} to {@code to} with x, each block starting at its own row of x. */
    float packedDot(int[] words, int[] firstRows, int from, int to, float[] x);

    /** Over the first {@code size} entries. */
    float dot(float[] x, float[] y, int size);
}
