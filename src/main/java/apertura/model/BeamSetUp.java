package apertura.model;

import java.util.ArrayList;
import java.util.List;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/**
 * What another system's beam may have, and ours do not.
 *
 * @param position the patient's for this beam; null where it is the plan's
 * @param bolus it is meant to pass through a bolus, which the structure set must outline
 * @param coneMm the diameter of a circular applicator's opening at the isocentre plane; 0 without one
 * @param secondLayerMm the boundaries of a second layer of leaves, or empty. In a control point its pairs follow the first's
 */
public record BeamSetUp(
        @Nullable PatientPosition position, Tilt tilt, boolean bolus, double coneMm, double[] secondLayerMm) {
    public static final BeamSetUp USUAL = new BeamSetUp(null, Tilt.NONE, false, 0, new double[0]);

    public int secondLayerPairs() {
        return Math.max(0, secondLayerMm.length - 1);
    }

    /** A phrase for each thing that is unusual. */
    public List<String> describe() {
        List<String> phrases = new ArrayList<>();
        BiConsumer<String, Double> angle = (name, degrees) -> {
            if (degrees != 0) {
                phrases.add(name + " of " + Decimals.plain(degrees) + " degrees");
            }
        };
        angle.accept("eccentric angle", tilt.eccentricDeg());
        angle.accept("table pitch", tilt.pitchDeg());
        angle.accept("table roll", tilt.rollDeg());
        angle.accept("gantry pitch", tilt.gantryPitchDeg());
        if (position != null) {
            phrases.add("position " + position);
        }
        if (bolus) {
            phrases.add("bolus");
        }
        if (coneMm > 0) {
            phrases.add("cone of " + Decimals.plain(coneMm) + " mm");
        }
        if (secondLayerPairs() > 0) {
            phrases.add("two layers of leaves");
        }
        return phrases;
    }
}
