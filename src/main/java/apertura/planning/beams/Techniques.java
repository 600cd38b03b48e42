package apertura.planning.beams;

import apertura.model.BadInputException;
import apertura.model.Case;
import apertura.model.Decimals;
import apertura.model.FixedBeam;
import apertura.model.Setting;
import apertura.model.Settings;
import java.util.Objects;

/** Refuses settings that cannot be honoured together, or on a case. */
public final class Techniques {
    private static final double MOST_MM = 50;

    private Techniques() {}

    public static void check(Case patientCase, Settings settings) {
        boolean tangents = settings.isOn(Setting.TANGENTS);
        boolean conformal = settings.isOn(Setting.CONFORMAL);
        refuse(
                settings.amount(Setting.FLASH) > MOST_MM || settings.amount(Setting.CONFORMAL) > MOST_MM,
                "a flash or a margin may be at most " + Decimals.plain(MOST_MM) + " mm");
        refuse(
                settings.amount(Setting.FLASH) > 0 && patientCase.body().isEmpty(),
                "flash is measured from the skin, but the case has no body outline; draw one, or define one from the CT");
        if (settings.arcCount() > 0) {
            refuse(!settings.beams().isEmpty(), "an arc has no beams by hand; give its ends instead");
            return;
        }
        refuse(
                settings.fixesAngles()
                        && !(settings.required().isEmpty()
                                && settings.excluded().isEmpty()
                                && settings.couchesDeg().isEmpty()),
                "with tangents or beams by hand the planner chooses no angles, so none can be required, excluded or offered by couch angle");
        for (FixedBeam beam : settings.beams()) {
            refuse(
                    settings.avoids(beam.angle().gantryDeg()),
                    "the beam at " + beam.angle() + " lies in a sector to avoid");
        }
        refuse(
                conformal && !settings.fixesAngles(),
                "conformal fields need their beams; set some by hand, or ask for tangents");
        refuse(
                tangents && !settings.beams().isEmpty() && settings.beams().size() != 2,
                "tangents are two beams, but " + settings.beams().size() + " are set by hand");
        refuse(tangents && settings.isOn(Setting.STEREOTACTIC), "a plan cannot be both tangential and stereotactic");
        refuse(
                tangents && settings.isUncorrected(),
                "tangents need the corrective steps, so no addition can be turned off");
        refuse(
                tangents && !conformal && Objects.requireNonNullElse(settings.maxApertures(), Integer.MAX_VALUE) < 4,
                "tangents need at least 4 apertures, an open field and a segment each; for the open fields alone ask for conformal ones");
    }

    private static void refuse(boolean wrong, String cause) {
        if (wrong) {
            throw new BadInputException(cause);
        }
    }
}
