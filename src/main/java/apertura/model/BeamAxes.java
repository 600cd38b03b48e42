package apertura.model;

/**
 * A beam's axes as unit vectors in DICOM patient coordinates. With {@link Tilt}, this is the one place that turns patient position,
 * gantry, couch and collimator angle into directions, as IEC 61217 defines them.
 *
 * @param x along the leaves' travel
 * @param y across the leaves
 * @param toSource from the isocentre towards the source
 */
public record BeamAxes(Vec3 x, Vec3 y, Vec3 toSource) {
    public static BeamAxes of(PatientPosition position, BeamAngle angle, double collimatorDeg) {
        double couch = Math.toRadians(angle.couchDeg());
        double gantry = Math.toRadians(angle.gantryDeg());
        double collimator = Math.toRadians(collimatorDeg);
        // The room's axes: x to the right of someone who faces the gantry, y towards the gantry, z up.
        Vec3 right = position.fromCouch(new Vec3(Math.cos(couch), -Math.sin(couch), 0));
        Vec3 inwards = position.fromCouch(new Vec3(Math.sin(couch), Math.cos(couch), 0));
        Vec3 up = position.fromCouch(new Vec3(0, 0, 1));
        Vec3 across = turned(right, up, -gantry);
        return new BeamAxes(
                turned(across, inwards, collimator), turned(inwards, across, -collimator), turned(up, right, gantry));
    }

    private static Vec3 turned(Vec3 axis, Vec3 towards, double radians) {
        return axis.times(Math.cos(radians)).plus(towards.times(Math.sin(radians)));
    }

    /**
     * An offset from the isocentre in the beam's-eye view: x and y projected to the isocentre plane, and z the height
     * above that plane towards the source.
     */
    public Vec3 project(Vec3 offsetMm, double sadMm) {
        double height = offsetMm.dot(toSource);
        double scale = sadMm / (sadMm - height);
        return new Vec3(scale * offsetMm.dot(x), scale * offsetMm.dot(y), height);
    }
}
