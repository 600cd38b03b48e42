package apertura.dose.montecarlo;

import static org.junit.jupiter.api.Assertions.assertEquals;

import apertura.model.Vec3;
import java.util.SplittableRandom;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The tables and the sampling, against NIST's values that they were not made from, and against the laws of conservation. */
class PhysicsTest {
    private static final int DRAWS = 100_000;
    private final SplittableRandom random = new SplittableRandom(1);

    /** Hubbell and Seltzer's μ/ρ and μen/ρ of water, in cm²/g. The first includes Rayleigh scattering, which is 0.5 % of it at 0.3 MeV. */
    @ParameterizedTest
    @CsvSource({
        "0.3, 0.1186, 0.03192",
        "1, 0.07072, 0.03103",
        "3, 0.03969, 0.02281",
        "6, 0.0277, 0.01806",
        "15, 0.01941, 0.01441"
    })
    void attenuationAndAbsorptionAreNists(float mev, double attenuation, double absorption) {
        assertEquals(1, 10 * Photons.attenuationPerMm(mev) / attenuation, 0.008);
        assertEquals(1, 10 * Photons.absorptionPerMm(mev) / absorption, 0.015);
    }

    @ParameterizedTest
    @ValueSource(floats = {0.05f, 0.5f, 2, 15})
    void interactionsConserveEnergyAndMomentumAndGiveElectronsTheirShare(float mev) {
        Direction incoming = new Direction();
        incoming.along(1, -2, -0.5f);
        Interaction drawn = new Interaction();
        double absorbed = 0;
        for (int i = 0; i < DRAWS; i++) {
            drawn.draw(mev, incoming, random);
            double electrons = drawn.electronMev[0] + (drawn.electrons == 2 ? drawn.electronMev[1] : 0);
            assertEquals(mev, electrons + drawn.photons * drawn.photonMev, 1e-5);
            if (drawn.photons == 1) {
                Vec3 after = vector(drawn.photonDirection)
                        .times(drawn.photonMev)
                        .plus(vector(drawn.electronDirections[0]).times(Math.sqrt(electrons * (electrons + 1.022))));
                assertEquals(0, after.minus(vector(incoming).times(mev)).length(), 3e-3 * mev);
            }
            for (int e = 0; e < drawn.electrons; e++) {
                absorbed += Electrons.absorbedMev(drawn.electronMev[e]);
            }
        }
        assertEquals(1, absorbed / DRAWS / mev * Photons.attenuationPerMm(mev) / Photons.absorptionPerMm(mev), 0.015);
    }

    private static Vec3 vector(Direction direction) {
        return new Vec3(direction.x, direction.y, direction.z);
    }

    /** By Lewis's theory, the mean cosine after a path s is exp(−∫G ds), and its integral is the mean depth that is reached. */
    @ParameterizedTest
    @CsvSource({"0.7, 2.778", "3.5, 17.77", "9, 45.06"})
    void tracksHaveEstarsRangeAndLewissMeanDepth(float mev, double rangeMm) {
        Track track = new Track();
        double depthMm = 0;
        for (int i = 0; i < DRAWS / 5; i++) {
            track.draw(mev, new Direction(), random);
            depthMm += track.nodes[4 * track.pieces + 2] / (DRAWS / 5.0);
        }
        assertEquals(1, track.pieces * track.pieceMm / rangeMm, 0.01);
        double expectedMm = 0;
        double cosine = 1;
        for (double leftMm = rangeMm - 0.001; leftMm > 0; leftMm -= 0.002) {
            cosine *= Math.exp(-0.002 * Electrons.scatteringPerMm(Electrons.energyMev(leftMm)));
            expectedMm += 0.002 * cosine;
        }
        assertEquals(1, depthMm / expectedMm, 0.02);
    }
}
