package apertura.dose.pencil;

import apertura.dose.VectorApi;

/** The inner loop of a blur. Both forms round alike, so the dose does not depend on which of them runs. */
interface Lines {
    Lines SCALAR = (weight, from, fromAt, to, toAt, count) -> {
        for (int i = 0; i < count; i++) {
            to[toAt + i] += weight * from[fromAt + i];
        }
    };

    /** The vector form is loaded only where its module is present. */
    Lines BEST = VectorApi.PRESENT ? new VectorLines() : SCALAR;

    void addScaled(float weight, float[] from, int fromAt, float[] to, int toAt, int count);
}
