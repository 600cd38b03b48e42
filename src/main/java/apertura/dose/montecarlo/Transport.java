package apertura.dose.montecarlo;

import apertura.model.Vec3;
import java.util.Arrays;
import java.util.SplittableRandom;

/**
 * Follows photons and all that they set in motion, and adds the dose to a tally. One thread's.
 *
 * <p>The variance is reduced as in Kawrakow and Fippel, "Investigation of variance reduction techniques for Monte Carlo photon dose calculation
 * using XVMC". A photon interacts at evenly spaced sites along its whole ray, and one electron track is replayed at all of them. One scattered
 * photon stands for those of all sites, and Russian roulette thins these out further. A soft scattered photon, whose electrons stay close,
 * leaves its kerma along its path.
 */
final class Transport {
    /** So many photons of the source share a ray, and take its sites in turn. */
    static final int PHOTONS_PER_RAY = 8;

    /** The water between two sites of one photon. */
    private static final float SITE_MM = 8;

    /** Between the points at which a ray looks at the density. */
    private static final float POINT_MM = 3;

    private static final float KERMA_BELOW_MEV = 1;

    /** What survives the roulette: an electron of this energy, a hard photon of this weight, and a soft one of this weight times energy. */
    private static final float ELECTRON_MEV = 0.4f;

    private static final float HARD_WEIGHT = 2;
    private static final float SOFT_MEV = 5;

    /** A waiting photon's place, direction, energy and weight. */
    private static final int PHOTON = 8;

    /** MeV over the density, in each voxel. */
    final float[] tally;

    private final Voxels voxels;
    private final Ray ray;
    private final Replay replay;
    private final Track track = new Track();
    private final Interaction interaction = new Interaction();
    private SplittableRandom random = new SplittableRandom(0);
    private float[] waiting = new float[16 * PHOTON];
    private int waitingEnd;

    /** For each site on the ray, the number of its point. */
    private float[] sitePoints = new float[256];

    private int sites;
    private float siteMm;
    private float firstSiteMm;

    Transport(Voxels voxels) {
        this.voxels = voxels;
        tally = new float[voxels.densities.length];
        ray = new Ray(voxels);
        replay = new Replay(voxels, tally);
    }

    void drawFrom(SplittableRandom numbers) {
        random = numbers;
    }

    /** {@link #PHOTONS_PER_RAY} photons from one place in one direction. */
    void photons(Vec3 place, Direction direction, float[] mev, float[] weights) {
        ray.direction.set(direction);
        findSites((float) place.x(), (float) place.y(), (float) place.z(), SITE_MM / PHOTONS_PER_RAY);
        int turn = random.nextInt(PHOTONS_PER_RAY);
        for (int photon = 0; photon < PHOTONS_PER_RAY; photon++) {
            interact(mev[photon], weights[photon], (photon + turn) % PHOTONS_PER_RAY, PHOTONS_PER_RAY);
        }
        while (waitingEnd > 0) {
            waitingEnd -= PHOTON;
            int at = waitingEnd;
            ray.direction.along(waiting[at + 3], waiting[at + 4], waiting[at + 5]);
            if (waiting[at + 6] < KERMA_BELOW_MEV) {
                leaveKerma(waiting[at], waiting[at + 1], waiting[at + 2], waiting[at + 6], waiting[at + 7]);
            } else {
                findSites(waiting[at], waiting[at + 1], waiting[at + 2], SITE_MM / 2);
                interact(waiting[at + 6], waiting[at + 7], 0, 1);
            }
        }
    }

    /** Electrons from the head, as a dose along their ray that falls off exponentially with the depth. */
    void headElectrons(Vec3 place, Direction direction, float mevPerMm, float rangeMm) {
        ray.direction.set(direction);
        ray.start((float) place.x(), (float) place.y(), (float) place.z(), voxels.stepMm, random.nextFloat());
        float depth = 0;
        for (int point = 0; point < ray.points && depth < 7; point++) {
            int voxel = ray.voxel(point);
            float half = 0.5f * voxels.densities[voxel] * voxels.stepMm / rangeMm;
            tally[voxel] += mevPerMm * voxels.stepMm * (depth + half == 0 ? 1 : (float) Math.exp(-depth - half));
            depth += 2 * half;
        }
    }

    /** Sites lie this much water apart, each at the point of the ray in whose step it falls. */
    private void findSites(float x, float y, float z, float apartMm) {
        ray.start(x, y, z, POINT_MM, random.nextFloat());
        siteMm = apartMm;
        float passed = random.nextFloat();
        firstSiteMm = (1 - passed) * apartMm;
        float perPoint = POINT_MM / apartMm;
        float[] densities = voxels.densities;
        int found = 0;
        float point = 0;
        for (int i = 0; i < ray.points; i++, point++) {
            passed += perPoint * densities[ray.voxel(point)];
            int next = (int) passed;
            if (next + 2 > sitePoints.length) {
                sitePoints = Arrays.copyOf(sitePoints, 2 * next + 2);
            }
            // Two are written whether or not they are needed, which spares most points a branch.
            sitePoints[found] = point;
            sitePoints[found + 1] = point;
            if (next > found + 2) {
                Arrays.fill(sitePoints, found, next, point);
            }
            found = next;
        }
        sites = found;
    }

