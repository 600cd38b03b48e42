package apertura.model;

import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** What tells one of a machine's photon beams from another: its nominal energy, and whether it has no flattening filter. */
public record BeamQuality(double energyMv, boolean unflattened) {
    private static final Pattern LABEL = Pattern.compile("x?(\\d{1,2}(?:[.,]\\d{1,3})?)(?:mv|x)?(fff|ff|wff)?");
    private static final double SAME_MV = 0.01;

    /** From a label as clinics write it: 6, 6X, 10 MV, 6FFF or 10X-FFF. */
    public static BeamQuality parse(String label) {
        Matcher m = LABEL.matcher(label.toLowerCase(Locale.ROOT).replaceAll("[\\h\\v_-]+(?=\\D|$)|^\\h+", ""));
        double energyMv = m.matches() ? Double.parseDouble(m.group(1).replace(',', '.')) : 0;
        if (energyMv == 0) {
            throw new BadInputException(
                    "\"" + label + "\" is not a photon beam's energy; write it like 6, 10MV or 6FFF");
        }
        return new BeamQuality(energyMv, "fff".equals(m.group(2)));
    }

    public boolean matches(BeamQuality other) {
        return Math.abs(energyMv - other.energyMv) <= SAME_MV && unflattened == other.unflattened;
    }

    /** "6 MV" or "10 MV FFF". */
    @Override
    public String toString() {
        return Decimals.plain(energyMv) + " MV" + (unflattened ? " FFF" : "");
    }
}
