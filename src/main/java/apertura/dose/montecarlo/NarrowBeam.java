package apertura.dose.montecarlo;

import apertura.model.Vec3;
import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/**
 * The dose of a narrow beam of one energy in a wide tank of water, by depth and by distance from the beam. Any field and spectrum is a sum of
 * these, so a source can be fitted without running the transport again.
 */
final class NarrowBeam {
    /** Ring i reaches from {@link #radiusMm} of i to that of i + 1, and the last has no end. */
    static final int RINGS = 48;

    private static final double INNER_MM = 2;
    private static final double GROWTH = 0.11;
    private static final int DEPTH_MM = 450;
    private static final int TRACKS = 6000;
    private static final int PHOTONS = 60_000;

    /** The dose of scattered photons is smooth, and is gathered in layers this thick. */
    private static final int LAYER_MM = 15;

    /** The electrons of first interactions are gathered in layers this thick, from this many layers before the interaction. */
    private static final double SHEET_MM = 0.5;

    private static final int SHEETS_BACK = 60;

    private final float mev;
    private final SplittableRandom random = new SplittableRandom(0);
    private final Interaction interaction = new Interaction();

    /** For each ring, and each depth from 0 in sheets, the share of the beam's energy that a mm absorbs from first interactions. */
    private final double[][] primary = new double[RINGS][(int) (DEPTH_MM / SHEET_MM)];

    /** The same from later interactions, for each layer. */
    private final double[][] scattered = new double[RINGS][DEPTH_MM / LAYER_MM];

    NarrowBeam(double mev) {
        this.mev = (float) mev;
        double[][] spread = spreadOfElectrons();
        double perMm = Photons.attenuationPerMm(this.mev);
        double passing = StrictMath.exp(-perMm * SHEET_MM);
        for (int ring = 0; ring < RINGS; ring++) {
            double sum = 0;
            for (int sheet = 0; sheet < SHEETS_BACK + primary[ring].length; sheet++) {
                // The sum over all interactions from the surface down, each weakened by the water above it.
                sum = sum * passing + (sheet < spread[ring].length ? spread[ring][sheet] : 0);
                if (sheet >= SHEETS_BACK) {
                    primary[ring][sheet - SHEETS_BACK] = perMm * sum * Math.sqrt(passing);
                }
            }
        }
        scatter(perMm);
    }

    static double radiusMm(double ring) {
        return INNER_MM * StrictMath.expm1(GROWTH * ring);
    }

    private static int ring(double xMm, double yMm) {
        return Math.min(RINGS - 1, (int) (Math.log(1 + Math.sqrt(xMm * xMm + yMm * yMm) / INNER_MM) / GROWTH));
    }

    /** Where the electrons of one interaction leave its energy, scaled to the known total. */
    private double[][] spreadOfElectrons() {
        double[][] spread = new double[RINGS][SHEETS_BACK + (int) (Electrons.rangeMm(mev) / SHEET_MM) + 2];
        Track track = new Track();
        Direction down = new Direction();
        double sum = 0;
        for (int i = 0; i < TRACKS; i++) {
            interaction.draw(mev, down, random);
            for (int e = 0; e < interaction.electrons; e++) {
                track.draw(interaction.electronMev[e], interaction.electronDirections[e], random);
                float[] nodes = track.nodes;
                for (int at = 0; at < 4 * track.pieces; at += 4) {
                    double way = random.nextDouble();
                    int sheet = (int) Math.max(
                            0, SHEETS_BACK + (nodes[at + 2] + way * (nodes[at + 6] - nodes[at + 2])) / SHEET_MM);
                    int ring = ring(
                            nodes[at] + way * (nodes[at + 4] - nodes[at]),
                            nodes[at + 1] + way * (nodes[at + 5] - nodes[at + 1]));
                    spread[ring][sheet] += nodes[at + 3] - nodes[at + 7];
                }
                sum += nodes[3];
            }
        }
        double scale = Photons.absorptionPerMm(mev) / Photons.attenuationPerMm(mev) / sum;
        Arrays.stream(spread).forEach(sheets -> Arrays.setAll(sheets, sheet -> scale * sheets[sheet]));
        return spread;
    }

    private void scatter(double perMm) {
        double interacting = -StrictMath.expm1(-perMm * DEPTH_MM);
        double weight = interacting / (PHOTONS * LAYER_MM * (double) mev);
        Direction down = new Direction();
        Direction heading = new Direction();
        for (int i = 0; i < PHOTONS; i++) {
            Vec3 start = new Vec3(0, 0, -Math.log(1 - interacting * (i + random.nextDouble()) / PHOTONS) / perMm);
            interaction.draw(mev, down, random);
            int e = random.nextInt(interaction.electrons);
            float electronMev = interaction.electronMev[e];
            double radiatedMev = interaction.electrons * Electrons.radiatedMev(electronMev);
            float scatteredMev = interaction.photonMev;
            int photons = interaction.photons;
            Direction forward = new Direction();
            forward.set(interaction.electronDirections[e]);
            heading.set(interaction.photonDirection);
            follow(start, heading, scatteredMev, weight * photons);
            if (electronMev > 1) {
                float photonMev = Interaction.bremsstrahlungMev(electronMev, random);
                follow(start, forward, photonMev, weight * radiatedMev / photonMev);
            }
        }
    }

    /** Leaves the kerma at one random place on each flight, moved on by the way that electrons typically carry it. */
    private void follow(Vec3 start, Direction heading, float startMev, double startWeight) {
        Vec3 at = start;
        float photonMev = startMev;
        for (double weight = startWeight;
                weight > 0 && photonMev > 2 * Photons.LEAST_MEV;
                weight *= interaction.photons) {
            Vec3 along = new Vec3(heading.x, heading.y, heading.z);
            double flightMm = -Math.log(1 - random.nextDouble()) / Photons.attenuationPerMm(photonMev);
            int parts = (int) (flightMm / (3 * LAYER_MM)) + 1;
            double kerma = weight * photonMev * Photons.absorptionPerMm(photonMev) * flightMm / parts;
            double carriedMm = Electrons.rangeMm(photonMev) / 4;
            for (double part = random.nextDouble(); part < parts; part++) {
                Vec3 place = at.plus(along.times(carriedMm + flightMm * part / parts));
                if (place.z() >= 0 && place.z() < DEPTH_MM) {
                    scattered[ring(place.x(), place.y())][(int) (place.z() / LAYER_MM)] += kerma;
                }
            }
            at = at.plus(along.times(flightMm));
            if (at.z() < 0 || at.z() > DEPTH_MM) {
                return;
            }
            interaction.draw(photonMev, heading, random);
            heading.set(interaction.photonDirection);
            photonMev = interaction.photonMev;
        }
    }

    /** For each ring, the share of the beam's energy that it absorbs in a mm at this depth. */
    double[] absorbedPerMm(double depthMm) {
        return IntStream.range(0, RINGS)
                .mapToDouble(ring -> between(primary[ring], depthMm / SHEET_MM - 1)
                        + between(scattered[ring], depthMm / LAYER_MM - 0.5))
                .toArray();
    }

    private static double between(double[] values, double place) {
        int low = Math.max(0, Math.min(values.length - 2, (int) place));
        return Math.max(0, values[low] + (place - low) * (values[low + 1] - values[low]));
    }
}
