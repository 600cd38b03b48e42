package apertura.model;

import static apertura.io.TinyPatient.assertNear;

import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class BeamAxesTest {
    private static final Map<String, Vec3> TOWARDS = Map.of(
            "left",
            new Vec3(1, 0, 0),
            "right",
            new Vec3(-1, 0, 0),
            "back",
            new Vec3(0, 1, 0),
            "front",
            new Vec3(0, -1, 0),
            "head",
            new Vec3(0, 0, 1),
            "feet",
            new Vec3(0, 0, -1));

    /** The gantry turns clockwise as seen from the couch's foot; couch and collimator anticlockwise from above. */
    @ParameterizedTest
    @CsvSource({
        "HFS, 0, 0, 0, front, left, head", "HFP, 0, 0, 0, back, right, head", "FFS, 0, 0, 0, front, right, feet",
                "FFP, 0, 0, 0, back, left, feet",
        "HFS, 90, 0, 0, left, back, head", "HFP, 90, 0, 0, right, front, head", "FFS, 90, 0, 0, right, back, feet",
                "FFP, 90, 0, 0, left, front, feet",
        "HFS, 90, 270, 0, head, back, right", "FFS, 90, 270, 0, feet, back, left", "HFS, 0, 0, 90, front, head, right",
                "HFP, 0, 90, 90, back, right, head"
    })
    void rightAnglesPointWhereTheStandardSays(
            PatientPosition position,
            double gantry,
            double couch,
            double collimator,
            String source,
            String x,
            String y) {
        BeamAxes axes = BeamAxes.of(position, new BeamAngle(gantry, couch), collimator);
        assertNear(TOWARDS.get(source), axes.toSource(), 1e-12);
        assertNear(TOWARDS.get(x), axes.x(), 1e-12);
        assertNear(TOWARDS.get(y), axes.y(), 1e-12);
    }

    @Test
    void restatedAnglesSendTheSameRays() {
        Random random = new Random(1);
        for (PatientPosition from : PatientPosition.values()) {
            for (PatientPosition to : PatientPosition.values()) {
                BeamGeometry beam = new BeamGeometry(
                        new BeamAngle(random.nextDouble(360), random.nextDouble(-90, 90)),
                        random.nextDouble(360),
                        1000,
                        new Vec3(3, -20, 7),
                        6);
                Vec3 point = new Vec3(random.nextDouble(90), random.nextDouble(90), random.nextDouble(90));
                assertNear(beam.project(point, from), beam.restated(from, to).project(point, to), 1e-9);
            }
        }
    }
}
