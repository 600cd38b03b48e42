package apertura.io.beamdata;

import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;

/** The beam that a scan was made with. The energy is 0 where the file does not give it. */
record Quality(double energyMv, boolean unflattened) {
    private static final Pattern ENERGY = Pattern.compile("(?i)(?<![\\d.,])(\\d{1,2}(?:[.,]\\d)?)[ ,;]?(?:MV|-?FFF)");

    /** As a title or a comment names it: "6 MV", "10FFF". A text that names several names none. */
    static Quality in(String text) {
        List<Double> energies = ENERGY.matcher(text)
                .results()
                .map(found -> Cell.plainNumber(found.group(1)))
                .distinct()
                .toList();
        return new Quality(
                energies.size() == 1 ? energies.get(0) : 0,
                text.toUpperCase(Locale.ROOT).contains("FFF"));
    }
}
