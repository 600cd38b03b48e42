package apertura.structures.registration;

import apertura.model.BadInputException;
import apertura.model.Ct;
import apertura.model.Decimals;
import apertura.model.GivenDose;
import apertura.model.Grid;
import apertura.model.Note;
import apertura.model.Progress;
import apertura.model.Rigid;
import apertura.model.Vec3;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.apache.commons.math3.stat.regression.SimpleRegression;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/**
 * A rigid registration on the bones. Shifts are tried on a coarse picture, and the best are refined by Gauss-Newton steps
 * on the squared difference, on ever finer pictures (Baker and Matthews, "Lucas-Kanade 20 years on").
 *
 * @param toCase from the other CT's coordinates to the case's
 * @param centreMm of the case's bones
 * @param correlation of the two pictures of bone, 1 at best
 * @param overlap the share of the case's bones that lies within the other CT
 */
public record BoneMatch(Rigid toCase, Vec3 centreMm, double correlation, double overlap) {
    /** Two scans of one patient who lies alike reach more. */
    private static final double DOUBTFUL_CORRELATION = 0.7;

    private static final double COARSE_MM = 8;
    private static final double[] FINER_MM = {4, 2};
    private static final int COARSE_POINTS = 1200;
    private static final int FINE_POINTS = 40_000;
    private static final int FEWEST_POINTS = 30;

    /** Shifts are tried this far to each side of the one that joins the bones' centres, and all along the body. */
    private static final int SIDEWAYS_STEPS = 4;

    /** How many of the best shifts are refined. */
    private static final int STARTS = 24;

    private static final int MOST_STEPS = 60;
    private static final double SETTLED = 0.002;

    /** Keeps a direction in which the bones do not change, as along a cylinder, from running away. */
    private static final double RIDGE = 1e-6;

    public static BoneMatch of(Ct own, Ct other, Progress progress) {
        progress.report("Matching the bones", 0);
        Bones moving = new Bones(other, COARSE_MM);
        List<Bones.Point> points = new Bones(own, COARSE_MM).points(COARSE_POINTS);
        List<Bones.Point> theirs = moving.points(COARSE_POINTS);
        if (Math.min(points.size(), theirs.size()) < FEWEST_POINTS) {
            throw new BadInputException((points.size() < FEWEST_POINTS ? "the case's" : "the other")
                    + " CT shows too little bone to register on");
        }
        Comparator<BoneMatch> bestFirst =
                Comparator.comparingDouble(BoneMatch::merit).reversed();
        BoneMatch best = shifts(Bones.centreMm(theirs).minus(Bones.centreMm(points)), own.grid(), other.grid())
                .parallelStream()
                .map(start -> judged(start, points, moving))
                .sorted(bestFirst)
                .limit(STARTS)
                .toList()
                .stream()
                .map(start -> refined(start, points, moving))
                .min(bestFirst)
                .orElseThrow();
        for (double voxelMm : FINER_MM) {
            progress.report("Matching the bones", 1 / voxelMm);
            best = refined(best, new Bones(own, voxelMm).points(FINE_POINTS), new Bones(other, voxelMm));
        }
        return best;
    }

    /** Turned further about the centre, and shifted, in the case's coordinates. */
    public Rigid nudged(Vec3 shiftMm, Vec3 turnDeg) {
        return toCase.then(Rigid.of(turnDeg, centreMm, shiftMm));
    }

    /** What the user must know before accepting it. */
    public List<Note> notes() {
        return Stream.of(
                        Note.of("The bones' correlation is " + Decimals.fixed(correlation, 2) + ", on the "
                                + Decimals.fixed(100 * overlap, 0) + "% of them that both CTs show."),
                        correlation < DOUBTFUL_CORRELATION
                                ? Note.warning(
                                        "The bones match poorly: the patient lies otherwise, or the match is wrong.")
                                : null,
                        Note.of(GivenDose.NOT_DEFORMED))
                .filter(Objects::nonNull)
                .toList();
    }

    /** A good match of a few points may be chance. */
    private double merit() {
        return correlation * Math.min(1, Math.sqrt(2 * overlap));
    }

    private static List<Rigid> shifts(Vec3 centresMm, Grid own, Grid other) {
        int along = (int) (Math.max(
                        own.nz() * own.spacingMm().z(),
                        other.nz() * other.spacingMm().z())
                / 2
                / COARSE_MM);
        List<Rigid> shifts = new ArrayList<>(List.of(Rigid.IDENTITY));
        Vec3 none = new Vec3(0, 0, 0);
        for (int z = -along; z <= along; z++) {
            for (int y = -SIDEWAYS_STEPS; y <= SIDEWAYS_STEPS; y++) {
                for (int x = -SIDEWAYS_STEPS / 2; x <= SIDEWAYS_STEPS / 2; x++) {
                    shifts.add(Rigid.of(none, none, centresMm.plus(new Vec3(x, y, z).times(COARSE_MM))));
                }
            }
        }
        return shifts;
    }

    private static BoneMatch judged(Rigid toOther, List<Bones.Point> points, Bones moving) {
        SimpleRegression pairs = new SimpleRegression();
        for (Bones.Point point : points) {
            double theirs = moving.at(toOther.apply(point.atMm()));
            if (!Double.isNaN(theirs)) {
                pairs.addData(point.value(), theirs);
            }
        }
        return new BoneMatch(
                toOther.inverse(),
                Bones.centreMm(points),
                pairs.getN() < FEWEST_POINTS || Double.isNaN(pairs.getR()) ? 0 : pairs.getR(),
                (double) pairs.getN() / points.size());
    }

    /** The slopes are those of the case's picture, which need no interpolation. */
    private static BoneMatch refined(BoneMatch start, List<Bones.Point> points, Bones moving) {
        Rigid toOther = start.toCase.inverse();
        for (int step = 0; step < MOST_STEPS; step++) {
            DMatrixRMaj normal = new DMatrixRMaj(6, 6);
            DMatrixRMaj right = new DMatrixRMaj(6, 1);
            for (Bones.Point point : points) {
                double lack = point.value() - moving.at(toOther.apply(point.atMm()));
                if (!Double.isNaN(lack)) {
                    add(
                            point.atMm().minus(start.centreMm).times(Math.toRadians(1)),
                            point.slope(),
                            lack,
                            normal.data,
                            right.data);
                }
            }
            CommonOps_DDRM.addEquals(normal, 1 + RIDGE * CommonOps_DDRM.trace(normal), CommonOps_DDRM.identity(6));
            DMatrixRMaj move = new DMatrixRMaj(6, 1);
            CommonOps_DDRM.solve(normal, right, move);
            toOther = Rigid.of(
                            new Vec3(move.get(0), move.get(1), move.get(2)),
                            start.centreMm,
                            new Vec3(move.get(3), move.get(4), move.get(5)))
                    .then(toOther);
            if (CommonOps_DDRM.elementMaxAbs(move) < SETTLED) {
                break;
            }
        }
        return judged(toOther, points, moving);
    }

    /** One point's part in the normal equations of three turns, in degrees, and three shifts, in mm. */
    private static void add(Vec3 arm, Vec3 g, double lack, double[] normal, double[] right) {
        double[] row = {
            arm.y() * g.z() - arm.z() * g.y(),
            arm.z() * g.x() - arm.x() * g.z(),
            arm.x() * g.y() - arm.y() * g.x(),
            g.x(),
            g.y(),
            g.z()
        };
        for (int i = 0; i < row.length; i++) {
            right[i] += row[i] * lack;
            for (int j = 0; j < row.length; j++) {
                normal[row.length * i + j] += row[i] * row[j];
            }
        }
    }
}
