package apertura.dose.montecarlo;

/** A unit vector that is changed in place, since the transport makes millions a second. */
final class Direction {
    /** A turn is about one of this many axes. */
    static final int AZIMUTHS = 1024;

    private static final float[] COSINES = new float[AZIMUTHS];

    static {
        for (int i = 0; i < AZIMUTHS; i++) {
            COSINES[i] = (float) StrictMath.cos(2 * Math.PI * (i + 0.5) / AZIMUTHS);
        }
    }

    float x;
    float y;
    float z = 1;

    void set(Direction other) {
        x = other.x;
        y = other.y;
        z = other.z;
    }

    /** Along any vector but zero. */
    void along(float dx, float dy, float dz) {
        float inverse = 1 / (float) Math.sqrt(dx * dx + dy * dy + dz * dz);
        x = dx * inverse;
        y = dy * inverse;
        z = dz * inverse;
    }

    /**
     * Turns by the angle whose 1 − cos θ is given. The frame is that of Duff et al., "Building an orthonormal basis, revisited".
     *
     * @param azimuth any number, of which the lowest bits count
     */
    void turn(float versine, int azimuth) {
        float cos = 1 - versine;
        float sin = (float) Math.sqrt(Math.abs(versine * (2 - versine)));
        float u = sin * COSINES[azimuth & (AZIMUTHS - 1)];
        float v = sin * COSINES[(azimuth + AZIMUTHS / 4) & (AZIMUTHS - 1)];
        float sign = Math.copySign(1f, z);
        float along = sign * u * x + v * y;
        float shared = cos - along / (sign + z);
        x = shared * x + u;
        y = shared * y + sign * v;
        z = cos * z - along;
    }
}
