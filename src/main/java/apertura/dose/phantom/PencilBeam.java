package apertura.dose.phantom;

import apertura.model.BeamGeometry;
import apertura.model.Beamlet;
import apertura.model.Ct;
import apertura.model.DoseMatrix;
import apertura.model.Grid;
import apertura.model.PatientPosition;
import apertura.model.Vec3;
import java.util.List;
import java.util.stream.IntStream;

/**
 * A 6 MV photon pencil beam for a head-first, supine patient on an unrotated couch. The dose is a depth curve along the
 * water-equivalent path, times the inverse square law, times the beamlet blurred by two Gaussians: a narrow one for the
 * penumbra, and a wide one for scatter, whose share grows with depth. docs/phantom.md gives its accuracy.
 */
final class PencilBeam {
    private static final double GY_PER_WEIGHT = 0.01314;
    private static final double ATTENUATION_PER_MM = 0.0046;
    private static final double BUILD_UP_MM = 1.28;
    private static final double PENUMBRA_SIGMA_MM = 3.21;
    private static final double SCATTER_SIGMA_MM = 7.9;
    private static final double SCATTER_PER_MM = 0.000865;

    /** How far beyond a beamlet's edge its dose is followed. */
    private static final double REACH_MM = 16;

    /** Entries below this share of the ray's central dose are dropped, to keep the matrices small. */
    private static final double CUT_OFF = 0.004;

    private static final double STEP_MM = 2;
    private static final double SAMPLES_PER_MM = 20;

    private final Grid grid;
    private final int[] bodyVoxels;
    private final Ct ct;
    private final double sideMm;
    private final double[] penumbra;
    private final double[] scatter;

    /** For square beamlets of one size. */
    PencilBeam(Grid grid, int[] bodyVoxels, Ct ct, double sideMm) {
        this.grid = grid;
        this.bodyVoxels = bodyVoxels;
        this.ct = ct;
        this.sideMm = sideMm;
        penumbra = profile(PENUMBRA_SIGMA_MM);
        scatter = profile(SCATTER_SIGMA_MM);
    }

    /** The beamlet's width convolved with a Gaussian, by distance from its centre. */
    private double[] profile(double sigmaMm) {
        double[] profile = new double[(int) ((sideMm / 2 + REACH_MM) * SAMPLES_PER_MM) + 2];
        int slices = 100;
        for (int i = 0; i < profile.length; i++) {
            for (int s = 0; s < slices; s++) {
                double t = (i / SAMPLES_PER_MM - sideMm * ((s + 0.5) / slices - 0.5)) / sigmaMm;
                profile[i] += Math.exp(-t * t / 2) * sideMm / slices / (sigmaMm * Math.sqrt(2 * Math.PI));
            }
        }
        return profile;
    }

    /** A voxel as the beam sees it. */
    private record Hit(int voxel, double xMm, double yMm, double primaryGy, double scatterShare) {}

    DoseMatrix matrix(BeamGeometry geometry, List<Beamlet> beamlets) {
        double reachMm = sideMm / 2 + REACH_MM;
        Hit[] hits = hits(geometry, beamlets, reachMm);
        int[] starts = new int[beamlets.size() + 1];
        IntStream.Builder rows = IntStream.builder();
        IntStream.Builder bits = IntStream.builder();
        int count = 0;
        for (int j = 0; j < beamlets.size(); j++) {
            Beamlet beamlet = beamlets.get(j);
            for (Hit hit : hits) {
                double dx = Math.abs(hit.xMm - beamlet.xMm());
                double dy = Math.abs(hit.yMm - beamlet.yMm());
                if (dx < reachMm && dy < reachMm) {
                    int u = (int) (dx * SAMPLES_PER_MM + 0.5);
                    int v = (int) (dy * SAMPLES_PER_MM + 0.5);
                    double share = penumbra[u] * penumbra[v] + hit.scatterShare * scatter[u] * scatter[v];
                    if (share >= CUT_OFF * penumbra[0] * penumbra[0]) {
                        rows.add(hit.voxel);
                        bits.add(rounded(hit.primaryGy * share));
                        count++;
                    }
                }
            }
            starts[j + 1] = count;
        }
        int[] packed = bits.build().toArray();
        float[] values = new float[count];
        for (int i = 0; i < count; i++) {
            values[i] = Float.intBitsToFloat(packed[i]);
        }
        return new DoseMatrix(grid.voxelCount(), starts, rows.build().toArray(), values);
    }

    /** A float's bits with 8 significant ones kept: finer than the model is true, and the file compresses well. */
    private static int rounded(double gy) {
        return (Float.floatToIntBits((float) gy) + 0x8000) & 0xFFFF0000;
    }

    private Hit[] hits(BeamGeometry geometry, List<Beamlet> beamlets, double reachMm) {
        var xs = beamlets.stream().mapToDouble(Beamlet::xMm).summaryStatistics();
        var ys = beamlets.stream().mapToDouble(Beamlet::yMm).summaryStatistics();
        double gantry = Math.toRadians(geometry.angle().gantryDeg());
        Vec3 centre = geometry.isocenterMm();
        Vec3 source = new Vec3(
                centre.x() + geometry.sadMm() * Math.sin(gantry),
                centre.y() - geometry.sadMm() * Math.cos(gantry),
                centre.z());
        return IntStream.of(bodyVoxels)
                .boxed()
                .<Hit>mapMulti((voxel, found) -> {
                    Vec3 point = grid.centreMm(voxel);
                    Vec3 seen = geometry.project(point, PatientPosition.HFS);
                    if (seen.x() > xs.getMin() - reachMm
                            && seen.x() < xs.getMax() + reachMm
                            && seen.y() > ys.getMin() - reachMm
                            && seen.y() < ys.getMax() + reachMm) {
                        double depthMm = depthMm(point, source);
                        double magnification = geometry.sadMm() / (geometry.sadMm() - seen.z());
                        double depthDose =
                                Math.exp(-ATTENUATION_PER_MM * depthMm) * (1 - Math.exp(-depthMm / BUILD_UP_MM));
                        double primaryGy = GY_PER_WEIGHT * magnification * magnification * depthDose;
                        found.accept(new Hit(voxel, seen.x(), seen.y(), primaryGy, SCATTER_PER_MM * depthMm));
                    }
                })
                .toArray(Hit[]::new);
    }

    /** The water-equivalent path from the point towards the source, until it leaves the CT. */
    private double depthMm(Vec3 point, Vec3 source) {
        Vec3 ray = source.minus(point);
        double step = STEP_MM / Math.sqrt(ray.x() * ray.x() + ray.y() * ray.y() + ray.z() * ray.z());
        double depthMm = 0;
        for (double t = step / 2; ; t += step) {
            int voxel = ct.grid()
                    .voxelAt(new Vec3(point.x() + t * ray.x(), point.y() + t * ray.y(), point.z() + t * ray.z()));
            if (voxel < 0) {
                return depthMm;
            }
            int hu = ct.hu()[voxel];
            // Bone has fewer electrons than its Hounsfield number suggests.
            depthMm += STEP_MM * (1 + hu / (hu > 0 ? 2000.0 : 1000.0));
        }
    }
}
