package apertura.dose.montecarlo;

import java.util.SplittableRandom;

/** What comes out of one interaction of a photon in water. One thread's, and drawn again and again. */
final class Interaction {
    /** One, or two for a pair, whose positron is followed as an electron. */
    int electrons;

    final float[] electronMev = new float[2];
    final Direction[] electronDirections = {new Direction(), new Direction()};

    /** How many photons the one that leaves stands for: none, the scattered one, or the two of an annihilation. */
    int photons;

    float photonMev;
    final Direction photonDirection = new Direction();

    void draw(float mev, Direction incoming, SplittableRandom random) {
        float process = random.nextFloat() - Photons.comptonShare(mev);
        electronDirections[0].set(incoming);
        photonDirection.set(incoming);
        electrons = 1;
        if (process < 0) {
            compton(mev, random);
        } else if (process < Photons.pairShare(mev)) {
            pair(mev, random);
        } else {
            electronMev[0] = mev;
            photons = 0;
        }
    }

    /** Klein and Nishina's distribution, by rejection from a density that is even in the logarithm of the energy. */
    private void compton(float mev, SplittableRandom random) {
        float k = mev / Photons.ELECTRON_MEV;
        double span = Math.log(1 + 2 * k);
        float kept;
        float versine;
        do {
            kept = (float) Math.exp(-span * random.nextFloat());
            versine = (1 - kept) / (k * kept);
        } while (2 * random.nextFloat() > 1 + kept * (kept - versine * (2 - versine)));
        int azimuth = random.nextInt();
        photons = 1;
        photonMev = mev * kept;
        photonDirection.turn(versine < 2 ? versine : 2, azimuth);
        electronMev[0] = mev - photonMev;
        float cos = (1 + 1 / k) * (float) Math.sqrt(electronMev[0] / (electronMev[0] + 2 * Photons.ELECTRON_MEV));
        electronDirections[0].turn(cos < 1 ? 1 - cos : 0, azimuth + Direction.AZIMUTHS / 2);
    }

    private void pair(float mev, SplittableRandom random) {
        float sharedMev = mev - 2 * Photons.ELECTRON_MEV;
        electrons = 2;
        electronMev[0] = sharedMev * random.nextFloat();
        electronMev[1] = sharedMev - electronMev[0];
        electronDirections[1].set(electronDirections[0]);
        int azimuth = random.nextInt();
        for (int e = 0; e < 2; e++) {
            float radians = Photons.ELECTRON_MEV / (electronMev[e] + Photons.ELECTRON_MEV);
            electronDirections[e].turn(1 - (float) Math.cos(radians), azimuth + e * Direction.AZIMUTHS / 2);
        }
        photons = 2;
        photonMev = Photons.ELECTRON_MEV;
        photonDirection.turn(2 * random.nextFloat(), random.nextInt());
    }

    /** A photon of bremsstrahlung, drawn by the energy that it carries, which falls evenly to nothing at the electron's own. */
    static float bremsstrahlungMev(float electronMev, SplittableRandom random) {
        return Photons.LEAST_MEV
                + electronMev * (1 - (float) Math.sqrt(random.nextFloat())) * (1 - Photons.LEAST_MEV / electronMev);
    }
}