    /** One interaction, at every so many of the sites. */
    private void interact(float mev, float weight, int first, int every) {
        if (sites == 0) {
            return;
        }
        float perMm = Photons.attenuationPerMm(mev);
        float atFirst = weight * perMm * every * siteMm * (float) Math.exp(-perMm * (firstSiteMm + first * siteMm));
        float toNext = (float) Math.exp(-perMm * every * siteMm);
        float interacting = 1 - (float) Math.exp(-perMm * sites * siteMm);
        interaction.draw(mev, ray.direction, random);
        for (int e = 0; e < interaction.electrons; e++) {
            float electronMev = interaction.electronMev[e];
            Direction direction = interaction.electronDirections[e];
            float chance = electronMev / ELECTRON_MEV;
            if (chance >= 1 || random.nextFloat() < chance) {
                track.draw(electronMev, direction, random);
                replay.load(track, direction, random.nextFloat(), sites);
                float share = chance >= 1 ? atFirst : atFirst / chance;
                for (int site = first; site < sites; site += every, share *= toNext) {
                    float point = sitePoints[site];
                    replay.addSite(ray.x + point * ray.dx, ray.y + point * ray.dy, ray.z + point * ray.dz, share);
                }
                replay.run();
            }
            if (electronMev > ELECTRON_MEV) {
                float photonMev = Interaction.bremsstrahlungMev(electronMev, random);
                float photons = Electrons.radiatedMev(electronMev) / photonMev;
                emit(photonMev, weight * interacting * photons, direction, perMm, interacting);
            }
        }
        emit(
                interaction.photonMev,
                weight * interacting * interaction.photons,
                interaction.photonDirection,
                perMm,
                interacting);
    }

    /** From one of the sites, drawn by its share of the interactions. */
    private void emit(float mev, float weight, Direction direction, float perMm, float interacting) {
        float survivor = roulette(mev, weight);
        if (survivor > 0) {
            double depthMm = -Math.log(1 - interacting * random.nextFloat()) / perMm;
            queue(sitePoints[Math.min(sites - 1, (int) (depthMm / siteMm))], direction, mev, survivor);
        }
    }

    /** The photon's new weight, or 0 if it is dropped. */
    private float roulette(float mev, float weight) {
        if (mev < Photons.LEAST_MEV) {
            return 0;
        }
        float least = mev < KERMA_BELOW_MEV ? SOFT_MEV / mev : HARD_WEIGHT;
        return weight >= least ? weight : random.nextFloat() * least < weight ? least : 0;
    }

    private void queue(float point, Direction direction, float mev, float weight) {
        if (waitingEnd == waiting.length) {
            waiting = Arrays.copyOf(waiting, 2 * waitingEnd);
        }
        int at = waitingEnd;
        waiting[at] = ray.x + point * ray.dx;
        waiting[at + 1] = ray.y + point * ray.dy;
        waiting[at + 2] = ray.z + point * ray.dz;
        waiting[at + 3] = direction.x;
        waiting[at + 4] = direction.y;
        waiting[at + 5] = direction.z;
        waiting[at + 6] = mev;
        waiting[at + 7] = weight;
        waitingEnd += PHOTON;
    }

    /** Along the path to the photon's next interaction, of which only the scattered photon is followed. */
    private void leaveKerma(float x, float y, float z, float mev, float weight) {
        float phase = random.nextFloat();
        ray.start(x, y, z, POINT_MM, phase);
        float kerma = weight * mev * Photons.absorptionPerMm(mev) * POINT_MM;
        float[] densities = voxels.densities;
        // The water that is left of the free path, in steps.
        float left = (float) -Math.log(1 - random.nextFloat()) / (Photons.attenuationPerMm(mev) * POINT_MM);
        float point = 0;
        for (int i = 0; i < ray.points; i++, point++) {
            int voxel = ray.voxel(point);
            float density = densities[voxel];
            if (left < density) {
                tally[voxel] += kerma * left / density;
                interaction.draw(mev, ray.direction, random);
                float survivor = roulette(interaction.photonMev, weight * interaction.photons);
                if (survivor > 0) {
                    queue(point, interaction.photonDirection, interaction.photonMev, survivor);
                }
                return;
            }
            tally[voxel] += kerma;
            left -= density;
        }
    }
}
