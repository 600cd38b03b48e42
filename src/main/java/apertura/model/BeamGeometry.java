package apertura.model;

/** Where a beam comes from, in IEC 61217 angles. The energy is 0 when the source does not give it; an
 * unflattened beam is one that the source says has no flattening filter.
 */
public record BeamGeometry(
        BeamAngle angle, double collimatorDeg, double sadMm, Vec3 isocenterMm, double energyMv, boolean unflattened) {
    public BeamGeometry {
        if (!(sadMm > 0) || !Double.isFinite(sadMm + collimatorDeg + energyMv) || !isocenterMm.isFinite()) {
            throw new BadInputException("the beam at " + angle
                    + " needs a positive source-axis distance and a finite isocentre, collimator angle and energy");
        }
    }

    public BeamGeometry(BeamAngle angle, double collimatorDeg, double sadMm, Vec3 isocenterMm, double energyMv) {
        this(angle, collimatorDeg, sadMm, isocenterMm, energyMv, false);
    }

    public BeamGeometry withEnergy(double otherMv, boolean withoutFilter) {
        return new BeamGeometry(angle, collimatorDeg, sadMm, isocenterMm, otherMv, withoutFilter);
    }

    public BeamGeometry through(Vec3 otherIsocenterMm) {
        return new BeamGeometry(angle, collimatorDeg, sadMm, otherIsocenterMm, energyMv, unflattened);
    }

    public BeamGeometry at(BeamAngle other, double otherCollimatorDeg) {
        return new BeamGeometry(other, otherCollimatorDeg, sadMm, isocenterMm, energyMv, unflattened);
    }

    /**
     * A patient point in the beam's-eye view: x along the leaves' travel and y across the leaves, both projected to
     * the isocentre plane, and z the point's height above that plane towards the source. All in mm.
     */
    public Vec3 project(Vec3 pointMm, PatientPosition position) {
        return axes(position).project(pointMm.minus(isocenterMm), sadMm);
    }

    public BeamQuality quality() {
        return new BeamQuality(energyMv, unflattened);
    }

    public BeamAxes axes(PatientPosition position) {
        return BeamAxes.of(position, angle, collimatorDeg);
    }

    public Vec3 sourceMm(PatientPosition position) {
        return isocenterMm.plus(axes(position).toSource().times(sadMm));
    }

    /** The gantry, couch and collimator angles that send the same rays through the patient on a level table. */
    public BeamGeometry restated(Tilt tilt, PatientPosition statedFor, PatientPosition actual) {
        if (tilt.equals(Tilt.NONE) && (statedFor == actual || !(statedFor.isDecubitus() || actual.isDecubitus()))) {
            return mirrored(statedFor, actual);
        }
        BeamAxes axes = tilt.axes(statedFor, angle, collimatorDeg);
        Vec3 source = actual.toCouch(axes.toSource());
        double side = source.x() < 0 ? -1 : 1;
        BeamAngle level = new BeamAngle(
                turn(Math.toDegrees(Math.atan2(side * Math.hypot(source.x(), source.y()), source.z()))),
                turn(Math.toDegrees(Math.atan2(-side * source.y(), Math.abs(source.x())))));
        BeamAxes unturned = BeamAxes.of(actual, level, 0);
        return at(
                level,
                turn(Math.toDegrees(
                        Math.atan2(axes.x().dot(unturned.y()), axes.x().dot(unturned.x())))));
    }

    /** The angles that send the same rays through a patient who lies the other way. Beamlets keep their coordinates. */
    public BeamGeometry restated(PatientPosition statedFor, PatientPosition actual) {
        return restated(Tilt.NONE, statedFor, actual);
    }

    /** Between supine and prone, and head and feet first, round angles stay round. */
    private BeamGeometry mirrored(PatientPosition statedFor, PatientPosition actual) {
        if (statedFor == actual) {
            return this;
        }
        double gantry = angle.gantryDeg();
        double couch = angle.couchDeg();
        double collimator = collimatorDeg;
        if (statedFor.isSupine() != actual.isSupine()) {
            gantry += 180;
            couch = -couch;
        }
        if (statedFor.isHeadFirst() != actual.isHeadFirst()) {
            gantry = -gantry;
            collimator += 180;
        }
        return at(new BeamAngle(turn(gantry), turn(couch)), turn(collimator));
    }

    private static double turn(double degrees) {
        return degrees - 360 * Math.floor(degrees / 360) + 0.0;
    }
}
