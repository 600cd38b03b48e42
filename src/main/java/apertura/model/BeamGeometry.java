package apertura.model;

/** Where a beam comes from, in IEC 61217 angles. The energy is 0 when the source does not give it. */
public record BeamGeometry(BeamAngle angle, double collimatorDeg, double sadMm, Vec3 isocenterMm, double energyMv) {
    public BeamGeometry {
        if (!(sadMm > 0) || !Double.isFinite(sadMm + collimatorDeg + energyMv) || !isocenterMm.isFinite()) {
            throw new BadInputException("the beam at " + angle
                    + " needs a positive source-axis distance and a finite isocentre, collimator angle and energy");
        }
    }

    /**
     * A patient point in the beam's-eye view: x along the leaves' travel and y across the leaves, both projected to
     * the isocentre plane, and z the point's height above that plane towards the source. All in mm.
     */
    public Vec3 project(Vec3 pointMm, PatientPosition position) {
        Vec3 p = position.toCouch(pointMm.minus(isocenterMm));
        double couch = Math.toRadians(angle.couchDeg());
        double gantry = Math.toRadians(angle.gantryDeg());
        double collimator = Math.toRadians(collimatorDeg);
        double roomX = p.x() * Math.cos(couch) - p.y() * Math.sin(couch);
        double roomY = p.x() * Math.sin(couch) + p.y() * Math.cos(couch);
        double across = roomX * Math.cos(gantry) - p.z() * Math.sin(gantry);
        double height = roomX * Math.sin(gantry) + p.z() * Math.cos(gantry);
        double scale = sadMm / (sadMm - height);
        return new Vec3(
                scale * (across * Math.cos(collimator) + roomY * Math.sin(collimator)),
                scale * (roomY * Math.cos(collimator) - across * Math.sin(collimator)),
                height);
    }
}
