package apertura.dose.montecarlo;

import apertura.model.BeamModel;
import apertura.model.Curve;
import apertura.model.PhotonSource;
import apertura.model.Vec3;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.IntStream;
import org.apache.commons.math3.special.Erf;

/**
 * The Monte Carlo's dose of open rectangular fields in a water tank, without noise or voxels: what its source is fitted with. It is a sum of
 * {@link NarrowBeam}s over the field as it is at the point's depth. Not for several threads.
 */
public final class SourceTank {
    /** The narrow beams' energies rise by this factor. */
    private static final double ENERGY_STEP = 1.3;

    private static final double LOWEST_MEV = 0.05;
    private static final int ENERGIES = 25;
    private static final int ANGLES = 32;
    private static final int PARTS = 200;
    private static final int ERF_PER_UNIT = 256;
    private static final double[] NORMAL = IntStream.rangeClosed(0, 10 * ERF_PER_UNIT + 1)
            .mapToDouble(i -> 0.5 + 0.5 * Erf.erf(((double) i / ERF_PER_UNIT - 5) / Math.sqrt(2)))
            .toArray();

    /** The points at which each ring reads the fluence, spread over its width. */
    private static final Vec3[] OFFSETS = IntStream.range(0, NarrowBeam.RINGS * ANGLES)
            .mapToObj(i -> {
                int ring = i / ANGLES;
                double mm = NarrowBeam.radiusMm(ring + (i * 13 % ANGLES + 0.5) / ANGLES);
                double radians = 2 * Math.PI * (i + 0.5) / ANGLES;
                return new Vec3(mm * StrictMath.cos(radians), mm * StrictMath.sin(radians), 0);
            })
            .toArray(Vec3[]::new);

    /** They are the same for every machine, and take a tenth of a second each. */
    private static final Map<Integer, NarrowBeam> NARROW_BEAMS = new ConcurrentHashMap<>();

    private final BeamModel model;
    private final int energies;
    private final double[] profile;
    private final Map<Place, Point> points = new HashMap<>();
    private final Map<Double, double[]> shares = new HashMap<>();

    /**
     * The field's size is at the isocentre.
     *
     * @param pointMm x and y from the axis, and z the depth
     */
    public record Place(double widthMm, double heightMm, double ssdMm, Vec3 pointMm) {}

    /** For sources of this profile whose spectrum ends at this energy or below. The model gives their distance and their filter. */
    public SourceTank(BeamModel model, Curve profile, double highestMev) {
        this.model = model;
        energies = Math.min(ENERGIES, (int) energyNumber(highestMev) + 2);
        this.profile = IntStream.rangeClosed(0, (int) profile.lastX())
                .mapToDouble(profile::at)
                .toArray();
        IntStream.range(0, energies)
                .parallel()
                .filter(e -> !NARROW_BEAMS.containsKey(e))
                .forEach(e -> NARROW_BEAMS.put(e, new NarrowBeam(energyMev(e))));
    }

    private static double energyMev(int number) {
        return LOWEST_MEV * StrictMath.pow(ENERGY_STEP, number);
    }

    private static double energyNumber(double mev) {
        return Math.max(0, StrictMath.log(mev / LOWEST_MEV) / StrictMath.log(ENERGY_STEP));
    }

    /** At each place, the energy that a mm³ absorbs over that which passes a mm² of the open field on the axis at the isocentre. */
    public double[] doses(PhotonSource source, List<Place> places) {
        shares.clear();
        return places.stream()
                .mapToDouble(place -> points.computeIfAbsent(place, Point::new).dose(source))
                .toArray();
    }

    /** The share of the energy fluence that each narrow beam stands for, with all energies multiplied as {@link Spectrum} does it. */
    private double[] shares(PhotonSource.Spectrum spectrum, double softening) {
        double[] found = new double[energies];
        double from = PhotonSource.Spectrum.LOWEST_MEV;
        double sum = 0;
        for (int part = 0; part < PARTS; part++) {
            double mev = from + (part + 0.5) / PARTS * (spectrum.endMev() - from);
            float soft = (float) Math.max(Photons.LEAST_MEV, softening * mev);
            double fluence = spectrum.at(mev);
            double amount = fluence * Photons.absorptionPerMm((float) mev) / Photons.absorptionPerMm(soft);
            double number = energyNumber(soft);
            int low = Math.min(energies - 2, (int) number);
            found[low] += (low + 1 - number) * amount;
            found[low + 1] += (number - low) * amount;
            sum += fluence;
        }
        double all = sum;
        return Arrays.stream(found).map(amount -> amount / all).toArray();
    }

