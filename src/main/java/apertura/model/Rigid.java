package apertura.model;

import java.util.Arrays;

/** A turn and a shift of patient coordinates: p becomes (x·p, y·p, z·p) plus the shift. */
public record Rigid(Vec3 x, Vec3 y, Vec3 z, Vec3 shiftMm) {
    public static final Rigid IDENTITY =
            new Rigid(new Vec3(1, 0, 0), new Vec3(0, 1, 0), new Vec3(0, 0, 1), new Vec3(0, 0, 0));

    /** Files hold a matrix to few digits. */
    private static final double TOLERANCE = 2e-3;

    /** From a 4 × 4 matrix, row by row. Refuses one that scales, shears or mirrors. */
    public static Rigid of(double[] m) {
        if (m.length != 16) {
            throw new BadInputException("a registration's matrix needs 16 numbers, not " + m.length);
        }
        Vec3 x = new Vec3(m[0], m[1], m[2]);
        Vec3 y = new Vec3(m[4], m[5], m[6]);
        Vec3 z = new Vec3(m[8], m[9], m[10]);
        Vec3 across =
                new Vec3(x.y() * y.z() - x.z() * y.y(), x.z() * y.x() - x.x() * y.z(), x.x() * y.y() - x.y() * y.x());
        double[] faults = {
            x.length() - 1, y.length() - 1, x.dot(y), across.minus(z).length(), m[12], m[13], m[14], m[15] - 1
        };
        if (!Arrays.stream(faults).allMatch(fault -> Math.abs(fault) < TOLERANCE)) {
            throw new BadInputException(
                    "its matrix scales, shears or mirrors the patient; only a rigid registration can be applied");
        }
        return new Rigid(x, y, z, new Vec3(m[3], m[7], m[11]));
    }

    /** Turns about the x, y and z axes through a centre, in that order and right-handed, and then shifts. */
    public static Rigid of(Vec3 turnDeg, Vec3 centreMm, Vec3 shiftMm) {
        double sa = Math.sin(Math.toRadians(turnDeg.x()));
        double ca = Math.cos(Math.toRadians(turnDeg.x()));
        double sb = Math.sin(Math.toRadians(turnDeg.y()));
        double cb = Math.cos(Math.toRadians(turnDeg.y()));
        double sc = Math.sin(Math.toRadians(turnDeg.z()));
        double cc = Math.cos(Math.toRadians(turnDeg.z()));
        Rigid turn = new Rigid(
                new Vec3(cc * cb, cc * sb * sa - sc * ca, cc * sb * ca + sc * sa),
                new Vec3(sc * cb, sc * sb * sa + cc * ca, sc * sb * ca - cc * sa),
                new Vec3(-sb, cb * sa, cb * ca),
                IDENTITY.shiftMm);
        return new Rigid(turn.x, turn.y, turn.z, centreMm.plus(shiftMm).minus(turn.apply(centreMm)));
    }

    /** 4 × 4, row by row. */
    public double[] matrix() {
        return new double[] {
            x.x(),
            x.y(),
            x.z(),
            shiftMm.x(),
            y.x(),
            y.y(),
            y.z(),
            shiftMm.y(),
            z.x(),
            z.y(),
            z.z(),
            shiftMm.z(),
            0,
            0,
            0,
            1
        };
    }

    public Vec3 apply(Vec3 pointMm) {
        return new Vec3(x.dot(pointMm) + shiftMm.x(), y.dot(pointMm) + shiftMm.y(), z.dot(pointMm) + shiftMm.z());
    }

    /** The turn undone, for a direction. */
    public Vec3 turnedBack(Vec3 v) {
        return x.times(v.x()).plus(y.times(v.y())).plus(z.times(v.z()));
    }

    public Rigid inverse() {
        return new Rigid(
                new Vec3(x.x(), y.x(), z.x()),
                new Vec3(x.y(), y.y(), z.y()),
                new Vec3(x.z(), y.z(), z.z()),
                turnedBack(shiftMm).times(-1));
    }

    /** This, and then the next. */
    public Rigid then(Rigid next) {
        return new Rigid(turnedBack(next.x), turnedBack(next.y), turnedBack(next.z), next.apply(shiftMm));
    }

    /** The angles of {@link #of(Vec3, Vec3, Vec3)}. */
    public Vec3 turnDeg() {
        return new Vec3(
                Math.toDegrees(Math.atan2(z.y(), z.z())),
                Math.toDegrees(Math.asin(Math.max(-1, Math.min(1, -z.x())))),
                Math.toDegrees(Math.atan2(y.x(), x.x())));
    }

    /** What it does to the patient around the point at which it arrives. */
    public String describe(Vec3 arrivalMm) {
        return "shifted by " + triple(arrivalMm.minus(inverse().apply(arrivalMm))) + " mm and turned by "
                + triple(turnDeg()) + " degrees (x, y, z)";
    }

    private static String triple(Vec3 v) {
        return Decimals.fixed(v.x(), 1) + ", " + Decimals.fixed(v.y(), 1) + ", " + Decimals.fixed(v.z(), 1);
    }
}
