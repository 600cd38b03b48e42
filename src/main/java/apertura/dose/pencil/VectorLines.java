package apertura.dose.pencil;

import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.VectorSpecies;

/** {@link Lines} with the Vector API. */
final class VectorLines implements Lines {
    private static final VectorSpecies<Float> FLOATS = FloatVector.SPECIES_PREFERRED;

    @Override
    public void addScaled(float weight, float[] from, int fromAt, float[] to, int toAt, int count) {
        int i = 0;
        for (; i + FLOATS.length() <= count; i += FLOATS.length()) {
            FloatVector.fromArray(FLOATS, from, fromAt + i)
                    .mul(weight)
                    .add(FloatVector.fromArray(FLOATS, to, toAt + i))
                    .intoArray(to, toAt + i);
        }
        for (; i < count; i++) {
            to[toAt + i] += weight * from[fromAt + i];
        }
    }
}
