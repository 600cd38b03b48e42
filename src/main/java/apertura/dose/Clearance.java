package apertura.dose;

import apertura.model.BeamGeometry;
import apertura.model.Grid;
import apertura.model.PatientPosition;
import apertura.model.Vec3;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.stream.IntStream;

/** What stands in a beam's way: the cut ends of the scan, and for the treatment head the patient and the couch. */
final class Clearance {
    /** An end slice is a cut if it holds more than the tip of a sphere of this radius would. */
    private static final double ROUNDEST_MM = 150;

    private static final double TOLERATED_SHARE = 0.01;
    /** A C-arm's head as a cylinder: generous, so that only clear collisions count. */
    private static final double HEAD_FROM_MM = 420;

    private static final double HEAD_RADIUS_MM = 300;
    private static final double COUCH_HALF_WIDTH_MM = 250;
    private static final double COUCH_LENGTH_MM = 1500;
    private static final double TRUNK_HALF_WIDTH_MM = 180;
    private static final double TRUNK_HEIGHT_MM = 180;
    private static final double STEP_MM = 30;

    private final Grid grid;
    private final BitSet body;
    private final PatientPosition position;
    private final List<Integer> cutSlices = new ArrayList<>();
    private final List<Vec3> obstaclesMm = new ArrayList<>();

    Clearance(DoseEngine engine) {
        grid = engine.patientCase().grid();
        body = engine.densities().body();
        position = engine.patientCase().patient().position();
        int plane = grid.nx() * grid.ny();
        Vec3 step = grid.spacingMm();
        for (int voxel : body.isEmpty() ? new int[0] : new int[] {body.nextSetBit(0), body.length() - 1}) {
            int iz = grid.iz(voxel);
            double areaMm2 = body.get(iz * plane, (iz + 1) * plane).cardinality() * step.x() * step.y();
            if (areaMm2 > 2 * Math.PI * ROUNDEST_MM * step.z()) {
                cutSlices.add(iz);
            }
        }
        int[] skin = surface(body, grid).toArray();
        for (int i = 0; i < skin.length; i += 1 + skin.length / 4000) {
            obstaclesMm.add(grid.centreMm(skin[i]));
        }
        addCouchAndTrunk();
    }

    /** The voxels of the set that have a neighbour outside it. */
    static IntStream surface(BitSet set, Grid grid) {
        int plane = grid.nx() * grid.ny();
        return set.stream()
                .filter(v -> v < plane
                        || !(set.get(v - 1)
                                && set.get(v + 1)
                                && set.get(v - grid.nx())
                                && set.get(v + grid.nx())
                                && set.get(v - plane)
                                && set.get(v + plane))
                        || (v + 1) % grid.nx() < 2
                        || (grid.iy(v) + 1) % grid.ny() < 2);
    }

    /** The couch lies under the scan and runs on away from the gantry, with the rest of the patient on it. */
    private void addCouchAndTrunk() {
        List<Vec3> onCouch = obstaclesMm.stream().map(position::toCouch).toList();
        DoubleSummaryStatistics across = onCouch.stream().mapToDouble(Vec3::x).summaryStatistics();
        DoubleSummaryStatistics along = onCouch.stream().mapToDouble(Vec3::y).summaryStatistics();
        double middleMm = (across.getMin() + across.getMax()) / 2;
        double topMm = onCouch.stream().mapToDouble(Vec3::z).min().orElse(0);
        for (double backMm = 0; backMm < COUCH_LENGTH_MM; backMm += STEP_MM) {
            double yMm = along.getMax() - backMm;
            for (int side = -4; side <= 4; side++) {
                obstaclesMm.add(position.fromCouch(new Vec3(middleMm + side * COUCH_HALF_WIDTH_MM / 4, yMm, topMm)));
                if (yMm < along.getMin()) {
                    obstaclesMm.add(position.fromCouch(
                            new Vec3(middleMm + side * TRUNK_HALF_WIDTH_MM / 4, yMm, topMm + TRUNK_HEIGHT_MM)));
                }
            }
        }
    }

    boolean collides(BeamGeometry beam) {
        Vec3 axis = beam.axes(position).toSource();
        for (Vec3 obstacle : obstaclesMm) {
            Vec3 offset = obstacle.minus(beam.isocenterMm());
            double heightMm = offset.dot(axis);
            if (heightMm > HEAD_FROM_MM && offset.minus(axis.times(heightMm)).length() < HEAD_RADIUS_MM) {
                return true;
            }
        }
        return false;
    }

    /** Whether more than a trace of the rays to these points come in through a cut. */
    boolean crossesCutEnd(BeamGeometry beam, List<Vec3> pointsMm) {
        Vec3 source = beam.sourceMm(position);
        int crossing = 0;
        for (int iz : cutSlices) {
            double centreMm = grid.originMm().z() + iz * grid.spacingMm().z();
            boolean lowest = iz == grid.iz(body.nextSetBit(0));
            double faceMm = centreMm + (lowest ? -0.5 : 0.5) * grid.spacingMm().z();
            if (lowest ? source.z() >= faceMm : source.z() <= faceMm) {
                continue;
            }
            for (Vec3 point : pointsMm) {
                Vec3 at = point.plus(source.minus(point).times((faceMm - point.z()) / (source.z() - point.z())));
                int voxel = grid.voxelAt(new Vec3(at.x(), at.y(), centreMm));
                crossing += voxel >= 0 && body.get(voxel) ? 1 : 0;
            }
        }
        return crossing > TOLERATED_SHARE * pointsMm.size();
    }
}
