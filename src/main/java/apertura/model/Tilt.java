package apertura.model;

import java.util.function.UnaryOperator;

/**
 * The angles that a beam may have besides those of gantry, couch and collimator, in degrees. Each turns right-handedly about
 * its axis (IEC 61217; DICOM PS3.3 C.8.8.14.12 and C.8.8.25.6.5). The table top turns eccentrically, pitches, and then rolls.
 */
public record Tilt(double eccentricDeg, double pitchDeg, double rollDeg, double gantryPitchDeg) {
    public static final Tilt NONE = new Tilt(0, 0, 0, 0);

    BeamAxes axes(PatientPosition position, BeamAngle angle, double collimatorDeg) {
        UnaryOperator<Vec3> inPatient = inCollimator -> {
            Vec3 inRoom = aboutY(aboutX(aboutZ(inCollimator, collimatorDeg), gantryPitchDeg), angle.gantryDeg());
            return position.fromCouch(aboutY(
                    aboutX(aboutZ(inRoom, -angle.couchDeg() - eccentricDeg), -pitchDeg), -rollDeg));
        };
        return new BeamAxes(
                inPatient.apply(new Vec3(1, 0, 0)),
                inPatient.apply(new Vec3(0, 1, 0)),
                inPatient.apply(new Vec3(0, 0, 1)));
    }

    private static Vec3 aboutZ(Vec3 v, double degrees) {
        double cos = Math.cos(Math.toRadians(degrees));
        double sin = Math.sin(Math.toRadians(degrees));
        return new Vec3(cos * v.x() - sin * v.y(), sin * v.x() + cos * v.y(), v.z());
    }

    private static Vec3 aboutX(Vec3 v, double degrees) {
        Vec3 turned = aboutZ(new Vec3(v.y(), v.z(), v.x()), degrees);
        return new Vec3(turned.z(), turned.x(), turned.y());
    }

    private static Vec3 aboutY(Vec3 v, double degrees) {
        Vec3 turned = aboutZ(new Vec3(v.z(), v.x(), v.y()), degrees);
        return new Vec3(turned.y(), turned.z(), turned.x());
    }
}