    /** A place, and what has been worked out for it. */
    private final class Point {
        private final Place place;

        /** From the point's plane to the isocentre's. */
        private final double scale;

        private final double pathMm;

        /** Of the photons that come straight to the point, to the nearest per cent. */
        private final double softening;

        /** By energy and ring. */
        private final double[][] absorbed;

        /** By the blur of the fluence, the dose of each energy. */
        private final Map<Double, double[]> byBlur = new HashMap<>();

        Point(Place place) {
            this.place = place;
            Vec3 at = place.pointMm;
            double zMm = place.ssdMm + at.z();
            scale = model.sadMm() / zMm;
            double asideMm = Math.hypot(at.x(), at.y());
            pathMm = at.z() * Math.hypot(asideMm, zMm) / zMm;
            softening = model.unflattened() ? 1 : Math.rint(100 * Spectrum.softening(asideMm / zMm)) / 100;
            absorbed = IntStream.range(0, energies)
                    .mapToObj(e -> Objects.requireNonNull(NARROW_BEAMS.get(e)).absorbedPerMm(pathMm))
                    .toArray(double[][]::new);
        }

        double dose(PhotonSource source) {
            double[] spectrum = shares.computeIfAbsent(softening, key -> shares(source.spectrum(), softening));
            double dose = source.directShare() * photons(spectrum, source.sigmaMm());
            for (PhotonSource.HeadScatter scatter : source.headScatter()) {
                dose += scatter.share() * photons(spectrum, scatter.sigmaMm());
            }
            BeamModel.Electrons electrons = source.electrons();
            dose += source.referenceDosePerMm()
                    * electrons.amount()
                    * Math.exp(-pathMm / electrons.rangeMm())
                    * fluence(scale * place.pointMm.x(), scale * place.pointMm.y(), electrons.sigmaMm());
            return scale * scale * dose;
        }

        private double photons(double[] spectrum, double sigmaMm) {
            double[] doses = byBlur.computeIfAbsent(sigmaMm, this::byEnergy);
            return IntStream.range(0, energies)
                    .mapToDouble(e -> spectrum[e] * doses[e])
                    .sum();
        }

        private double[] byEnergy(double sigmaMm) {
            double[] doses = new double[energies];
            for (int ring = 0; ring < NarrowBeam.RINGS; ring++) {
                double sum = 0;
                for (int angle = 0; angle < ANGLES; angle++) {
                    Vec3 offset = OFFSETS[ring * ANGLES + angle];
                    sum += fluence(
                            scale * (place.pointMm.x() + offset.x()),
                            scale * (place.pointMm.y() + offset.y()),
                            sigmaMm);
                }
                for (int e = 0; e < energies; e++) {
                    doses[e] += absorbed[e][ring] * sum / ANGLES;
                }
            }
            return doses;
        }

        /** The profile is read at a typical place from which the blur brings photons here. */
        private double fluence(double uMm, double vMm, double sigmaMm) {
            double halfWidth = place.widthMm / 2;
            double halfHeight = place.heightMm / 2;
            double u = Math.min(Math.abs(uMm), halfWidth);
            double v = Math.min(Math.abs(vMm), halfHeight);
            double spreadMm2 = 2 / (1 / (sigmaMm * sigmaMm) + 3 / (halfWidth * halfHeight));
            int radius = (int)
                    (Math.sqrt(Math.min(u * u + v * v + spreadMm2, halfWidth * halfWidth + halfHeight * halfHeight))
                            + 0.5);
            return radius >= profile.length
                    ? 0
                    : profile[radius]
                            * (normal((uMm + halfWidth) / sigmaMm) - normal((uMm - halfWidth) / sigmaMm))
                            * (normal((vMm + halfHeight) / sigmaMm) - normal((vMm - halfHeight) / sigmaMm));
        }
    }

    /** The share of a Gaussian that lies below so many standard deviations. */
    private static double normal(double sigmas) {
        double place = ((sigmas < -5 ? -5 : sigmas > 5 ? 5 : sigmas) + 5) * ERF_PER_UNIT;
        int row = (int) place;
        return NORMAL[row] + (place - row) * (NORMAL[row + 1] - NORMAL[row]);
    }
}
