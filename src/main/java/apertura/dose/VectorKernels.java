package apertura.dose;

import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.IntVector;
import jdk.incubator.vector.VectorOperators;
import jdk.incubator.vector.VectorSpecies;

/**
 * The kernels with the Vector API. Lanes are added up in a fixed order: {@code reduceLanes} may round differently
 * before and after compilation, and the same input must give the same plan.
 */
final class VectorKernels implements Kernels {
    private static final boolean WIDE = FloatVector.SPECIES_PREFERRED.length() >= BLOCK_WORDS;
    private static final VectorSpecies<Float> FLOATS = WIDE ? FloatVector.SPECIES_256 : FloatVector.SPECIES_128;
    private static final VectorSpecies<Integer> INTS = WIDE ? IntVector.SPECIES_256 : IntVector.SPECIES_128;
    private static final int LANES = FLOATS.length();

    @Override
    public float packedDot(int[] words, int[] firstRows, int from, int to, float[] x) {
        FloatVector sum = FloatVector.zero(FLOATS);
        IntVector mask = IntVector.broadcast(INTS, 255);
        for (int at = from * BLOCK_WORDS; at < to * BLOCK_WORDS; at += LANES) {
            IntVector word = IntVector.fromArray(INTS, words, at);
            int row = firstRows[at >>> 3] + (at & 7);
            // Summed apart, so that a block does not wait for the additions of the one before.
            FloatVector part = FloatVector.zero(FLOATS);
            for (int shift = 0; shift < Integer.SIZE; shift += Byte.SIZE) {
                IntVector bytes = word.lanewise(VectorOperators.LSHR, shift).and(mask);
                part = part.add(((FloatVector) bytes.convert(VectorOperators.I2F, 0))
                        .mul(FloatVector.fromArray(FLOATS, x, row + shift)));
            }
            sum = sum.add(part);
        }
        return total(sum.toArray());
    }

    @Override
    public float dot(float[] x, float[] y, int size) {
        FloatVector sum = FloatVector.zero(FLOATS);
        int i = 0;
        for (; i + LANES <= size; i += LANES) {
            sum = sum.add(FloatVector.fromArray(FLOATS, x, i).mul(FloatVector.fromArray(FLOATS, y, i)));
        }
        float total = total(sum.toArray());
        for (; i < size; i++) {
            total += x[i] * y[i];
        }
        return total;
    }

    private static float total(float[] lanes) {
        float total = 0;
        for (float lane : lanes) {
            total += lane;
        }
        return total;
    }
}
