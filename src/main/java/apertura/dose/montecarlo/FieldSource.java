package apertura.dose.montecarlo;

import apertura.delivery.TreatmentField;
import apertura.model.BeamAxes;
import apertura.model.BeamModel;
import apertura.model.PatientPosition;
import apertura.model.PhotonSource;
import apertura.model.Vec3;
import java.util.SplittableRandom;
import java.util.function.BooleanSupplier;

/**
 * Sends one field's photons into the voxels. Rays are spread evenly over the fluence, cell after cell, which leaves less noise than chance would
 * and keeps the voxels that they cross in the processor's cache.
 */
final class FieldSource {
    private static final double TAIL_SIGMAS = 4;

    /** Successive multiples of this fill the interval from 0 to 1 more evenly than random numbers. */
    private static final double GOLDEN = 0.6180339887498949;

    /** What a ray of the head's electrons leaves in a mm at the surface: about as much as a replayed electron. */
    private static final float ELECTRON_RAY_MEV_PER_MM = 0.02f;

    /** The photons that the field stands for. */
    final double photons;

    /** The same for a mm² of its brightest cell. */
    final double peakPhotons;

    private final Head head;
    private final Voxels voxels;
    private final BeamAxes axes;
    private final Vec3 sourcePlace;
    private final double sadMm;
    private final int firstX;
    private final int firstY;
    private final int nx;

    /** For each cell, the share of the photons that pass it or an earlier one. */
    private final float[] cumulative;

    FieldSource(TreatmentField field, Head head, Voxels voxels, PatientPosition position) {
        this.head = head;
        this.voxels = voxels;
        axes = field.geometry().axes(position);
        sourcePlace = voxels.place(field.geometry().sourceMm(position));
        sadMm = field.geometry().sadMm();
        // Cells and voxels blur the dose too, and it should be that at a voxel's centre.
        double voxelMm = 10 * StrictMath.cbrt(voxels.grid.voxelCc());
        float[] taps = taps(head.source.sigmaMm() * head.source.sigmaMm() - (2 + voxelMm * voxelMm) / 12);
        Fluence fluence = new Fluence(field.exposures(), head.leafTransmission, head.profile, taps.length / 2 + 2);
        firstX = fluence.firstX;
        firstY = fluence.firstY;
        nx = fluence.nx;
        cumulative = blurred(blurred(fluence.values, taps, 1), taps, nx);
        double sum = 0;
        double peak = 0;
        for (float cell : cumulative) {
            sum += cell;
            peak = cell > peak ? cell : peak;
        }
        double passed = 0;
        for (int cell = 0; cell < cumulative.length && sum > 0; cell++) {
            passed += cumulative[cell];
            cumulative[cell] = (float) (passed / sum);
        }
        photons = sum * head.photonsPerMuMm2;
        peakPhotons = peak * head.photonsPerMuMm2;
    }

    /** A blur that has this variance, also where that is less than a cell's. */
    private static float[] taps(double varianceMm2) {
        if (varianceMm2 < 0.5) {
            float side = (float) Math.max(0, varianceMm2 / 2);
            return new float[] {side, 1 - 2 * side, side};
        }
        int half = (int) Math.ceil(TAIL_SIGMAS * Math.sqrt(varianceMm2));
        float[] taps = new float[2 * half + 1];
        for (int t = -half; t <= half; t++) {
            taps[t + half] =
                    (float) (StrictMath.exp(-0.5 * t * t / varianceMm2) / Math.sqrt(2 * Math.PI * varianceMm2));
        }
        return taps;
    }

    /** The margin of empty cells keeps one row from spilling into the next. */
    private static float[] blurred(float[] cells, float[] taps, int stride) {
        float[] blurred = new float[cells.length];
        float[] shifted = new float[cells.length];
        for (int t = 0; t < taps.length; t++) {
            int shift = (t - taps.length / 2) * stride;
            int from = Math.max(0, shift);
            int count = Math.max(0, cells.length - Math.abs(shift));
            if (count > 0) {
                // The compiler uses vector instructions only if both arrays have the same index.
                System.arraycopy(cells, Math.max(0, -shift), shifted, from, count);
            }
            float tap = taps[t];
            for (int i = from; i < from + count; i++) {
                blurred[i] += tap * shifted[i];
            }
        }
        return blurred;
    }

    /** On average this many photons for each that the field stands for, and the head's electrons with them. */
    void emit(double share, Transport transport, SplittableRandom random, BooleanSupplier stopped) {
        double rays = share * photons / Transport.PHOTONS_PER_RAY;
        float[] mev = new float[Transport.PHOTONS_PER_RAY];
        float[] weights = new float[Transport.PHOTONS_PER_RAY];
        RayUse asPhotons = (direction, radiusMm, phase) -> {
            head.spectrum.draw(phase, head.softening(radiusMm), mev, weights);
            transport.photons(sourcePlace, direction, mev, weights);
        };
        spread(rays * head.source.directShare(), 0, transport, random.split(), stopped, asPhotons);
        for (PhotonSource.HeadScatter scatter : head.source.headScatter()) {
            spread(rays * scatter.share(), scatter.sigmaMm(), transport, random.split(), stopped, asPhotons);
        }
        BeamModel.Electrons electrons = head.source.electrons();
        double mevPerMm =
                share * photons * head.spectrum.meanMev * head.source.referenceDosePerMm() * electrons.amount();
        spread(
                mevPerMm / ELECTRON_RAY_MEV_PER_MM,
                electrons.sigmaMm(),
                transport,
                random.split(),
                stopped,
                (direction, radiusMm, phase) -> transport.headElectrons(
                        sourcePlace, direction, ELECTRON_RAY_MEV_PER_MM, (float) electrons.rangeMm()));
    }

    @FunctionalInterface
    private interface RayUse {
        /** The phase lies between 0 and 1, and differs much from one ray to the next. */
        void accept(Direction direction, float radiusMm, float phase);
    }

    /** On average this many rays, each moved by a further Gaussian blur. Each has its own random numbers, so a change on one's path leaves the others alone. */
    private void spread(
            double rays,
            double sigmaMm,
            Transport transport,
            SplittableRandom random,
            BooleanSupplier stopped,
            RayUse use) {
        Direction direction = new Direction();
        Vec3 x = axes.x();
        Vec3 y = axes.y();
        Vec3 back = axes.toSource().times(sadMm);
        double phase = random.nextDouble();
        int cell = 0;
        for (double ray = random.nextDouble(); ray < rays && !stopped.getAsBoolean(); ray++) {
            double share = ray / rays;
            while (cumulative[cell] <= share) {
                cell++;
            }
            int row = cell / nx;
            double u = firstX + cell % nx - 0.5 + random.nextFloat();
            double v = firstY + row - 0.5 + random.nextFloat();
            if (sigmaMm > 0) {
                u += sigmaMm * random.nextGaussian();
                v += sigmaMm * random.nextGaussian();
            }
            direction.along(
                    (float) (u * x.x() + v * y.x() - back.x()), (float) (u * x.y() + v * y.y() - back.y()), (float)
                            (u * x.z() + v * y.z() - back.z()));
            phase += GOLDEN;
            phase -= (int) phase;
            transport.drawFrom(random.split());
            use.accept(direction, (float) Math.sqrt(u * u + v * v), (float) phase);
        }
    }
}
