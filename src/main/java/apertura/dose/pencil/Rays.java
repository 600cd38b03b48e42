package apertura.dose.pencil;

import apertura.dose.Medium;
import apertura.model.BeamModel;
import apertura.model.Vec3;
import java.util.Arrays;

/** Marches the depth and the components' widths along a ray through the medium. */
final class Rays {
    /** The number of the samples in the isocentre plane. None that matters has a negative one. */
    static final int AT_ISOCENTRE = 1024;

    private static final int PER_DENSITY = 256;
    private static final int DENSEST = 25;
    private static final float WIDEST_MM = 300;
    /** The widths are those of water until the ray has passed this much of it. */
    private static final float SKIN_MM = 1;

    private static final double CORE_POWER = 1.58;
    private static final double MIDDLE_POWER = 0.85;
    private static final double LIGHTEST_SLAB = 0.25;

    private static final int PER_ROW = 2 * BeamModel.COMPONENTS;

    private final Medium medium;
    private final float stepMm;
    private final float[] inWaterMm = new float[BeamModel.COMPONENTS];
    /** For each density and component, what one step keeps of the width, and what it adds. */
    private final float[] relaxation = new float[(DENSEST * PER_DENSITY + 2) * PER_ROW];

    private final float[] empty = new float[1 + RaySample.PATH];

    Rays(Medium medium, BeamModel model, double stepMm) {
        this.medium = medium;
        this.stepMm = (float) stepMm;
        for (int k = 0; k < inWaterMm.length; k++) {
            double sigmaMm = model.components().get(k).sigmaMm();
            inWaterMm[k] = (float) sigmaMm;
            empty[2 + k] = (float) (1 / sigmaMm);
            for (int row = 0; row < relaxation.length / PER_ROW; row++) {
                double widthMm = sigmaMm * widening(k, Math.max(0.001, (double) row / PER_DENSITY));
                double kept = StrictMath.exp(-stepMm / widthMm);
                relaxation[row * PER_ROW + 2 * k] = (float) kept;
                relaxation[row * PER_ROW + 2 * k + 1] = (float) ((1 - kept) * widthMm);
            }
        }
    }

    /**
     * What a component's width tends to in a medium, over that in water. O'Connor's scaling gives 1 / density. But the
     * real kernel has exponential tails, so its core spreads faster than that and its middle more slowly: two powers,
     * fitted to Monte Carlo doses in slabs. Below the lightest slab's density the core is only as wide as there, or as O'Connor has it.
     */
    private static double widening(int component, double density) {
        return switch (component) {
            case 0 -> Math.max(1 / density, StrictMath.pow(Math.max(LIGHTEST_SLAB, density), -CORE_POWER));
            case 1, 2 -> StrictMath.pow(density, -MIDDLE_POWER);
            default -> 1 / density;
        };
    }

    /** Between rays at the isocentre plane, and between a ray's samples along the beam's axis. */
    float stepMm() {
        return stepMm;
    }

    /**
     * The number of the ray's first sample, then a {@link RaySample#path} for that sample and each further one. Samples lie
     * {@code stepVectorMm} apart, and {@code centreMm} is in the isocentre plane. Before the first and after the last, nothing changes.
     */
    float[] trace(Vec3 centreMm, Vec3 stepVectorMm) {
        Vec3 centre = medium.place(centreMm);
        Vec3 step = medium.steps(stepVectorMm);
        double[] span = {-1e4, 1e4};
        clip(centre.x(), step.x(), medium.size().x(), span);
        clip(centre.y(), step.y(), medium.size().y(), span);
        clip(centre.z(), step.z(), medium.size().z(), span);
        if (span[0] >= span[1]) {
            return empty;
        }
        int start = (int) Math.floor(span[0]);
        float[] densities = new float[(int) Math.ceil(span[1]) - start];
        sample(centre.plus(step.times(start + 0.5)), step, densities);
        int from = 0;
        int to = densities.length;
        while (from < to && densities[from] == 0) {
            from++;
        }
        while (from < to && densities[to - 1] == 0) {
            to--;
        }
        float[] ray = Arrays.copyOf(empty, 1 + (to - from + 1) * RaySample.PATH);
        ray[0] = AT_ISOCENTRE + start + from;
        march(densities, from, (float) stepVectorMm.length(), ray);
        return ray;
    }

    private static void clip(double centre, double step, double size, double[] span) {
        double slope = Math.abs(step) < 1e-12 ? 1e-12 : step;
        span[0] = Math.max(span[0], Math.min(-centre / slope, (size - centre) / slope));
        span[1] = Math.min(span[1], Math.max(-centre / slope, (size - centre) / slope));
    }

    private void sample(Vec3 first, Vec3 step, float[] densities) {
        float x = (float) first.x();
        float y = (float) first.y();
        float z = (float) first.z();
        float dx = (float) step.x();
        float dy = (float) step.y();
        float dz = (float) step.z();
        float steps = 0;
        for (int i = 0; i < densities.length; i++) {
            densities[i] = medium.at(x + steps * dx, y + steps * dy, z + steps * dz);
            steps++;
        }
    }

    private void march(float[] densities, int from, float lengthMm, float[] ray) {
        float[] widths = inWaterMm.clone();
        float depthMm = 0;
        for (int at = 1 + RaySample.PATH, i = from; at < ray.length; at += RaySample.PATH, i++) {
            depthMm += densities[i] * lengthMm;
            ray[at] = depthMm;
            int row = PER_ROW * (depthMm > SKIN_MM ? (int) (densities[i] * PER_DENSITY + 0.5f) : PER_DENSITY);
            for (int k = 0; k < BeamModel.COMPONENTS; k++) {
                float width = widths[k] * relaxation[row + 2 * k] + relaxation[row + 2 * k + 1];
                widths[k] = width < WIDEST_MM ? width : WIDEST_MM;
                // Between a ray in tissue and one in air, the mean of the inverses stays near the tissue's.
                ray[at + 1 + k] = 1 / widths[k];
            }
        }
    }
}
